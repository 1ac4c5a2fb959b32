"""Hazard curves as files print them: in columns, or a row for each site as OpenQuake and the USGS write."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from fepost.errors import InputError, listing, unknown
from fepost.project.psa import HazardKeys
from fepost.psa import headings
from fepost.tables import Grid, Table, conversion, find_table, read_grids
from fepost.tables.grid import CellGrid, Row
from fepost.tables.numbers import is_number
from fragility.arrays import Floats

_LEVEL_HEADING = re.compile(r"(poe-)?(\d+(?:[.,]\d*)?(?:e[-+]?\d+)?)", re.IGNORECASE)
_SITE_COLUMNS = ("custom_site_id", "name", "site_id")
_PREFERRED = ("frequency", "probability", "return-period", None)
_MOST_HEADER_ROWS = 3


@dataclass(frozen=True)
class PrintedCurve:
    """One curve's numbers, and what its file says of them. None stands for what it does not say.

    Attributes:
        source: The file, for messages.
        error: Makes the error for the value of an index.
        levels: Accelerations, in `unit`.
        implies_g: Whether the heading of the levels, though it has no unit, is one that stands for g.
        values: Of the given `kind`, which refer to so many `years`.
        fractile: From 0 to 1, or None for the mean.
    """

    source: str
    error: Callable[[int, str], InputError]
    levels: Floats
    values: Floats
    unit: str | None
    measure: str | None
    kind: str | None
    years: float | None
    fractile: float | None
    implies_g: bool = False


def read_curves(path: Path, keys: HazardKeys) -> list[PrintedCurve]:
    """The curves of one site in a text file or workbook."""
    grids = [grid for grid in map(_rejoined, read_grids(path, keys.hazard_sheet)) if _first_numbers(grid) is not None]
    if not grids:
        raise InputError(path, "", "no hazard curve was found: it needs accelerations, each with its frequency")
    if len(grids) > 1:
        sheets = listing(f'"{grid.sheet}"' for grid in grids)
        raise InputError(path, "", f"the sheets {sheets} all hold numbers; {add_option('hazard_sheet', 'NAME')}")
    table = find_table(grids[0], ("lon", "longitude"), ("lat", "latitude"))
    if table and sum(bool(_LEVEL_HEADING.fullmatch(heading)) for heading in table.header) > 1:
        return [_site_curve(table, keys.hazard_site)]
    if keys.hazard_site is not None:
        raise InputError(path, "", f'the site "{keys.hazard_site}" is asked for, but the file has no row for each site')
    return _column_curves(grids[0])


def add_option(key: str, values: str) -> str:
    """How to give a key of the hazard, both on the command line and in a project."""
    return f"add --{key.replace('_', '-')} {values} (in a project, the key {key})"


def _site_curve(table: Table, site: str | None) -> PrintedCurve:
    table.require_rows()
    row, title = _site_row(table, site), _text(table.preamble)
    columns = _numbered(table.grid, table.header, len(table.preamble) + 1).select(np.arange(len(table)) == row)
    found = [(name, _LEVEL_HEADING.fullmatch(text)) for name, text in zip(columns.header, table.header, strict=True)]
    levels = [(name, match) for name, match in found if match]
    kind = re.search(r"kind=['\"]*([^'\",]+)", title)
    return PrintedCurve(
        source=table.source,
        error=lambda index, cause: columns.error(0, levels[index][0], cause),
        levels=np.array([float(match[2].replace(",", ".")) for _, match in levels]),
        values=np.array([columns.numbers(name)[0] for name, _ in levels]),
        unit="g",
        measure=headings.measure(imt[1] if (imt := re.search(r"imt=['\"]*([^'\",]+)", title)) else title),
        kind="probability" if levels[0][1][1] else headings.kind_in_title(title),
        years=headings.years(title),
        fractile=headings.fractile(kind[1]) if kind else None,
    )


def _site_row(table: Table, site: str | None) -> int:
    """The row of the site with that name or, if none has it, with that number from 1."""
    numbers = [str(number) for number in range(1, len(table) + 1)]
    names = list(table.labels(_SITE_COLUMNS, blank=True)) if _SITE_COLUMNS in table else numbers
    if site is None:
        if len(table) > 1:
            cause = f"the file has {len(table)} sites ({listing(names)}); {add_option('hazard_site', 'NAME|NUMBER')}"
            raise InputError(table.source, "", cause)
        return 0
    if names.count(site) > 1:
        raise InputError(table.source, "", f'{names.count(site)} sites are called "{site}"; give the number of one')
    if site not in names + numbers:
        raise InputError(table.source, "", unknown("site", site, names))
    return (names if site in names else numbers).index(site)


def _column_curves(grid: Grid) -> list[PrintedCurve]:
    header, title, start = _header(grid)
    table = _numbered(grid, header, start)
    names = table.header
    filled = [index for index, name in enumerate(names) if not table.empty(name).all()]
    # Beside the curves there may be row numbers, and remarks.
    numeric = {index for row in grid.head[start:] for index, cell in enumerate(row.cells) if is_number(cell)}
    used = [i for i in filled if i in numeric and header[i] not in ("", "#", "№")] if len(filled) > 2 else filled
    level = _level_column(table, header, used)
    levels = table.numbers(names[level])
    if not header[level] and (np.diff(levels) < 0).any():
        cause = "without a header the first column must be accelerations, in increasing order"
        raise table.error(int((np.diff(levels) < 0).argmax()) + 1, names[level], cause)

    curves = []
    for index in _value_columns(table, header, [index for index in used if index != level]):
        heading = header[index]
        if headings.is_scaled(heading) or headings.is_scaled(header[level]):
            raise table.error(None, "", f'"{header[level]}" and "{heading}" must be plain numbers, not scaled or logs')
        if headings.is_per_interval(heading):
            raise table.error(None, names[index], "a hazard curve holds values of exceedance, not those of each bin")
        kind = headings.kind_of_values(heading) or headings.kind_of_values(" ".join(header))
        years = headings.years(heading) or headings.years(" ".join(header))
        if kind is None:
            kind = headings.kind_in_title(title)
        curves.append(
            PrintedCurve(
                source=table.source,
                error=partial(_cell_error, table, names[index]),
                levels=levels,
                values=table.numbers(names[index]) / (100 if headings.in_percent(heading) else 1),
                unit=_acceleration_unit(table, names[level], header[level]),
                measure=headings.measure(header[level]) or headings.measure(f"{heading} {title}"),
                kind=kind,
                years=years or (headings.years(title) if kind == "probability" else None),
                fractile=headings.fractile(heading),
                implies_g=headings.implies_g(header[level], title),
            )
        )
    return curves


def _numbered(grid: Grid, header: list[str], start: int) -> Table:
    """A table whose columns go by number, because headings may be missing, or alike as `1.0` and `10` are."""
    return Table(grid, [f"{n}: {heading}" if heading else str(n) for n, heading in enumerate(header, 1)], start)


def _cell_error(table: Table, column: str, row: int, cause: str) -> InputError:
    return table.error(row, column, cause)


def _header(grid: Grid) -> tuple[list[str], str, int]:
    """Each column's heading, which may take several rows; the text above them; and the index of the first values."""
    start = _first_numbers(grid) or 0
    width = len(grid.head[start].cells)
    above = [(index, row) for index, row in enumerate(grid.head[:start]) if any(row.cells)]
    while above and _holds_values(above[-1][1]):
        start = above.pop()[0]
    rows: list[list[str]] = []
    while above and len(rows) < _MOST_HEADER_ROWS and (cells := _heading_cells(above[-1][1], width)):
        rows.insert(0, cells)
        above.pop()
        if any(map(headings.names_levels, cells)):
            break
    header = [" ".join(filter(None, cells)) for cells in zip(*rows, strict=True)] or [""] * width
    return header, _text([row for _, row in above]), start


