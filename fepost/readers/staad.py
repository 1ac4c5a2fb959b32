"""STAAD.Pro's beam end forces, from the table or from the .anl listing. Its local y and z are ours."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from fepost.errors import InputError
from fepost.forces import ForceTable
from fepost.readers.base import Export, Reader
from fepost.readers.columns import Layout, find_forces, force_table, holds_forces
from fepost.readers.ends import FAR, START, internal_forces
from fepost.tables import Grid, Table, limits
from fepost.tables.delimited import TextGrid
from fepost.tables.grid import CellGrid
from fepost.tables.labels import categorical, filled_down
from fepost.tables.numbers import is_number

_LAYOUT = Layout("bar", {"N": "Fx", "Mx": "Mx", "My": "My", "Qz": "Fz", "Mz": "Mz", "Qy": "Fy"})
_BEAM, _CASE, _NODE = ("Beam", "Member"), "L/C", "Node"
_LISTED_UNITS = re.compile(r"ALL UNITS ARE -- +(\w+) +(\w+) *(\( *GLOBAL)?")
_LISTED_NAMES = {"METE": "m", "MMS": "mm", "POUN": "lbf", "NEWT": "N", "MNS": "MN", "KNS": "kN", "DNS": "daN"}
_LISTING_END = re.compile(r"END OF LATEST ANALYSIS RESULT|^\s*\d+\. +[A-Z]")
_NOTE = "STAAD's forces are taken to be in local axes, with each beam's start node listed first."


def _recognises(export: Export) -> bool:
    return holds_forces(export, [_LAYOUT], _CASE, _BEAM) or any(map(_is_listing, export.grids))


def _is_listing(grid: Grid) -> bool:
    marks = ("STAAD", "MEMBER END FORCES")
    return isinstance(grid, TextGrid) and any(mark in " ".join(row.cells) for row in grid.head for mark in marks)


def _read(export: Export) -> Iterator[ForceTable]:
    for grid in export.grids if export.wants("bar") else ():
        if found := find_forces(grid, [_LAYOUT], _BEAM, _CASE, _NODE):
            yield _table(export, found[1].without_captions())
        elif isinstance(grid, TextGrid):
            yield from (_table(export, table) for table in _listed(grid))


def _table(export: Export, table: Table) -> ForceTable:
    table.require_rows()
    beam, case = (filled_down(table.labels(names, blank=True)) for names in (_BEAM, _CASE))
    for names, labels in ((_BEAM, beam), (_CASE, case)):
        if labels[0] == "":
            raise table.error(0, names, "the cell is empty")
    _check_pairs(table, beam, case, table.labels(_NODE))
    station = categorical(np.arange(len(table)) % 2, [START, FAR])
    actions = force_table(export, table, _LAYOUT, element=beam, station=station, case=case)
    return replace(internal_forces(actions), assumptions=(_NOTE,))


def _check_pairs(table: Table, beam: pd.Categorical, case: pd.Categorical, node: pd.Categorical) -> None:
    """The order of the rows is all that tells the two ends apart, and their signs differ."""
    rows = np.arange(len(table))
    mate = np.minimum(rows ^ 1, len(table) - 1)
    bad = (beam.codes != beam.codes[mate]) | (case.codes != case.codes[mate]) | (node.codes == node.codes[mate])
    starts = pd.Series(node.codes[::2])
    bad[::2] |= (starts != starts.groupby(beam.codes[::2]).transform("first")).to_numpy()
    if bad.any():
        row = int(bad.argmax())
        cause = f'beam "{beam[row]}" needs two rows for case "{case[row]}", its start node and then its end node'
        raise table.error(row, "", f'{cause}; export the tab "All" of Beam End Forces, and do not sort it')


def _listed(grid: TextGrid) -> Iterator[Table]:
    """The MEMBER END FORCES of a listing, one table for each set of units. Page headers break them up."""
    limits.check(grid.source, "bytes", grid.path.stat().st_size, limits.TEXT_BYTES)
    found: dict[tuple[str, ...], dict[int, list[str]]] = {}
    inside, rows = False, None
    for number, words in enumerate(map(str.split, grid.lines()), 1):
        line = " ".join(words)
        if "MEMBER END FORCES" in line:
            inside = True
        elif _LISTING_END.search(line):
            inside, rows = False, None
        elif inside and (stated := _LISTED_UNITS.search(line)):
            if stated[3]:
                raise InputError(
                    grid.source, f"line {number}", "the forces are in global axes; print them in local axes"
                )
            rows = found.setdefault(tuple(_LISTED_NAMES.get(unit, unit) for unit in stated.groups()[:2]), {})
        elif inside and len(words) > 1 and words[0].isdecimal() and any(map(is_number, words[1:])):
            if rows is None:
                raise InputError(grid.source, f"line {number}", 'no line "ALL UNITS ARE" stands above the forces')
            if not 7 <= len(words) <= 9 or "." in words[-7]:
                raise InputError(grid.source, f"line {number}", "the row does not have a joint and six forces")
            rows[number] = [""] * (9 - len(words)) + words
    for (force, length), rows in found.items():
        header = [*(f"F{axis} [{force}]" for axis in "xyz"), *(f"M{axis} [{force}*{length}]" for axis in "xyz")]
        yield Table(CellGrid(grid.source, list(rows.values()), lines=list(rows)), ["Beam", _CASE, _NODE, *header], 0)


READER = Reader(("staad", "staad.pro"), _recognises, _read)
