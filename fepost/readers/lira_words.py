"""The headings and symbols of LIRA-SAPR's force tables in its three languages, most of which SCAD shares."""

import re
from dataclasses import replace

from fepost.forces import ForceTable
from fepost.readers.base import Export
from fepost.readers.columns import Layout, find_layout
from fepost.tables import Grid, fold, name_key
from fepost.tables.numbers import is_number
from fepost.tables.table import split_heading


def _numbered(words: str) -> tuple[str, ...]:
    forms = ("№ {}", "{}", "{} №", "N {}", "# {}", "{} #", "Номер {}", "{} number", "№ of {}")
    return tuple(form.format(word) for word in words.split() for form in forms)


ELEMENT = _numbered("элем элемент элемента эл КЭ елем елемент елемента елементу ел СЕ elem element FE")
SECTION = _numbered(
    "сечен сечение сечения сеч перер переріз перерізу перет перетин перетину section sect sec cross-section station"
)
CASE = _numbered("загруж загружение загружения загр завант завантаж завантаження load-case loading load LC case")
COMBINATION = _numbered("РСН DCL комбинация комбинации комбінація комбінації combination")
COMPONENT = ("Составл", "Составляющая", "Складова", "Склад", "Складов", "Component", "Comp", "Форма", "mode")

LAYOUTS = (
    Layout(
        "bar", {"N": "N", "Mx": ("Mk", "Mx", "Mкр"), "My": "My", "Qz": "Qz", "Mz": "Mz", "Qy": "Qy"}, dash_is_zero=True
    ),
    Layout(
        "shell",
        {
            "Nx": ("Nx", "sX"),
            "Ny": ("Ny", "sY"),
            "Nxy": ("Txy", "Nxy"),
            "Mx": "Mx",
            "My": "My",
            "Mxy": "Mxy",
            "Qx": "Qx",
            "Qy": "Qy",
        },
        stresses=True,
        dash_is_zero=True,
    ),
)

_MODE = re.compile(r"(?:[mf] ?|ф\D*|mode ?)?(\d+)")
_DESIGN_HEADINGS = set(map(name_key, ("Критерий", "Критерій", "Criterion", "Крит", "№№ загруж", "№№ завант")))
_DESIGN_TITLES = {
    name_key(title)
    for title in ("Таблица РСУ", "Таблиця РСЗ", "DCF table", "РСУ", "РСЗ", "DCF", "Расчетные сочетания усилий")
}
_DESIGN_REPORT = {name_key("ЭЛМ"), name_key("НС")}
_SOLID = ({"sz", "txz", "tyz"}, {"nz", "txz", "tyz"})
_DESIGN_COMBINATIONS = (
    "this is a table of design combinations (РСУ, РСЗ, DCF), whose rows cannot be split into seismic and non-seismic "
    "parts. Export the table of forces by load case (по загружениям) or by combination (РСН) instead"
)


def mode_number(label: str) -> str:
    """The mode in `3`, `M3` or `Форма 3`. Empty for a summary's label, and for none."""
    return number[1] if (number := _MODE.fullmatch(fold(label))) else ""


def unusable(grid: Grid) -> str:
    """Why this table cannot be used, if it holds design combinations or the stresses of solids. Else empty."""
    # The plain-text РСУ has bars and spaces between its headings.
    words = grid.words.union(*(word.replace("|", " ").split() for word in grid.words if "ЭЛМ" in word))
    keys = {name_key(split_heading(word)[0]) for word in words}
    titles = {name_key("".join(row.cells)) for row in grid.head if not any(map(is_number, row.cells))}
    if titles & _DESIGN_TITLES or keys >= _DESIGN_REPORT or (keys & _DESIGN_HEADINGS and find_layout(grid, LAYOUTS)):
        return _DESIGN_COMBINATIONS
    if "mx" not in keys and any(symbols <= keys for symbols in _SOLID):
        return "the table holds the stresses of solid elements, and only bars and shells can be assessed"
    return ""


def with_sign_note(export: Export, table: ForceTable, program: str) -> ForceTable:
    """`table`, stating what is assumed of a plate's twisting moment unless the keys settle it."""
    if table.kind == "bar" or "Mxy" in export.keys.signs:
        return table
    note = (
        f"{program}'s sign of Mxy is not established and is taken as ours, Mxy = −∫τxy z dz; "
        "signs = { Mxy = -1 } in [[forces]] reverses it."
    )
    return replace(table, assumptions=(*table.assumptions, note))