def _holds_values(row: Row) -> bool:
    """A row with a slip in it is still one of values, and is refused as such. Fractiles may head columns as numbers."""
    first, *others = _filled(row)
    return is_number(first) or (bool(others) and all(map(is_number, others)) and not headings.names_levels(first))


def _heading_cells(row: Row, width: int) -> list[str]:
    """The row as `width` headings, or nothing if it is a title."""
    cells = row.cells[1:] if row.cells[0] == "#" and len(row.cells) > width else row.cells
    if any(cells[width:]) or (not any(cells[1:]) and not re.fullmatch(r"[\[(].*[\])]|g", cells[0])):
        return []
    return [cell.removeprefix("#").strip() or cell for cell in cells[:width]] + [""] * (width - len(cells))


def _level_column(table: Table, header: list[str], used: list[int]) -> int:
    named = [index for index in used if headings.names_levels(header[index])]
    if len(named) == 1:
        return named[0]
    if len(used) == 2 and not named:
        return used[1] if headings.kind_of_values(header[used[0]]) else used[0]
    cause = 'one column, and only one, must be headed as the acceleration, such as "PGA [g]"'
    raise InputError(table.source, "", f"{cause}; the headings are: {listing(filter(None, header)) or 'none'}")


def _value_columns(table: Table, header: list[str], others: list[int]) -> list[int]:
    """The columns of curves. Where one curve is printed in several ways, the most direct is read."""
    if not others:
        raise InputError(table.source, "", "no column of frequencies stands beside the accelerations")
    kinds = {index: headings.kind_of_values(header[index]) for index in others}
    tagged = [i for i in others if headings.names_mean(header[i]) or headings.fractile(header[i]) is not None]
    for index in others if len(others) > 1 else ():
        if index not in tagged and kinds[index] is None:
            cause = 'it is not clear what this column holds; head it "mean" or such as "84 %", or remove it'
            raise table.error(None, table.header[index], cause)
    best = min(kinds.values(), key=_PREFERRED.index)
    return [index for index in others if kinds[index] in (best, None)]


