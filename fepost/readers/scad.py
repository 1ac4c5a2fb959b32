"""SCAD's reports of bar and shell forces. Its signs are taken as LIRA's, which are ours."""

from dataclasses import replace

import pandas as pd

from fepost.forces import ForceTable
from fepost.readers.base import Export, Reader
from fepost.readers.cases import kept_apart
from fepost.readers.columns import Layout, case_labels, cases_where, find_forces, force_table, holds_forces, units_of
from fepost.readers.lira_words import (
    CASE,
    COMBINATION,
    ELEMENT,
    LAYOUTS,
    SECTION,
    mode_number,
    unusable,
    with_sign_note,
)
from fepost.tables import Grid, Table, fold, name_key
from fepost.tables.labels import combined
from fepost.tables.numbers import is_number

_FORM = ("Номер формы", "Номер форми", "Форма", "Mode number", "Mode")
_SUMMARIES = ("sd", "ls+sd", "")  # the first of these that a case has stands for it
_TITLES = {name_key(title) for title in ("Величины усилий", "Величини зусиль", "Values of forces")}
_FORCE_UNIT = tuple(map(name_key, ("Силы", "Сили", "Forces")))
_LENGTH_UNIT = tuple(
    map(name_key, ("Единицы длины для силовых", "Одиниці довжини для силових", "Length units for force"))
)
_NAME_SHEETS = {
    False: tuple(map(name_key, ("Имена загружений", "Імена завантажень"))),
    True: tuple(map(name_key, ("Имена комбинаций", "Імена комбінацій"))),
}
_SIGNS = "SCAD's signs are taken as LIRA's, which is not confirmed for Mz, Qy and torsion."
_DUMP = ["Элемент", "Сечение", "Загружение", "N", "Mk", "My", "Qz", "Mz", "Qy"]


def _recognises(export: Export) -> bool:
    titled = any(_title(grid) in _TITLES or _setting(grid, _LENGTH_UNIT) for grid in export.grids)
    return titled or holds_forces(export, LAYOUTS, ELEMENT, ("sX", *_FORM[:2]))


def _read(export: Export) -> list[ForceTable]:
    tables = []
    for grid in export.grids:
        if cause := unusable(grid):
            export.pass_over(grid, cause)
        elif (found := find_forces(grid, LAYOUTS, ELEMENT) or _dump(grid)) and export.wants(found[0].kind):
            tables.append(_table(export, found[1].without_captions(), found[0]))
    return [with_sign_note(export, table, "SCAD") for table in kept_apart(tables)]


def _dump(grid: Grid) -> tuple[Layout, Table] | None:
    """Bar forces with no header: element, section, case and the six forces in SCAD's order."""
    first = grid.first_cells
    if not grid.separator or len(first) != len(_DUMP) or not all(map(is_number, first)):
        return None
    table = Table(grid, _DUMP, 0)
    table.expect_numbers(_DUMP[3:])
    return LAYOUTS[0], table


def _table(export: Export, table: Table, layout: Layout) -> ForceTable:
    table.require_rows()
    force, length = _setting(table.grid, _FORCE_UNIT), _setting(table.grid, _LENGTH_UNIT)
    if force and (length := length or export.keys.length_unit or ""):
        layout = replace(layout, units=units_of(layout.kind, force, length, stresses=True))
    combinations = COMBINATION in table
    printed, form = case_labels(export, table, COMBINATION if combinations else CASE), table.labels(_FORM, blank=True)
    case, mode = _cases(export, printed, form), combined(mode_number, form)
    labels = {"element": table.labels(ELEMENT), "station": table.labels(SECTION, blank=True)}
    forces = force_table(export, table, layout, case=case, mode=mode, **labels)
    return replace(
        forces,
        spectrum_cases=cases_where(case, combined(fold, form).isin(_SUMMARIES[:2]) | (mode != "")),
        combination_cases=frozenset(case.categories if combinations else ()),
        case_titles=_case_titles(export, _NAME_SHEETS[combinations]),
        assumptions=(*forces.assumptions, _SIGNS),
    )


def _cases(export: Export, printed: pd.Categorical, form: pd.Categorical) -> pd.Categorical:
    """A dynamic case keeps its number for its modes and its summary. Its other rows become cases such as `3 LS+SD`."""
    pairs = pd.DataFrame({"case": printed, "form": combined(name_key, form)}).drop_duplicates()
    present = set(zip(pairs["case"], pairs["form"], strict=True))

    def name(case: str, form: str) -> str:
        summary = next((summary for summary in _SUMMARIES if (case, summary) in present), None)
        if summary == "ls+sd":
            export.record.warn(f"Case {case} of {export.path.name} is SCAD's row LS+SD, which may hold a static part.")
        return case if mode_number(form) or name_key(form) == summary else f"{case} {form or 'static'}"

    return combined(name, printed, form)


def _title(grid: Grid) -> str:
    return name_key(next(filter(None, grid.first_cells), ""))


def _setting(grid: Grid, openings: tuple[str, ...]) -> str:
    """The value in a line of the preamble, such as `- Силы: Т`."""
    for row in grid.head:
        what, _, value = " ".join(filter(None, row.cells)).partition(":")
        if value and name_key(what).startswith(openings):
            return value.strip()
    return ""


def _case_titles(export: Export, titles: tuple[str, ...]) -> dict[str, str]:
    rows = (row.cells for grid in export.grids if _title(grid) in titles for row in grid.rows())
    return {cells[0]: cells[1] for cells in rows if len(cells) > 1 and cells[0].isdecimal()}


READER = Reader(("scad", "scad++"), _recognises, _read)
