"""The text files of SAP2000 and ETABS, which hold several tables: printed, delimited, or as `Key=Value` records."""

import re
from collections.abc import Iterator

from fepost.errors import InputError
from fepost.readers.columns import units_of
from fepost.tables import Grid, limits
from fepost.tables.delimited import TextGrid
from fepost.tables.grid import CellGrid

TITLE = re.compile(r'\s*"?table:', re.IGNORECASE)
_PART = re.compile(r"(.*), Part (\d+) of \d+", re.IGNORECASE)
_PAGE = re.compile(r"\f|\s*(?:SAP2000|ETABS) v?\d|\s*END TABLE DATA", re.IGNORECASE)
_FIELD = re.compile(r'(?<!\S)(?:"([^"=]{1,80})"|([^\s="]{1,80}))=(?:"([^"]*)"|(\S*))')
_UNITS = re.compile(r'CurrUnits="([^",]+), *([^",]+),', re.IGNORECASE)
_SYMBOLS = {
    "bar": {"P": "N", "V2": "N", "V3": "N", "T": "Mx", "M2": "Mx", "M3": "Mx"},
    "shell": dict.fromkeys(("F11", "F22", "F12", "V13", "V23"), "Nx") | dict.fromkeys(("M11", "M22", "M12"), "Mx"),
}

Lines = list[tuple[int, str]]


def split_tables(grid: Grid) -> list[Grid]:
    """Each table of forces in a text file as a grid of its own. A sheet, or a CSV of one table, stays whole."""
    if not isinstance(grid, TextGrid):
        return [grid]
    titles, spaced, units = 0, False, {}
    for line in grid.lines():
        titles += bool(TITLE.match(line))
        spaced |= "OutputCase  " in line or "Case=" in line or 'Case"=' in line or "Case/Combo  " in line
        if "CurrUnits=" in line and (stated := _UNITS.search(line)):
            units = _units(*stated.groups())
    if not titles or (titles == 1 and not spaced):
        return [grid]
    limits.check(grid.source, "bytes", grid.path.stat().st_size, limits.TEXT_BYTES)
    if not spaced:
        return list(_delimited(grid))
    tables: list[Grid] = []
    for title, lines in _sections(grid):
        if "forces" in title.casefold() and lines:
            numbers, cells = _records(lines, units) if "=" in lines[0][1] else _printed(grid, lines)
            table = CellGrid(grid.source, [[f"Table: {title}"], *cells], lines=[numbers[0], *numbers])
            part = _PART.fullmatch(title)
            tables.append(_side_by_side(tables.pop(), table) if part and part[2] != "1" and tables else table)
    return tables


def _units(force: str, length: str) -> dict[str, str]:
    bar, shell = units_of("bar", force, length), units_of("shell", force, length)
    return {symbol: bar[ours] for symbol, ours in _SYMBOLS["bar"].items()} | {
        symbol: shell[ours] for symbol, ours in _SYMBOLS["shell"].items()
    }


def _delimited(grid: TextGrid) -> Iterator[Grid]:
    rows = list(grid.rows())
    starts = [at for at, row in enumerate(rows) if row.cells and TITLE.match(row.cells[0])]
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        table = CellGrid(
            grid.source, [row.cells for row in rows[start:end]], lines=[row.line for row in rows[start:end]]
        )
        table.separator = grid.separator
        yield table


def _sections(grid: TextGrid) -> Iterator[tuple[str, Lines]]:
    """Each title and the lines under it. The pages of one printed table are joined."""
    title, lines = "", Lines()
    for number, line in enumerate(grid.lines(), 1):
        if opening := TITLE.match(line.lstrip("\f")):
            if (new := line.lstrip("\f")[opening.end() :].strip(' "\n')) != title:
                yield title, lines
                title, lines = new, []
        elif line.strip() and not _PAGE.match(line):
            lines.append((number, line.rstrip()))
    yield title, lines


def _records(lines: Lines, units: dict[str, str]) -> tuple[list[int], list[list[str]]]:
    """The records of an .s2k file, where a line that ends in ` _` goes on."""
    numbers, records, goes_on = [lines[0][0]], list[dict[str, str]](), False
    for number, line in lines:
        if not goes_on:
            numbers.append(number)
            records.append({})
        records[-1] |= {quoted + key: text + word for quoted, key, text, word in _FIELD.findall(line)}
        goes_on = line.endswith(" _")
    keys = list(dict.fromkeys(key for record in records for key in record))[:100]
    header = [f"{key} [{units[key]}]" if key in units else key for key in keys]
    return numbers, [header, *([record.get(key, "") for key in keys] for record in records)]


def _printed(grid: Grid, lines: Lines) -> tuple[list[int], list[list[str]]]:
    """Columns aligned on the right edge of their headings. Names may hold spaces, and cells may be empty."""
    header = lines[0][1]
    ends = [heading.end() for heading in re.finditer(r"\S+(?: (?:Name|Case\S*|Type|Number|Object)\b)?", header)][:100]
    rows = []
    for number, line in lines:
        cells = [line[start:end] for start, end in zip([0, *ends], ends, strict=False)]
        aligned = len(line) <= ends[-1] and all(cell[:1].isspace() for cell in cells[1:] if cell)
        if not aligned and len(cells := line.split()) != len(ends):
            raise InputError(grid.source, f"line {number}", "the row does not line up with its header")
        rows.append([cell.strip() for cell in cells])
    return [number for number, _ in lines], rows


def _side_by_side(left: Grid, right: Grid) -> Grid:
    """Two parts of a table too wide for the page. Each repeats the columns that say whose row it is."""
    first, second = list(left.rows()), list(right.rows())
    names = first[1].cells
    shared = [(names.index(name), at) for at, name in enumerate(second[1].cells) if name in names]
    rows = [first[0].cells]
    for one, other in zip(first[1:], second[1:], strict=False):
        if len(first) != len(second) or any(one.cells[here] != other.cells[there] for here, there in shared):
            raise InputError(left.source, f"line {other.line}", "this part of the table has other rows than the first")
        rows.append(
            one.cells + [cell for cell, name in zip(other.cells, second[1].cells, strict=True) if name not in names]
        )
    return CellGrid(left.source, rows, lines=[row.line for row in first])
