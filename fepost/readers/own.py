"""Our own force table, and any other table that a column map describes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from fepost.errors import InputError
from fepost.forces import FORCES, LABELS, ForceTable
from fepost.readers.base import Export, Reader
from fepost.readers.columns import Layout, case_labels, cases_where, find_forces, force_table, holds_forces
from fepost.tables import Grid, Table, find_table, name_key
from fepost.tables.labels import combined, filled_down
from fepost.tables.numbers import is_number
from fepost.tables.table import missing_columns, split_heading

LAYOUTS = tuple(Layout(kind, {force: force for force in forces}) for kind, forces in FORCES.items())
CASE_TYPE = "case_type"
CASE_TYPES = {"spectrum": "spectrum_cases", "mode-shapes": "mode_shape_cases"}
"""What the optional column `case_type` may say, and the field of a `ForceTable` that holds those cases."""


def _recognises(export: Export) -> bool:
    return holds_forces(export, LAYOUTS, "element") or bool(_axial_tables(export))


def _axial_tables(export: Export) -> list[tuple[Layout, Table]]:
    """Tables with too few forces to be known by them, as a truss has."""
    found = (
        (layout, find_table(grid, "element", FORCES[layout.kind][0])) for grid in export.grids for layout in LAYOUTS
    )
    return [(layout, table) for layout, table in found if table]


def _read(export: Export) -> Iterator[ForceTable]:
    if export.keys.columns:
        yield from _read_mapped(export)
        return
    found = [found for grid in export.grids if (found := find_forces(grid, LAYOUTS, "element"))] or _axial_tables(
        export
    )
    if not found:
        raise missing_columns(export.path, export.grids, ["element", "case", ("N", "Nx")])
    for layout, table in found:
        if "N" in table and "Nx" in table:
            raise table.error(None, "", "the header has both N and Nx: give bars and shells in separate tables")
        if export.wants(layout.kind):
            yield read_own(export, table, layout)


def read_own(export: Export, table: Table, layout: Layout) -> ForceTable:
    """A table under our own headings."""
    table.require_rows()
    case = case_labels(export, table, "case")
    labels = {"station": table.labels("station", blank=True), "mode": table.labels("mode", blank=True)}
    labels["station"] = _with_points(labels["station"])
    forces = force_table(export, table, layout, element=table.labels("element"), case=case, **labels)
    if CASE_TYPE not in table:
        return forces
    types = combined(name_key, table.labels(CASE_TYPE, blank=True))
    marked = {field: cases_where(case, types == name_key(name)) for name, field in CASE_TYPES.items()}
    return replace(forces, **marked)  # type: ignore[arg-type]


def _with_points(stations: pd.Categorical) -> pd.Categorical:
    """Stations that are distances, spelt alike whichever decimal mark the file has."""
    if not stations.categories.str.contains(",").any():
        return stations
    return combined(lambda station: station.replace(",", ".") if is_number(station) else station, stations)


def _read_mapped(export: Export) -> Iterator[ForceTable]:
    keys = export.keys
    shells = keys.kind == "shells" or any(force not in FORCES["bar"] for force in keys.columns if force not in LABELS)
    kind = LAYOUTS[shells].kind
    names = {name: keys.columns.get(name, name) for name in (*LABELS, *FORCES[kind])}
    if strays := [name for name in keys.columns if name not in names]:
        raise InputError(export.path, "columns", f"{strays[0]} is a force of bars, but the map is of shells")
    positions = {name: at for name, at in keys.columns.items() if isinstance(at, int)}
    if positions and len(positions) < len(keys.columns):
        raise InputError(export.path, "columns", "give all the columns by heading or all by position")
    headings = {name: f"column {at}" if isinstance(at, int) else split_heading(at)[0] for name, at in names.items()}
    layout = Layout(kind, {force: headings[force] for force in FORCES[kind]})
    required = list(dict.fromkeys(headings[name] for name in ("element", *keys.columns)))
    found = [_by_position(grid, positions) if positions else find_table(grid, *required) for grid in export.grids]
    tables = [table for table in found if table is not None]
    if not tables:
        raise missing_columns(export.path, export.grids, required)
    note = f"{export.path.name} is read through a column map, and its signs are taken as ours unless reversed there."
    for table in tables:
        table.expect_numbers(layout.columns.values())
        table.require_rows()
        forces = force_table(export, table, layout, **_mapped_labels(export, table, headings, len(tables) > 1))
        yield replace(forces, assumptions=(note,))


def _by_position(grid: Grid, positions: dict[str, int]) -> Table | None:
    """The table that starts at the first row with a number in a force's column."""
    forces = [at - 1 for name, at in positions.items() if name not in LABELS]
    for index, row in enumerate(grid.head):
        if any(at < len(row.cells) and is_number(row.cells[at]) for at in forces):
            above = grid.head[index - 1].cells if index else []
            width = max(len(row.cells), *positions.values())
            units = [split_heading(heading)[1] for heading in above] + [""] * width
            return Table(grid, [f"column {at + 1}" + f" [{units[at]}]" * bool(units[at]) for at in range(width)], index)
    return None


def _mapped_labels(export: Export, table: Table, headings: dict[str, str], sheets: bool) -> dict[str, pd.Categorical]:
    """Labels that share a column, as in `Bar/Node/Case`, stand between its slashes in our order."""
    keys, labels = export.keys, {}
    for name in LABELS:
        optional = name in ("station", "mode")
        if name == "case" and headings[name] not in table and sheets and keys.case is None:
            labels[name] = pd.Categorical.from_codes(np.zeros(len(table), dtype=np.int8), [table.grid.sheet])
            continue
        read = case_labels(export, table, headings[name], keys.fill_down) if name == "case" else None
        column = table.labels(headings[name], blank=optional or keys.fill_down) if read is None else read
        column = filled_down(column) if keys.fill_down and not optional else column
        if len(sharing := [other for other in LABELS if headings[other] == headings[name]]) > 1:
            column = _part(column, sharing.index(name), len(sharing))
        if not optional and "" in column.categories:
            raise table.error(int((column == "").argmax()), headings[name], f"the row has no {name}")
        labels[name] = _with_points(column) if name == "station" else column
    return labels


def _part(labels: pd.Categorical, index: int, count: int) -> pd.Categorical:
    return combined(lambda label: [*label.split("/", count - 1), *[""] * count][index].strip(), labels)


READER = Reader(("fepost",), _recognises, _read)
