"""CSV files: UTF-8, exact numbers, `inf` for no bound, a blank for no value, and no text that Excel would run."""

from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sections.threads import in_order

_ROWS_AT_ONCE = 25_000
_FORMULA = r"^(\s*[=+\-@]|[\t\r])"
_NUMBER = r"^[+-]?\d+(\.\d+)?$"


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    """Writes `frame` without its index. Text that looks like a formula gets a leading apostrophe."""
    columns = list(in_order(_column, (values for _, values in frame.items())))
    header = _safe(pa.array([str(name) for name in frame.columns], pa.string()))

    def lines(start: int) -> pa.Buffer:
        cells = [column.slice(start, _ROWS_AT_ONCE).cast(pa.string()) for column in columns]
        rows = pc.binary_join_element_wise(*cells, ",", null_handling="replace")
        return pc.binary_join(pa.ListArray.from_arrays([0, len(rows)], rows), "\n")[0].as_buffer()

    with path.open("wb") as stream:
        stream.write(",".join(header.to_pylist()).encode() + b"\n")
        for block in in_order(lines, range(0, len(frame), _ROWS_AT_ONCE)):
            stream.write(block)
            stream.write(b"\n")


def _column(values: pd.Series) -> pa.Array:
    if values.dtype.kind == "f":
        return pa.array(values.to_numpy(float, na_value=np.nan) + 0.0, from_pandas=True)  # adding 0 turns -0 into 0
    if values.dtype.kind in "iub":
        return pa.array(values.to_numpy())
    # Labels repeat, so each is made safe once.
    codes, labels = pd.factorize(values)
    text = pa.chunked_array(pa.array(labels.astype("str"))).combine_chunks().cast(pa.string())
    return pa.DictionaryArray.from_arrays(pa.array(codes, mask=codes < 0), _safe(text))


def _safe(text: pa.Array) -> pa.Array:
    if pc.all(pc.ascii_is_alnum(text)).as_py():
        return text
    formula = pc.and_not(pc.match_substring_regex(text, _FORMULA), pc.match_substring_regex(text, _NUMBER))
    text = pc.if_else(formula, pc.binary_join_element_wise("'", text, ""), text)
    quoted = pc.binary_join_element_wise('"', pc.replace_substring(text, '"', '""'), '"', "")
    return pc.if_else(pc.match_substring_regex(text, '[,;"\r\n\t]'), quoted, text)
