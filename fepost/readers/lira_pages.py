"""LIRA-SAPR's transposed "standard" tables: elements run across, and each case has a row for each force."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from fepost.errors import InputError, listing
from fepost.forces import FORCES, LABELS, MEMBRANE, ForceTable, Kind
from fepost.readers.base import Export
from fepost.readers.columns import Layout, force_table
from fepost.readers.lira_words import LAYOUTS
from fepost.tables import Grid, Table, fold, name_key
from fepost.tables.grid import CellGrid, Row
from fepost.tables.numbers import is_number
from fepost.tables.table import alternatives

_ELEMENT_TYPE = re.compile(r"\d{1,4} ?_")
_POINT = re.compile(r"(\d+)(?:\s*[-–]\s*(\w+))?")
# `1 - DEAD`, `11 - 13 SEISMIC` for mode 13 of case 11, or `1 (B1) - Basic` for a combination.
_CAPTION = re.compile(r"(\d+)\s*(?:(\([^()]{0,20}\))\s*)?[-–]\s*(?:(\d+|S\d*)(?:\s+|$))?(.*)", re.DOTALL)
_UNITS_LINE = tuple(map(fold, ("единицы измерения", "одиниці вимір", "units")))
_SYMBOLS = {name_key(name) for layout in LAYOUTS for names in layout.columns.values() for name in alternatives(names)}
_NOT_INTERNAL = {"ry", "rz", "nz", "txz"}


@dataclass
class _Case:
    """One case in one block of elements. `rows` holds the row of each force symbol."""

    points: list[tuple[int, str, str]]
    caption: re.Match[str]
    line: int
    rows: dict[str, Row] = field(default_factory=dict)


def is_transposed(grid: Grid) -> bool:
    return any(_points(row) for row in grid.head) and any(
        name_key(row.cells[0]) in _SYMBOLS for row in grid.head if row.cells
    )


def read_transposed(export: Export, grid: Grid) -> Iterator[ForceTable]:
    """The page's bars and plates. LIRA leaves zeros blank, and omits a row that is all zeros."""
    by_kind: dict[Kind, list[_Case]] = {}
    for block in _blocks(grid):
        symbols = {symbol for case in block for symbol in case.rows}
        if not symbols:
            continue
        if "tyz" in symbols:
            export.pass_over(grid, "some elements are solids, and only bars and shells can be assessed")
            continue
        plate = symbols & {"nx", "ny", "txy", "mxy", "qx"} or not block[0].points[0][2].isdecimal()
        by_kind.setdefault("shell" if plate else "bar", []).extend(block)
    for layout in LAYOUTS:
        if layout.kind in by_kind and export.wants(layout.kind):
            yield _table(export, grid, layout, by_kind[layout.kind])


def _points(row: Row) -> list[tuple[int, str, str]]:
    """The column, element and section of each label, if the row opens a block: `10_`, `127 - 1`, `127 - 2`."""
    if not row.cells or (row.cells[0] and not _ELEMENT_TYPE.fullmatch(row.cells[0])):
        return []
    labels = [(at, _POINT.fullmatch(cell)) for at, cell in enumerate(row.cells) if at and cell]
    points = [(at, label[1], label[2] or "") for at, label in labels if label and (label[2] or row.cells[0])]
    return points if len(points) == len(labels) and (row.cells[0] or len(points) > 1) else []


def _blocks(grid: Grid) -> Iterator[list[_Case]]:
    points: list[tuple[int, str, str]] = []
    block: list[_Case] = []
    for row in grid.rows():
        filled = [cell for cell in row.cells if cell]
        if not filled:
            continue
        if opened := _points(row):
            yield block
            points, block = opened, []
        elif points and len(filled) == 1 and (caption := _CAPTION.fullmatch(filled[0])):
            block.append(_Case(points, caption, row.line))
        elif (symbol := name_key(row.cells[0])) in _SYMBOLS | _NOT_INTERNAL | {"tyz"}:
            if not block or symbol in block[-1].rows:
                raise InputError(
                    grid.source, f"line {row.line}", f"no caption says which case this {row.cells[0]} is of"
                )
            if len(filled) - 1 > sum(bool(row.cells[at]) for at, _, _ in points if at < len(row.cells)):
                raise InputError(grid.source, f"line {row.line}", "the row has a value under no element")
            block[-1].rows[symbol] = row
        elif row.cells[0] and len(filled) > 1 and ((block and any(map(is_number, filled[1:]))) or "_" in row.cells[0]):
            raise InputError(grid.source, f"line {row.line}", f'the row "{listing(filled[:3])}" is not understood')
    yield block


def _table(export: Export, grid: Grid, layout: Layout, cases: list[_Case]) -> ForceTable:
    symbols = {force: [name_key(name) for name in alternatives(names)] for force, names in layout.columns.items()}
    # A title may open with a number, so a caption names a mode only where its case has several captions.
    captions = Counter(number for number, _ in {case.caption.group(1, 3) for case in cases})
    modal = frozenset(number for number, count in captions.items() if count > 1)
    cells, lines, printed = [], [], set()
    for case in cases:
        rows = {force: case.rows[key].cells for force, keys in symbols.items() for key in keys if key in case.rows}
        printed |= set(rows)
        number, _, mode, _ = case.caption.groups("")
        mode = mode if number in modal and mode.isdecimal() else ""
        for at, element, station in case.points:
            values = ["".join(rows.get(force, ())[at : at + 1]) or "0" for force in symbols]
            cells.append([element, station if layout.kind == "bar" else "", number, mode, *values])
            lines.append(case.line)
    table = Table(CellGrid(grid.source, cells, lines=lines), [*LABELS, *symbols], 0)
    table.expect_numbers(symbols)
    upright = replace(layout, columns={force: force for force in symbols}, units=_units(grid, layout.kind))
    labels = {name: table.labels(name, blank=True) for name in LABELS}
    forces = force_table(export, table, upright, **labels)
    if absent := [force for force in FORCES[layout.kind] if force not in printed and force not in export.keys.zero]:
        export.record.warn(f"{export.path.name} prints no {listing(absent)} for its {layout.kind}s: taken as zero.")
    return replace(
        forces,
        spectrum_cases=modal,
        combination_cases=frozenset(case.caption[1] for case in cases if case.caption[2]),
        case_titles={case.caption[1]: " ".join(case.caption[4].split()) for case in cases if case.caption[4]},
        assumptions=(*forces.assumptions, "An empty cell or a missing row in LIRA's standard table is taken as zero."),
    )


def _units(grid: Grid, kind: Kind) -> dict[str, str]:
    """Each force's unit, from lines such as `Единицы измерения напряжений: т/м2`."""
    units: dict[str, str] = {}
    for line in (line for row in grid.head for cell in row.cells for line in cell.splitlines()):
        what, _, unit = line.partition(":")
        if any(opening in fold(what) for opening in _UNITS_LINE):
            units |= dict.fromkeys(_measured(fold(what), kind), unit.strip())
    return units


def _measured(what: str, kind: Kind) -> tuple[str, ...]:
    def says(*stems: str) -> bool:
        return any(fold(stem) in what for stem in stems)

    moments = says("момент", "moment") and not says("бимомент", "бімомент", "bimoment")
    if says("напряж", "напруж", "stress"):
        return MEMBRANE
    if says("распредел", "розподіл", "distributed") != (kind == "shell"):
        return ()
    if moments:
        return ("Mx", "My", "Mxy", "Mz")
    return ("N", "Qz", "Qy", "Qx") if says("сил", "force", "shear") else ()
