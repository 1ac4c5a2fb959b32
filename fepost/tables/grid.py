"""A grid: the cells of one sheet or file, before anything is known of what they mean."""

import datetime
import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, zip_longest
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sections.arrays import Bools, Floats

HEAD_ROWS = 200


class Row(NamedTuple):
    """One row as trimmed text. `line` counts from 1, as an editor or a spreadsheet shows it."""

    line: int
    cells: list[str]


@dataclass(frozen=True)
class Column:
    """The cells of one column. Each is in `numbers` (else NaN) or in `text` (else empty); None stands for none."""

    numbers: Floats | None = None
    text: pa.ChunkedArray | None = None

    def select(self, rows: Bools) -> "Column":
        return Column(
            None if self.numbers is None else self.numbers[rows], None if self.text is None else self.text.filter(rows)
        )

    def empty(self, count: int) -> Bools:
        empty = np.ones(count, dtype=bool) if self.numbers is None else np.isnan(self.numbers)
        if self.text is not None:
            empty &= np.asarray(pc.equal(pc.utf8_trim_whitespace(self.text), ""), dtype=bool)
        return empty

    def matches(self, pattern: str, count: int) -> Bools:
        """Which cells are text in which an RE2 `pattern` is found."""
        if self.text is None:
            return np.zeros(count, dtype=bool)
        return np.array(pc.match_substring_regex(self.text, pattern), dtype=bool)

    def equals(self, text: str, count: int) -> Bools:
        if self.text is None or not text:
            return self.empty(count) & (not text)
        return np.array(pc.equal(pc.utf8_trim_whitespace(self.text), text), dtype=bool)


class Body(NamedTuple):
    """The rows below a header, column by column, and the line of each."""

    lines: pd.Index
    columns: list[Column]


class Grid(ABC):
    """Rows of cells.

    Attributes:
        source: The file and, in a workbook, the sheet: the start of an error message.
        sheet: The sheet's name, or empty.
        separator: What divides the cells of a text file, or empty.
    """

    source: str
    sheet = ""
    separator = ""

    @abstractmethod
    def rows(self) -> Iterator[Row]:
        """Every row, empty ones too."""

    @abstractmethod
    def body(self, start: int, numeric: Collection[int] = ()) -> Body:
        """The rows from index `start` on. Naming the columns that should be `numeric` only makes it faster."""

    @cached_property
    def head(self) -> list[Row]:
        """The first rows, among which a header is sought."""
        return list(islice(self.rows(), HEAD_ROWS))

    @property
    def first_cells(self) -> list[str]:
        """The first row that is not empty."""
        return next((row.cells for row in self.head if any(row.cells)), [])

    @cached_property
    def words(self) -> frozenset[str]:
        """The cells of `head` that are not numbers."""
        return frozenset(cell for row in self.head for cell in row.cells if cell.strip("0123456789+-.,"))


class CellGrid(Grid):
    """Cells held as Python values, as a workbook gives them."""

    def __init__(
        self, source: str, cells: Sequence[Sequence[Any]], sheet: str = "", lines: Sequence[int] | None = None
    ) -> None:
        self.source, self.sheet = source, sheet
        self._cells, self._lines = cells, range(1, len(cells) + 1) if lines is None else lines

    def rows(self) -> Iterator[Row]:
        for line, cells in zip(self._lines, self._cells, strict=True):
            yield Row(line, [cell_text(cell).strip() for cell in cells])

    def body(self, start: int, numeric: Collection[int] = ()) -> Body:
        columns = [_column(cells) for cells in zip_longest(*self._cells[start:], fillvalue="")]
        return Body(pd.Index(self._lines[start:], dtype=np.int64), columns)


class FrameGrid(Grid):
    """A DataFrame. Its column names are the header, and its rows count from 1."""

    def __init__(self, source: str, frame: pd.DataFrame) -> None:
        self.source = source
        named = [name for name in frame.index.names if name is not None and name not in frame.columns]
        self._frame = frame.reset_index(named) if named else frame

    def rows(self) -> Iterator[Row]:
        yield Row(0, [cell_text(name).strip() for name in self._frame.columns])
        for start in range(0, len(self._frame), HEAD_ROWS):
            for line, cells in enumerate(self._frame.iloc[start : start + HEAD_ROWS].itertuples(False, None), start):
                yield Row(line + 1, [cell_text(cell).strip() for cell in cells])

    def body(self, start: int, numeric: Collection[int] = ()) -> Body:
        skipped = max(start - 1, 0)
        columns = [
            _series_column(series, index in numeric)
            for index, (_, series) in enumerate(self._frame.iloc[skipped:].items())
        ]
        return Body(pd.RangeIndex(skipped + 1, len(self._frame) + 1), columns)


def cell_text(cell: Any) -> str:
    """A cell as a spreadsheet shows it: 7.0 is `7`."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float | np.floating):
        return "" if math.isnan(cell) else str(cell + 0.0).removesuffix(".0")
    if isinstance(cell, datetime.datetime):
        return "" if cell is pd.NaT else str(cell).removesuffix(" 00:00:00")
    return "" if cell is None or cell is pd.NA else str(cell)


def _column(cells: Sequence[Any]) -> Column:
    types = set(map(type, cells))
    if types == {float}:
        return Column(numbers=np.array(cells))
    numeric = {kind for kind in types if issubclass(kind, Real) and kind is not bool}
    text = ["" if type(cell) in numeric else cell_text(cell) for cell in cells]
    numbers = np.array([cell if type(cell) in numeric else np.nan for cell in cells], dtype=float) if numeric else None
    return Column(numbers, pa.chunked_array([text], pa.string()))


def _series_column(series: pd.Series, numeric: bool) -> Column:
    if series.dtype.kind == "f" or (numeric and series.dtype.kind in "iu"):
        return Column(numbers=series.to_numpy(dtype=float, na_value=np.nan, copy=True))
    values = series.cat.categories if isinstance(series.dtype, pd.CategoricalDtype) else series
    if values.dtype.kind in "iu" or isinstance(values.dtype, pd.StringDtype):
        return Column(text=pa.table({"text": series})["text"].cast(pa.string()).fill_null(""))
    return _column(series.tolist())
