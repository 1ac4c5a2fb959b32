"""The table of reinforcement areas with a row for each element, under LIRA's names."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from fepost.errors import InputError
from fepost.forces import Kind
from fepost.project.base import matching
from fepost.readers.lira_words import ELEMENT, SECTION
from fepost.record import Record
from fepost.tables import Table, conversion, find_table, fold, read_grids, read_tables
from fepost.tables.labels import filled_down
from fepost.tables.table import Names
from fepost.tables.units import measures
from sections.arrays import Floats

CORNERS = ["AU1", "AU2", "AU3", "AU4"]
FACES = ["AS1", "AS2", "AS3", "AS4"]
TRANSVERSE = ["ASW1", "ASW2"]
AREAS = [*CORNERS, *FACES, *TRANSVERSE]

_REQUIRED = (ELEMENT, (*FACES, *CORNERS))
_LIRA_GROUP = "ГР"
_LIKE_AN_AREA = re.compile(r"a(?:u|s|sw)\d+")
_RUNNING_METRE = re.compile(rf"/ ?1? ?{fold('п')}\.? ?m\.?$")


def read_areas(path: Path, sheet: str | None, kind: Kind, record: Record) -> pd.DataFrame:
    """`AREAS` by element: cm² for a bar's main steel, and else cm²/m. A row that gives no area at all is left out.

    An element with a row for each of its stations gets the least of each area.
    """
    tables = read_tables(path, *_REQUIRED, sheet=sheet)
    tables = [table for table in tables if _kind(table) == kind] or tables
    rows = pd.concat([_rows(table, kind, record) for table in tables], ignore_index=True)
    if rows["element"].is_unique:
        return rows.set_index("element")[AREAS]
    rows = rows.drop_duplicates(["element", "station", *AREAS])
    if (again := rows.duplicated(["element", "station"])).any():
        row = rows[again].iloc[0]
        first = rows["line"][rows["element"] == row["element"]].iloc[0]
        cause = f'element "{row["element"]}" is given twice with different areas, here and on line {first}'
        raise InputError(row["source"], f"line {row['line']}", cause)
    if not rows["element"].is_unique:
        record.warn(f"{path.name} gives areas station by station: each element takes the least of every area.")
    return rows.groupby("element", sort=False)[AREAS].min()


def columns(areas: pd.DataFrame, names: list[str]) -> Floats:
    """Some columns of a table of `AREAS`. Asked of pandas for each of a thousand sections, this would take seconds."""
    return areas.to_numpy()[:, [AREAS.index(name) for name in names]]


def kinds_with_areas(path: Path) -> set[Kind]:
    """The kinds of element for which the file has such a table."""
    return {_kind(table) for grid in read_grids(path) if (table := find_table(grid, *_REQUIRED))}


def _kind(table: Table) -> Kind:
    return "bar" if tuple(CORNERS) in table else "shell"


def _rows(table: Table, kind: Kind, record: Record) -> pd.DataFrame:
    table.expect_numbers(map(_column, AREAS))
    table.require_rows()
    if strange := [name for name in table.names if _LIKE_AN_AREA.fullmatch(fold(name)) and not matching(name, AREAS)]:
        raise table.error(None, strange[0], f"this is none of the areas that are read: {', '.join(AREAS)}")
    native = _LIRA_GROUP in table
    if native:  # A line of text opens each of LIRA's groups.
        table = table.select(~np.all([table.empty(_column(name)) for name in AREAS], axis=0))
    rows = pd.DataFrame({name: _areas(table, name, kind, record) for name in AREAS})
    given = rows.notna().any(axis=1).to_numpy()
    table, rows = table.select(given), rows[given].fillna(0.0)
    elements, stations = table.labels(ELEMENT, blank=native), table.labels(SECTION, blank=True)
    if native:
        elements, stations = filled_down(elements), filled_down(stations)
    rows = rows.assign(element=elements.astype("str"), station=stations.astype("str"), line=table.lines)
    if native:
        record.assume(f"Of the rows that {Path(table.source).name} has for an element, the first is used.")
        rows = rows.drop_duplicates(["element", "station"])
    return rows.assign(source=table.source)


def _column(name: str) -> Names:
    return (name, "ASW") if name == "ASW1" else name


def _areas(table: Table, name: str, kind: Kind, record: Record) -> Floats:
    """One column in LIRA's unit, with NaN for an empty cell and zero for a dash."""
    column = _column(name)
    if column not in table:
        return np.full(len(table), np.nan)
    areas = table.numbers(column, blank=np.nan, dash=0.0)
    unit = _RUNNING_METRE.sub("/m", fold(table.unit(column)))
    if not unit:
        record.assume("Areas of reinforcement with no unit in their heading are in cm² and cm²/m, as in LIRA.")
        return areas
    # LIRA's headings may leave out "per metre", and "per metre of spacing" for links.
    per_metre = (kind == "shell") + (name in TRANSVERSE)
    units = ("cm2", "cm2/m", "cm2/m2")[: per_metre + 1]
    if (wanted := next((known for known in units if measures(unit, known)), None)) is None:
        raise table.error(
            None, column, f'the unit "{table.unit(column)}" does not convert to {units[-1]}, for a {kind}'
        )
    return areas * conversion(unit, wanted)
