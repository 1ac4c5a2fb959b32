"""Labels: the names of elements, stations, cases and the like, always as text."""

import re
import unicodedata
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from fepost.tables.grid import Column, cell_text

_WHOLE = re.compile(r"(?![1-9][0-9]{0,2}[.,]000$)(0|-?[1-9][0-9]*)[.,]0+")  # 1,000 may be one or a thousand
_SPACED = re.compile(r"[1-9][0-9]{0,2}(?:[ \xa0\u202f][0-9]{3})+(?:[.,]0+)?")
_GUARDED = re.compile(r"^'(?=[=+\-@])")
_EDGES = " \t\r\n\0\xa0\u202f\u200b\ufeff"


def clean_label(text: str) -> str:
    """`7.0` is `7` and `1 200` is `1200`, but `007` and `1.10` stay. Excel's apostrophe before a formula goes."""
    text = _GUARDED.sub("", unicodedata.normalize("NFC", text).strip(_EDGES))
    text = "".join(text.split()) if _SPACED.fullmatch(text) else text
    return whole[1] if (whole := _WHOLE.fullmatch(text)) else text


def column_labels(column: Column, count: int) -> pd.Categorical:
    """A column's cells as labels, whose categories come in the order of first appearance."""
    text = column.text
    if column.numbers is not None:
        codes, values = pd.factorize(column.numbers, use_na_sentinel=False)
        names = [cell_text(value) for value in values.tolist()]
        if text is None:
            return categorical(codes, names)
        text = pc.if_else(np.isnan(column.numbers), text, pa.array(names, pa.string()).take(codes))
    if text is None or not count:
        return constant("", count)
    encoded = text.dictionary_encode().combine_chunks()
    distinct = encoded.dictionary
    odd = pc.invert(pc.ascii_is_alnum(distinct))
    cleaned = pa.array([clean_label(name) for name in distinct.filter(odd).to_pylist()], pa.string())
    return categorical(encoded.indices.to_numpy(), pc.replace_with_mask(distinct, odd, cleaned))


def categorical(codes: np.ndarray, names: Sequence[str] | pa.Array) -> pd.Categorical:
    """The labels `names[codes]`. Names may repeat."""
    merged, categories = pd.factorize(pd.Index(pd.array(names, dtype="str")))
    if len(categories) < len(names):
        codes = merged.astype(np.int32)[codes]
    return pd.Categorical.from_codes(codes, categories, validate=False)


def constant(label: str, count: int) -> pd.Categorical:
    return categorical(np.zeros(count, dtype=np.int8), [label])


def combined(name: Callable[..., str], *labels: pd.Categorical) -> pd.Categorical:
    """New labels, `name(first, second, ...)` for each row, which is called once for each distinct set."""
    codes = np.zeros(len(labels[0]), dtype=np.int64)
    for each in labels:
        codes, distinct = pd.factorize(codes * len(each.categories) + each.codes)
    examples = np.empty(len(distinct), dtype=np.int64)
    examples[codes] = np.arange(len(codes))
    return categorical(
        codes, [name(*parts) for parts in zip(*(each[examples].tolist() for each in labels), strict=True)]
    )


def filled_down(labels: pd.Categorical) -> pd.Categorical:
    """Each empty label replaced by the one above it, for tables that print a label only where it changes."""
    above = np.maximum.accumulate(np.where(labels == "", 0, np.arange(len(labels))))
    return labels[above].remove_unused_categories()
