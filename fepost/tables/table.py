"""A table: named columns of labels and of numbers with units, under a header somewhere in a grid."""

import copy
import re
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from fepost.errors import InputError, listing
from fepost.tables import units
from fepost.tables.grid import HEAD_ROWS, Body, Column, Grid, Row
from fepost.tables.labels import categorical, column_labels
from fepost.tables.names import name_key
from fepost.tables.numbers import NumberError, is_number, parse_numbers
from sections.arrays import Bools, Floats

Names = str | tuple[str, ...]
"""A column's name, or its alternative names with the preferred one first."""

_BRACKETED = re.compile(r"(.*?)[\s,]*[\[(](.*)[\])]", re.DOTALL)
_TRAILING = re.compile(r"(.+?)(?:,\s*|\s+)(\S+)", re.DOTALL)
_DASH = r"^\s*[-–—−]+\s*$"
_LONGEST_HEADING = 120


class Table:
    """The rows under a header. Names are matched by `name_key`, and empty rows are left out.

    Attributes:
        grid: Where it stands.
        source: The file and sheet, for messages.
        header: The headings as written, units included.
        header_line: Their line.
        preamble: The rows above the header.
    """

    def __init__(self, grid: Grid, header: Sequence[str], start: int, header_index: int | None = None) -> None:
        """The table of `grid` whose rows begin at index `start`, under a `header` that stood at `header_index`."""
        self.grid, self.source, self.header, self._start = grid, grid.source, list(header), start
        self.header_line = 0 if header_index is None else grid.head[header_index].line
        self.preamble = grid.head[: header_index or 0]
        self._keys = [_keys(heading) for heading in self.header]
        self._numeric: list[int] = []

    def __len__(self) -> int:
        return len(self.lines)

    def __bool__(self) -> bool:
        return True

    def __contains__(self, column: Names) -> bool:
        return bool(self._matching(column))

    @property
    def names(self) -> list[str]:
        """The columns' names without their units."""
        return [split_heading(heading)[0] for heading in self.header]

    @property
    def lines(self) -> pd.Index:
        """The line of each row in the file."""
        return self._body.lines

    def unit(self, column: Names) -> str:
        """The unit printed for a column, or empty."""
        return split_heading(self.header[self._index(column)])[1]

    def labels(self, column: Names, *, blank: bool = False) -> pd.Categorical:
        """A column as text. An empty cell is an error unless `blank`: then a dash, or no column, is empty too."""
        labels = column_labels(self._column(column, optional=blank), len(self))
        if blank and labels.categories.str.match(_DASH).any():
            return categorical(labels.codes, labels.categories.str.replace(_DASH, "", regex=True).tolist())
        if not blank and len(labels) and "" in labels.categories:
            raise self.error(int((labels == "").argmax()), column, "the cell is empty")
        return labels

    def numbers(
        self,
        column: Names,
        *,
        unit: str = "",
        assume: str = "",
        blank: float | None = None,
        dash: float | None = None,
        infinite: bool = False,
    ) -> Floats:
        """A column as numbers.

        Args:
            column: Its name or names.
            unit: The unit to convert to. Without one, the numbers are returned as printed.
            assume: Their unit if the file prints none. Without one, that is an error.
            blank: The value of an empty cell, and of every cell if the column is missing. Without one, an error.
            dash: The value of a cell that holds only a dash. Without one, an error.
            infinite: Whether `inf` is allowed.
        """
        cells = self._column(column, optional=blank is not None)
        values = np.full(len(self), np.nan) if cells.numbers is None else cells.numbers
        if (text := cells.text) is not None:
            if dash is not None:
                text = pc.replace_substring_regex(text, _DASH, f"{dash:.17e}")
            try:
                parsed = parse_numbers(text, self._texts, comma=self.grid.separator == ";")
            except NumberError as error:
                raise self.error(error.row, column, str(error)) from None
            values = np.where(np.isnan(values), parsed, values)
        if unit and column in self and (factor := self._conversion(column, unit, assume)) != 1:
            with np.errstate(over="ignore"):
                values = values * factor
        if np.isfinite(values).all():
            return values
        if not infinite and (bad := np.isinf(values)).any():
            raise self.error(int(bad.argmax()), column, f'"{values[bad][0]}" is not a finite number')
        if blank is None and (bad := np.isnan(values)).any():
            raise self.error(int(bad.argmax()), column, "the cell is empty or NaN, where a number is needed")
        return values if blank is None else np.where(np.isnan(values), blank, values)

    def empty(self, column: Names) -> Bools:
        """Which rows have nothing in a column."""
        return self._column(column, optional=True).empty(len(self))

    def select(self, rows: Bools) -> "Table":
        """The table of only these rows."""
        if rows.all():
            return self
        table = copy.copy(self)
        table._body = _selected(self._body, rows)
        return table

    def without_captions(self) -> "Table":
        """The table without the titles and repeated headings that stand among the rows of some exports."""
        columns = self._body.columns
        if any(column.text is None and not column.empty(len(self)).any() for column in columns):
            return self
        filled = [~column.empty(len(self)) for column in columns]
        words = sum(column.matches(r"^\s*\pL|\s\pL", len(self)) for column in columns)
        caption = (np.sum(filled, axis=0) == 1) & (words == 1)
        for row in (row for row in self.grid.head[: self._start] if sum(map(bool, row.cells)) > 1):
            cells = zip(columns, row.cells, strict=False)
            caption |= np.logical_and.reduce([column.equals(cell, len(self)) for column, cell in cells])
        return self.select(~caption)

    def dashes(self, column: Names) -> Bools:
        """Which rows have only a dash in a column, as programs print for "not applicable"."""
        return self._column(column, optional=True).matches(_DASH, len(self))

    def expect_numbers(self, columns: Iterable[Names]) -> None:
        """Says, before any row is asked for, which columns hold numbers. A large file is then read much faster."""
        self._numeric = [self._index(column) for column in columns if column in self]

    def require_rows(self) -> None:
        if not len(self):
            raise self.error(None, "", "the table has a header but no rows")

    def error(self, row: int | None, column: Names, cause: str) -> InputError:
        """An error in the row of that index, or in the header if None. `column` may be empty."""
        line = self.header_line if row is None else self.lines[row]
        found = self._matching(column) if column else []
        heading = " ".join(self.header[found[0]].split()) if found else ""
        place = [f"line {line}" if line else "", f'column "{heading}"' if heading else ""]
        return InputError(self.source, ", ".join(filter(None, place)), cause)

    @cached_property
    def _body(self) -> Body:
        body = self.grid.body(self._start, self._numeric)
        count, width = len(body.lines), len(self.header)
        for column in body.columns[width:] if self.grid.separator else ():
            if not (empty := column.empty(count)).all():
                cause = f"the row has more cells than the header's {width}"
                hint = "; with decimal commas, put semicolons between the cells" if self.grid.separator == "," else ""
                raise InputError(self.source, f"line {body.lines[int(empty.argmin())]}", cause + hint)
        body = Body(body.lines, body.columns[:width] + [Column()] * (width - len(body.columns)))
        empty = np.ones(count, dtype=bool)
        for column in sorted(body.columns, key=lambda column: column.text is not None):
            if empty.any():
                empty &= column.empty(count)
        return _selected(body, ~empty) if empty.any() else body

    def _texts(self) -> list[pa.ChunkedArray]:
        columns = [self._body.columns[index] for index in self._numeric] or self._body.columns
        return [column.text for column in columns if column.text is not None]

    def _matching(self, column: Names) -> list[int]:
        return _matching(self._keys, column)

    def _index(self, column: Names) -> int:
        found = self._matching(column)
        if not found:
            raise self.error(None, "", _lacks([column], self.header))
        if len(found) > 1:
            raise self.error(None, column, f"columns {found[0] + 1} and {found[1] + 1} have the same name")
        return found[0]

    def _column(self, column: Names, optional: bool) -> Column:
        return Column() if optional and column not in self else self._body.columns[self._index(column)]

    def _conversion(self, column: Names, unit: str, assume: str) -> float:
        given = self.unit(column) or assume
        if not given:
            raise self.error(None, column, f'no unit is given; write it in the heading, as "[{unit}]"')
        try:
            return 1.0 if given == unit else units.conversion(given, unit)
        except ValueError as error:
            raise self.error(None, column, str(error)) from None


