"""The frame and shell forces of SAP2000 and ETABS. A frame's axes 1, 2 and 3 are our x, z and −y."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from fepost.forces import ForceTable
from fepost.readers.base import Export, Reader
from fepost.readers.columns import Layout, cases_where, find_forces, find_layout, force_table, holds_forces
from fepost.readers.csi_text import TITLE, split_tables
from fepost.tables import Grid, Table, name_key
from fepost.tables.grid import Column
from fepost.tables.labels import column_labels, combined

LAYOUTS = (
    Layout("bar", {"N": "P", "Mx": "T", "My": "M3", "Qz": "V2", "Mz": "M2", "Qy": "V3"}, reversed=("Mx", "Qz")),
    Layout(
        "shell",
        {"Nx": "F11", "Ny": "F22", "Nxy": "F12", "Mx": "M11", "My": "M22", "Mxy": "M12", "Qx": "V13", "Qy": "V23"},
        reversed=("Qx", "Qy"),
    ),
)
_CASE = ("Output Case", "Load Case/Combo", "Load")
_UNIQUE = ("Unique Name", "Frame", "Area")
_ON_A_STOREY = ("Beam", "Column", "Brace", "Shell Object", "Pier", "Spandrel")
_DISTANCE = ("Station", "Loc")
_MESHED = ("FrameElem", "AreaElem", "Shell Element", "Element")
_EXTREME = re.compile(r"(.*) (Max|Min)", re.DOTALL)
_SHELL_SIGNS = "Positive M11 and M22 of SAP2000 and ETABS are taken to stretch the −3 face (from memory, unverified)."


def _recognises(export: Export) -> bool:
    titled = any(TITLE.match(word) for grid in export.grids for word in grid.words)
    return holds_forces(export, LAYOUTS, _CASE) or (
        titled and any(find_layout(grid, LAYOUTS) for grid in _grids(export))
    )


def _grids(export: Export) -> list[Grid]:
    return [table for grid in export.grids for table in split_tables(grid)]


def _read(export: Export) -> Iterator[ForceTable]:
    members: list[tuple[Layout, Table]] = []
    cuts: list[tuple[Layout, Table]] = []
    for grid in _grids(export):
        titles = [name_key(cell) for row in grid.head[:1] for cell in row.cells[:1] if TITLE.match(cell)]
        if any("design" in title for title in titles) or not (found := find_forces(grid, LAYOUTS, _CASE)):
            continue
        layout, table = found
        if not export.wants(layout.kind) or (_UNIQUE + _ON_A_STOREY) not in table:
            continue
        (cuts if ("Pier", "Spandrel") in table and _DISTANCE not in table and layout.kind == "bar" else members).append(
            found
        )
    for _, table in cuts if members else ():
        export.pass_over(
            table.grid, "piers and spandrels sum the forces of shells; name the sheet to read them as bars"
        )
    for layout, table in members or cuts:
        yield _table(export, table.without_captions(), layout)


def _table(export: Export, table: Table, layout: Layout) -> ForceTable:
    table.require_rows()
    step, number = (
        combined(name_key, table.labels("Step Type", blank=True)),
        table.labels(("Step Number", "StepNum"), blank=True),
    )
    types = combined(name_key, table.labels("Case Type", blank=True))
    case, extreme = _cases(table.labels(_CASE), step, number)
    mode = combined(lambda step, number: number if step == "mode" else "", step, number)
    element = _elements(table)
    station = _stations(table, layout, element, combined(lambda *parts: "\n".join(parts), case, mode))
    forces = force_table(export, table, layout, element=element, station=station, case=case, mode=mode)
    spectrum = types.isin([name for name in types.categories if "respspec" in name])
    return replace(
        forces,
        spectrum_cases=cases_where(case, extreme | spectrum),
        combination_cases=cases_where(case, types == "combination"),
        mode_shape_cases=cases_where(case, (mode != "") & ~spectrum),
        assumptions=(_SHELL_SIGNS,) * (layout.kind == "shell"),
    )


def _cases(printed: pd.Categorical, step: pd.Categorical, number: pd.Categorical) -> tuple[pd.Categorical, np.ndarray]:
    """Each row's case, and whether the row is a Max or a Min, whose forces do not act together.

    A case with only a Max row, as a spectrum has, keeps its name. Others become `NAME Max`, `NAME Min`, `NAME step 2`.
    """

    def with_step(case: str, step: str, number: str) -> str:
        if step in ("max", "min"):
            return f"{case} {step.title()}"
        return f"{case} step {number}" if number and step != "mode" else case

    full = combined(with_step, printed, step, number)
    names = set(full.categories)

    def short(case: str) -> str:
        parts = _EXTREME.fullmatch(case)
        return parts[1] if parts and parts[2] == "Max" and not {parts[1], f"{parts[1]} Min"} & names else case

    return combined(short, full), full.isin([name for name in names if _EXTREME.fullmatch(name)])


def _elements(table: Table) -> pd.Categorical:
    if _UNIQUE in table:
        return table.labels(_UNIQUE)
    return combined(lambda storey, label: f"{storey}/{label}", table.labels("Story"), table.labels(_ON_A_STOREY))


def _stations(table: Table, layout: Layout, element: pd.Categorical, case: pd.Categorical) -> pd.Categorical:
    """The distance along a frame, or a shell's joint.

    Where meshed parts of one object meet, the part is added in brackets. A point load has a row on each side of it.
    """
    if layout.kind == "bar" and _DISTANCE in table:
        station = column_labels(Column(numbers=table.numbers(_DISTANCE)), len(table))
    else:
        station = table.labels(("Joint", "Location"), blank=True)
    part = table.labels(_MESHED, blank=True)
    codes = pd.DataFrame({"element": element.codes, "station": station.codes, "part": part.codes, "case": case.codes})
    shared = codes.groupby(["element", "station"])["part"].transform("nunique").to_numpy() > 1
    second = (codes.groupby(list(codes)).cumcount().to_numpy() == 1) & (layout.kind == "bar")
    return combined(
        lambda station, part, shared, second: station + f" ({part})" * shared + "+" * second,
        *(station, part, pd.Categorical(shared), pd.Categorical(second)),
    )


READER = Reader(("sap2000", "etabs", "csi", "sap"), _recognises, _read)
