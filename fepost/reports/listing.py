"""A table as people read it, the same in the terminal, on the page and in the workbook."""

from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import pandas as pd

from fepost.reports.wording import Wording, margin, number
from fepost.result import STRUCTURE

# Columns of our own English, which is translated. All other text is the user's.
_PROSE = {"kind", "status", "note", "method", "verdict", "remark", "point", "event", "variant", "logic"}
MARGINS = {"fs", "fs_load", "fs_ratio", "reserve", "hclpf", "median", "median_hybrid"}


@dataclass(frozen=True)
class Column:
    """`name` is as in the CSV file. `values` are translated and in the unit of `heading`; a missing one is None."""

    name: str
    heading: str
    values: list[Any]
    numeric: bool


@dataclass(frozen=True)
class Listing:
    """The first rows of a table.

    Attributes:
        title: What stands over it.
        columns: Its columns.
        statuses: Each row's status in English, or empty text.
        remark: What stands under it, such as that rows were left out.
        limit: The acceleration that HCLPF is compared with.
    """

    title: str
    columns: list[Column]
    statuses: list[str]
    remark: str = ""
    limit: float | None = None

    def __len__(self) -> int:
        return len(self.statuses)

    def lines(self) -> Iterator[tuple[str, list[tuple[Column, str]]]]:
        """Each row's status, and its cells as text."""
        for row, status in enumerate(self.statuses):
            yield status, [(column, self._text(column, column.values[row])) for column in self.columns]

    def _text(self, column: Column, value: Any) -> str:
        if value is None:
            return "–" if column.numeric else ""
        if isinstance(value, Integral) or not isinstance(value, Real):
            return str(value)
        if column.name in MARGINS:
            return margin(float(value), self.limit if column.name == "hclpf" else None)
        return number(float(value))


def listing(
    title: str, rows: pd.DataFrame, words: Wording, most: int | None = None, file: str = "", limit: float | None = None
) -> Listing:
    """At most the first `most` of `rows`. If there are more, the remark says so, and that `file` has them all."""
    shown, remark = rows.iloc[:most], ""
    if len(shown) < len(rows):
        remark = words("The first {shown} of {total} rows are listed.", shown=len(shown), total=len(rows))
        remark += " " + words("{file} holds them all.", file=file) if file else ""
    columns = [_column(str(name), values, words) for name, values in shown.items()]
    statuses = shown["status"].tolist() if "status" in shown else [""] * len(shown)
    return Listing(words(title), columns, statuses, remark, limit)


def _column(name: str, values: pd.Series, words: Wording) -> Column:
    heading, factor = words.heading(name)
    numeric = values.dtype.kind in "fiu"
    if numeric and factor != 1:
        values = values * factor
    cells = values.astype(object).where(values.notna(), None).tolist()
    if values.dtype.kind == "b":
        cells = [words("yes" if cell else "no") for cell in cells]
    elif name == "name":
        cells = [words(cell) if cell == STRUCTURE else cell for cell in cells]
    elif name in _PROSE:
        cells = [words(cell) if isinstance(cell, str) else cell for cell in cells]
    return Column(name, heading, cells, numeric)