def find_table(grid: Grid, *required: Names) -> Table | None:
    """The table under the first row that has all the `required` columns, or None.

    The header may take two rows, and the units may stand in a row of their own below it.
    """
    rows, anywhere = grid.head, [tuple(key for word in grid.words for key in _keys(word))]
    if not all(_matching(anywhere, column) for column in required):
        return None
    for index, row in enumerate(rows):
        above = rows[index - 1].cells if index else []
        for header in (row.cells, _under(above, row.cells)):
            keys = [_keys(heading) for heading in header]
            if all(_matching(keys, column) for column in required):
                _check_nothing_above(grid, index)
                return _with_units(grid, _under(above, header) if _is_lower_half(above, header) else header, index)
    return None


def missing_columns(source: object, grids: Sequence[Grid], required: Sequence[Names]) -> InputError:
    """The error for grids that lack the `required` columns, pointing at the row that came nearest."""
    nearest: tuple[Grid, Row] | None = None
    lacking = list(required)
    for grid in grids:
        for row in grid.head:
            keys = [_keys(heading) for heading in row.cells]
            missing = [column for column in required if not _matching(keys, column)]
            if any(row.cells) and (nearest is None or len(missing) < len(lacking)):
                nearest, lacking = (grid, row), missing
    if nearest is None:
        return InputError(source, "", f"no header: its first {HEAD_ROWS} rows are empty")
    grid, row = nearest
    return InputError(grid.source, f"line {row.line}" if row.line else "", _lacks(lacking, row.cells))