def _acceleration_unit(table: Table, column: str, heading: str) -> str | None:
    """The unit that ends the heading, in brackets or not. Other brackets hold such things as a period."""
    bracketed = re.search(r"[\[(]([^\[(\d][^\[(]*)[\])]$", heading)
    unit = re.split(r"[\s,_]+", bracketed[1].replace("% ", "%") if bracketed else heading.replace("% ", "%"))[-1]
    try:
        conversion(unit, "g")
    except ValueError:
        if (bracketed and not headings.measure(unit) and headings.measure(heading) in ("PGA", None)) or "/" in unit:
            raise table.error(None, column, f'"{unit}" is not a unit of acceleration: g, %g, m/s2 or cm/s2') from None
        return None
    return unit


def _rejoined(grid: Grid) -> Grid:
    """A grid of two columns, with each row that a stray line break cut at its separator made whole again."""
    rows: list[Row] = []
    mended = False
    for row in grid.rows() if grid.separator and all(len(row.cells) <= 2 for row in grid.head) else ():
        cells = [*rows[-1].cells, *row.cells] if rows and any(rows[-1].cells) and any(row.cells) else []
        if len(cells) == 3 and cells[1] == "" and is_number(cells[0]) and is_number(cells[2]):
            rows[-1], mended = Row(rows[-1].line, cells[::2]), True
        else:
            rows.append(row)
    if not mended:
        return grid
    whole = CellGrid(grid.source, [row.cells for row in rows], lines=[row.line for row in rows])
    whole.separator = grid.separator
    return whole


def _first_numbers(grid: Grid) -> int | None:
    """The index of the first row that begins with a number and holds another or, failing that, holds two anywhere."""
    rows = [(index, _filled(row)) for index, row in enumerate(grid.head)]
    numeric = [(index, cells) for index, cells in rows if sum(map(is_number, cells)) > 1]
    return next((index for index, cells in numeric if is_number(cells[0])), numeric[0][0] if numeric else None)


def _filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell]


def _text(rows: list[Row]) -> str:
    return ", ".join(cell for row in rows for cell in _filled(row))
