"""Forces held in a mesh, as cell data named `CASE:FORCE` or `CASE:FORCE:STATION`, in our signs."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from fepost.errors import InputError, listing
from fepost.forces import FORCES, UNITS, ForceTable, Kind
from fepost.models.meshes import MeshFile, mesh_format, read_mesh_file, record_heavy_files
from fepost.project.base import matching
from fepost.readers.base import Export, Reader
from fepost.readers.columns import lacks, zero_hint
from fepost.readers.own import LAYOUTS, read_own
from fepost.tables import Table
from fepost.tables.grid import FrameGrid
from fepost.tables.table import split_heading
from fepost.tables.units import measures
from sections.arrays import Floats

_EVERY_FORCE = {*FORCES["bar"], *FORCES["shell"]}


class _Array(NamedTuple):
    """The parts of the `name` of an array of cell data."""

    name: str
    case: str
    force: str
    station: str
    unit: str


def holds_forces(file: MeshFile) -> bool:
    return any(map(_parsed, file.data))


def _read(export: Export) -> Iterator[ForceTable]:
    path = export.path
    file = read_mesh_file(path)
    record_heavy_files(path, export.record)
    arrays = [array for name in file.data if (array := _parsed(name))]
    if not arrays:
        raise InputError(path, "", f'no cell data is named like "DEAD:N" or "DEAD:N:1"; there is: {listing(file.data)}')
    if file.others:
        export.record.warn(f"{path.name} has cells that are neither bars nor shells: {listing(file.others)}.")
    if unread := [name for name in file.data if ":" in name and not name.startswith("gmsh:") and not _parsed(name)]:
        export.record.warn(f"Cell data of {path.name} that names no force, and is not read: {listing(unread)}.")
    for layout in LAYOUTS:
        blocks = [index for index, cells in enumerate(file.mesh.cells) if cells.kind == layout.kind]
        if blocks and export.wants(layout.kind):
            elements = pd.Index(np.concatenate([file.mesh.cells[index].elements for index in blocks]), dtype="str")
            data = {array: np.concatenate([file.data[array.name][index] for index in blocks]) for array in arrays}
            for rows in _frames(export, layout.kind, elements, data):
                table = read_own(export, Table(FrameGrid(str(path), rows), rows.columns, 1), layout)
                # A cell whose forces are all NaN stays among the labels, and so is listed as not assessed.
                labels = table.rows["element"].cat.set_categories(elements.unique())
                yield replace(table, rows=table.rows.assign(element=labels))


def _parsed(name: str) -> _Array | None:
    bare, unit = split_heading(name)
    parts = [part.strip() for part in bare.split(":")]
    for at in range(len(parts) - 1, max(len(parts) - 3, 0), -1):
        if force := matching(parts[at], _EVERY_FORCE):
            return _Array(name, ":".join(parts[:at]), force, "".join(parts[at + 1 :]), unit)
    return None


def _frames(export: Export, kind: Kind, elements: pd.Index, data: dict[_Array, Floats]) -> list[pd.DataFrame]:
    """Our own table of `kind`: one frame, unless the arrays differ in their units."""
    frames = defaultdict(list)
    for (case, station), chosen in _by_case_and_station(export, list(data), kind).items():
        values = np.array([data[array] for array in chosen])
        given = ~np.isnan(values).all(axis=0)
        if (bad := given & ~np.isfinite(values)).any():
            force, cell = np.argwhere(bad)[0]
            place = f'cell data "{chosen[force].name}", element {elements[cell]}'
            raise InputError(export.path, place, f'"{values[force, cell]}" is not a finite number')
        headings = tuple(f"{array.force} [{array.unit}]" if array.unit else array.force for array in chosen)
        if given.any():
            rows = pd.DataFrame(values.T[given], columns=headings)
            frames[headings].append(rows.assign(element=elements[given], case=case, station=station))
    return [pd.concat(parts, ignore_index=True) for parts in frames.values()]


def _by_case_and_station(export: Export, arrays: list[_Array], kind: Kind) -> dict[tuple[str, str], list[_Array]]:
    """The arrays of `kind`. Mx, My and Qy alone, beside a force of the other kind, belong to that."""
    other: Kind = "shell" if kind == "bar" else "bar"
    places = defaultdict(list)
    for array in arrays:
        places[array.case, array.station].append(array)
    chosen = {}
    for place, found in places.items():
        forces = {array.force for array in found}
        if forces <= set(FORCES[other]) and not forces <= set(FORCES[kind]):
            continue
        own = [array for array in found if array.force in FORCES[kind]]
        own = [array for array in own if not measures(array.unit, UNITS[other].get(array.force, ""))]
        absent = [force for force in FORCES[kind] if force not in (array.force for array in own)]
        if missing := lacks(export, kind, absent):
            name = ":".join(filter(None, (place[0], missing[0], place[1])))
            raise InputError(export.path, "", f'the cell data "{name}" of the {kind}s is missing; {zero_hint(absent)}')
        chosen[place] = sorted(own, key=lambda array: array.force)
    return chosen


READER = Reader(
    ("mesh", "meshio", "vtu", "vtk", "xdmf", "med", "gmsh"), lambda export: bool(mesh_format(export.path)), _read
)