def alternatives(column: Names) -> tuple[str, ...]:
    return (column,) if isinstance(column, str) else column


@lru_cache(maxsize=4096)
def split_heading(heading: str) -> tuple[str, str]:
    """The name and the unit in `N [kN]`, `N (т)`, `N, кН` or `Fx kip`."""
    if len(heading) <= _LONGEST_HEADING:
        if parts := _BRACKETED.fullmatch(heading):
            return parts[1], parts[2].strip()
        if (parts := _TRAILING.fullmatch(heading)) and units.parse(parts[2]):
            return parts[1], parts[2]
    return heading, ""


def _keys(heading: str) -> tuple[str, ...]:
    """What a heading answers to: all of it, as `AX н` must, and its name without the unit."""
    return (name_key(heading), name_key(split_heading(heading)[0])) if 0 < len(heading) <= _LONGEST_HEADING else ()


def _matching(keys: Sequence[tuple[str, ...]], column: Names) -> list[int]:
    for name in alternatives(column):
        key = name_key(name)
        if found := [index for index, answers in enumerate(keys) if key in answers]:
            return found
    return []


def _under(above: list[str], cells: list[str]) -> list[str]:
    """`cells` with their gaps filled from the row above."""
    return [cell or (above[index] if index < len(above) else "") for index, cell in enumerate(cells)]


def _is_lower_half(above: list[str], cells: list[str]) -> bool:
    return not cells[0] and sum(map(bool, above)) > 1 and bool(above[0])


def _check_nothing_above(grid: Grid, index: int) -> None:
    """Sorting a sheet can put rows above its header, where they would pass for titles."""
    header, sample = grid.head[index], grid.head[index + 1 : index + 4]

    def numbers(row: Row) -> list[bool]:
        return [is_number(cell) for cell in row.cells[: len(header.cells)]]

    for row in grid.head[:index]:
        if sum(numbers(row)) > 1 and numbers(row) in map(numbers, sample):
            cause = f"the row looks like data, but the header is below it, on line {header.line}; move the header up"
            raise InputError(grid.source, f"line {row.line}", cause)


def _with_units(grid: Grid, header: list[str], index: int) -> Table:
    below = next((at for at in range(index + 1, len(grid.head)) if any(grid.head[at].cells)), None)
    if below is None or not _is_units_row(grid.head[below].cells):
        return Table(grid, header, index + 1, index)
    header = list(header)
    for at, cell in enumerate(grid.head[below].cells[: len(header)]):
        unit = parts[2] if (parts := _BRACKETED.fullmatch(cell[:_LONGEST_HEADING])) and not parts[1] else cell
        printed = split_heading(header[at])[1]
        if header[at] and not printed and unit not in ("", "-", "Text"):
            header[at] += f" [{unit}]"
        elif units.parse(unit) and units.parse(printed) not in (None, units.parse(unit)):
            place = f'line {grid.head[below].line}, column "{header[at]}"'
            raise InputError(grid.source, place, f'the unit "{unit}" differs from the one in the heading')
    return Table(grid, header, below + 1, index)


def _is_units_row(cells: list[str]) -> bool:
    count = sum(bool(units.parse(cell)) or cell[0] + cell[-1] in ("[]", "()") for cell in cells if cell)
    # A lone unit in the first cell is rather a name, such as a component called "T".
    named = count == 1 and cells[0] not in ("", "-") and len(cells) > 1
    return set(cells) <= {"", "-"} or (count > 2 * sum(map(is_number, cells)) and not named)


def _selected(body: Body, rows: Bools) -> Body:
    return Body(body.lines[rows], [column.select(rows) for column in body.columns])


def _lacks(columns: Sequence[Names], header: Sequence[str]) -> str:
    wanted = ", ".join(" or ".join(f'"{name}"' for name in alternatives(column)[:2]) for column in columns)
    found = listing(" ".join(heading.split())[:40] for heading in header if heading)
    return f"no column {wanted} in the header, which has: {found}"
