"""Numbers as text: either decimal mark, grouped thousands and typographic minus signs."""

import re
from collections.abc import Callable, Iterable
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sections.arrays import Bools, Floats

_MINUS = "−–‒‑－"
_GAP = " \xa0\u202f\u2009'’"
_EXPONENT = "(?:[eE][-+]?[0-9]+)?"
_PLAIN = rf"^[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+){_EXPONENT}$"
_SPACED = rf"^[-+]?[0-9]{{1,3}}(?:[{_GAP}][0-9]{{3}})+(?:[.,][0-9]*)?$"
_INFINITE = "^[-+]?(?i:inf|infinity)$"


def _grouped_by(mark: str) -> str:
    """`1,234.5` or `1,234,567`, where `mark` can only be grouping thousands."""
    other = ".,".replace(mark, "")
    return rf"^[-+]?[1-9][0-9]{{0,2}}(?:(?:[{mark}][0-9]{{3}})+[{other}][0-9]*|(?:[{mark}][0-9]{{3}}){{2,}})$"


def _doubtful(mark: str) -> str:
    """`1,234`, where `mark` may be decimal or group thousands."""
    return rf"^[-+]?[1-9][0-9]{{0,2}}[{mark}][0-9]{{3}}$"


_ANY = re.compile("|".join((_PLAIN, _SPACED, _grouped_by(","), _grouped_by("."))))
_TO_HYPHEN = str.maketrans(_MINUS, "-" * len(_MINUS))


class NumberError(ValueError):
    """The cell at `row` cannot be read as a number."""

    def __init__(self, row: int, cause: str) -> None:
        super().__init__(cause)
        self.row = row


def is_number(cell: str) -> bool:
    return len(cell) < 64 and bool(_ANY.match(cell.strip().translate(_TO_HYPHEN)))


def shows_decimal_comma(cell: str) -> bool:
    """Whether `cell` is a number whose comma can only be decimal."""
    return "," in cell and bool(re.match(_PLAIN, cell)) and not re.match(_doubtful(","), cell)


def parse_numbers(cells: pa.ChunkedArray, neighbours: Callable[[], Iterable[pa.ChunkedArray]], comma: bool) -> Floats:
    """The numbers in a column of text, with NaN for empty cells.

    Args:
        cells: The column.
        neighbours: The table's columns, which may show what the mark in `1,234` or `1.234` means.
        comma: Whether the file's form, semicolons between cells, speaks for a decimal comma.
    """
    text = _tidy(cells)
    plain = _matches(text, _PLAIN)
    known = plain | _matches(text, "^$")
    clean = text
    if not known.all():
        for pattern, marks in ((_SPACED, _GAP), (_grouped_by(","), ","), (_grouped_by("."), "."), (_INFINITE, " ")):
            grouped = _matches(text, pattern)
            clean = _without(clean, marks, grouped)
            known |= grouped
    if not known.all():
        row = int(known.argmin())
        raise NumberError(row, f'"{cells[row].as_py().strip()[:80]}" is not a number')
    for mark in ".,":
        doubtful = _matches(text, _doubtful(mark))
        if doubtful.any():
            decimal = _is_decimal(mark, text, neighbours, default=mark == "." or comma)
            if decimal is None:
                row = int(doubtful.argmax())
                cause = f'"{text[row]}" is ambiguous: the "{mark}" may be a decimal mark or may group thousands'
                raise NumberError(row, f"{cause}; save the numbers with a decimal point and no grouping")
            if not decimal:
                clean = _without(clean, mark, doubtful)
    clean = pc.if_else(pc.equal(clean, ""), "nan", pc.replace_substring(clean, ",", "."))
    return np.array(pc.cast(clean, pa.float64()))


def _is_decimal(
    mark: str, column: pa.ChunkedArray, neighbours: Callable[[], Iterable[pa.ChunkedArray]], default: bool
) -> bool | None:
    """Whether `mark` is decimal, going by the column's other numbers and then by the table's. None if unclear."""
    other = ".,".replace(mark, "")

    @cache
    def table() -> list[pa.ChunkedArray]:
        return [_tidy(cells) for cells in neighbours()]

    for columns in (lambda: [column], table):
        decimal = any(_shows_decimal(mark, text) for text in columns())
        groups = any(_matches(text, _grouped_by(mark)).any() for text in columns())
        if decimal or groups:
            return None if decimal and groups else decimal
    return True if default and not any(_shows_decimal(other, text) for text in table()) else None


def _shows_decimal(mark: str, text: pa.ChunkedArray) -> bool:
    number = _matches(text, f"{_PLAIN}|{_SPACED}") & ~_matches(text, _doubtful(mark))
    return bool((number & _matches(text, f"[{mark}]")).any())


def _tidy(cells: pa.ChunkedArray) -> pa.ChunkedArray:
    text = pc.utf8_trim_whitespace(cells)
    return text if pc.all(pc.string_is_ascii(text)).as_py() else pc.replace_substring_regex(text, f"[{_MINUS}]", "-")


def _matches(text: pa.ChunkedArray, pattern: str) -> Bools:
    return np.array(pc.match_substring_regex(text, pattern), dtype=bool)


def _without(text: pa.ChunkedArray, marks: str, where: Bools) -> pa.ChunkedArray:
    return pc.if_else(where, pc.replace_substring_regex(text, f"[{marks}]", ""), text) if where.any() else text
