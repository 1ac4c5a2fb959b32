"""LIRA-SAPR's tables of bar and plate forces, by load case or by combination (РСН). Our signs are LIRA's."""

import re
from dataclasses import replace

import numpy as np

from fepost.errors import listing
from fepost.forces import ForceTable
from fepost.readers import lira_pages
from fepost.readers.base import Export, Reader
from fepost.readers.cases import kept_apart
from fepost.readers.columns import Layout, case_labels, cases_where, find_forces, find_layout, force_table, holds_forces
from fepost.readers.lira_words import (
    CASE,
    COMBINATION,
    COMPONENT,
    ELEMENT,
    LAYOUTS,
    SECTION,
    mode_number,
    unusable,
    with_sign_note,
)
from fepost.tables import Table
from fepost.tables.labels import combined

_CASE_AND_MODE = re.compile(r"(\d+) +- +(\d+|S\d*)")
_WORD = re.compile(r"[^\W\d]{3}")


def _recognises(export: Export) -> bool:
    if holds_forces(export, LAYOUTS, ELEMENT, ("Mk", "Txy")):
        return True
    if holds_forces(export, LAYOUTS, "element", "case"):
        return False
    named = holds_forces(export, LAYOUTS, ELEMENT, CASE + COMBINATION)
    return named or any(unusable(grid) or lira_pages.is_transposed(grid) for grid in export.grids)


def _read(export: Export) -> list[ForceTable]:
    tables: list[ForceTable] = []
    for grid in export.grids:
        if lira_pages.is_transposed(grid) and not find_layout(grid, LAYOUTS):
            tables += lira_pages.read_transposed(export, grid)
        elif cause := unusable(grid):
            export.pass_over(grid, cause)
        elif (found := find_forces(grid, LAYOUTS, ELEMENT)) and export.wants(found[0].kind):
            tables.append(_table(export, _without_titles(found[1].without_captions(), found[0]), found[0]))
    return [with_sign_note(export, table, "LIRA") for table in kept_apart(tables)]


def _without_titles(table: Table, layout: Layout) -> Table:
    """In a CSV file, a title of a few cells opens each case. It has words in place of an element, and no forces."""
    bare = sum(~table.empty(names) for names in (*layout.columns.values(), CASE + COMBINATION)) <= 1
    if not np.any(bare):
        return table
    first = table.labels(ELEMENT, blank=True)
    return table.select(~(bare & first.isin(list(filter(_WORD.search, first.categories)))))


def _table(export: Export, table: Table, layout: Layout) -> ForceTable:
    table.require_rows()
    combinations = COMBINATION in table
    cell = case_labels(export, table, COMBINATION if combinations else CASE)
    component = combined(_component, cell, table.labels(COMPONENT, blank=True))
    case = combined(lambda cell: parts[1] if (parts := _CASE_AND_MODE.fullmatch(cell)) else cell, cell)
    mode = combined(mode_number, component)
    labels = {"element": table.labels(ELEMENT), "station": table.labels(SECTION, blank=True)}
    # Where no unit is printed, the symbol tells: Txy is a stress, and Nxy a force.
    forces = force_table(export, table, replace(layout, stresses="Nxy" not in table), case=case, mode=mode, **labels)
    summaries = [label for label in component.categories if label and not mode_number(label)]
    note = f"Rows of {export.path.name} with the component {listing(summaries)} are taken as the modes' summary."
    return replace(
        forces,
        spectrum_cases=cases_where(case, (mode != "") | component.isin(summaries)),
        combination_cases=frozenset(case.categories if combinations else ()),
        assumptions=forces.assumptions + (note,) * bool(summaries),
    )


def _component(case: str, component: str) -> str:
    """`11 - 13` is mode 13 of case 11."""
    return parts[2] if (parts := _CASE_AND_MODE.fullmatch(case)) else component


READER = Reader(("lira", "lira-sapr", "lira-fem", "лира", "ліра", "лира-сапр", "ліра-сапр"), _recognises, _read)
