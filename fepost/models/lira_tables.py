"""LIRA's tables of nodes, elements and stiffness types, with Russian, Ukrainian or English headings."""

import re
from collections import defaultdict
from functools import reduce
from pathlib import Path

import numpy as np
import pandas as pd

from fepost.models.lira import CORNERS, LiraModel, Stiffness, element_table
from fepost.readers.lira_words import ELEMENT
from fepost.tables import Grid, Table, conversion, find_table, fold, read_grids
from fepost.tables.labels import filled_down
from fepost.tables.table import Names, split_heading
from sections.arrays import Ints

_NODE = ("№ узла", "№ вузла", "node", "node no")
_NODES = ("№№ узлов", "№№ вузлів", "nodes", "node nos")
_TYPE = ("Тип элем", "Тип елем", "element type", "elem type")
_STIFFNESS = ("Тип жестк", "Тип жесткости", "Тип жорстк", "Тип жорсткості", "stiffness type", "stiffness")
_NAME = ("Имя", "Ім'я", "Ім’я", "Назва", "name")
_PARAMETERS = ("Параметры", "Параметри", "parameters")

_SIZE = r"([0-9]{1,6}(?:[.,][0-9]{1,9})?)"
_BY = " ?[x×*] ?"


def _names(*words: str) -> str:
    return f"(?:{'|'.join(map(fold, words))})"


_RECTANGLE = re.compile(_names("Брус", "Rect"))
_PLATE = re.compile(_names("Пластина", "Plate"))
_ROLLED = re.compile(r"(?:двутавр|двотавр|швеллер|швелер|уголок|кутник) [0-9].{0,30}", re.IGNORECASE)
_BOX = re.compile(rf"{_names('Профиль', 'Профіль')} .{{0,40}}?(?<![0-9.,]){_SIZE}(?:{_BY}{_SIZE})?{_BY}{_SIZE}")
_PIPE = re.compile(rf"{_names('Труба')} {_SIZE}{_BY}{_SIZE}")
_SIZE_UNIT = re.compile(rf"{_names('сечения', 'перерізи', 'sections')} ?- ?\((\w+)\)")


def read_model_tables(path: Path) -> LiraModel | None:
    """The model tables on the file's sheets, or None if it has none."""
    parts = [part for grid in read_grids(path) if (part := _part(grid))]
    return reduce(LiraModel.joined, parts, LiraModel()) if parts else None


def _part(grid: Grid) -> LiraModel | None:
    if table := find_table(grid, ELEMENT, _TYPE, _STIFFNESS, _NODES):
        return LiraModel(elements=_elements(table), source=grid.source)
    if table := find_table(grid, _NODE, "X", "Y", "Z"):
        return LiraModel(nodes=_nodes(table), source=grid.source)
    if table := find_table(grid, _STIFFNESS, _NAME, _PARAMETERS):
        return LiraModel(stiffnesses=_stiffnesses(table), source=grid.source)
    return None


def _nodes(table: Table) -> pd.DataFrame:
    """X, Y and Z stand twice: as coordinates, which alone have a unit, and as restraints."""
    table.require_rows()
    columns = {}
    for axis in "xyz":
        named = (heading for heading, name in zip(table.header, table.names, strict=True) if fold(name) == axis)
        if (heading := next((heading for heading in named if split_heading(heading)[1]), None)) is None:
            raise table.error(None, axis, 'no unit is given; write it in the heading, as "[m]"')
        columns[axis] = table.numbers(heading, unit="m")
    return pd.DataFrame(columns, index=_whole(table, _NODE))


def _elements(table: Table) -> pd.DataFrame:
    table.require_rows()
    lists = pd.Series(table.labels(_NODES)).astype("str")
    if not (sound := lists.str.fullmatch(r"[0-9]{1,15}(?:[,;\s]+[0-9]{1,15})*,?")).all():
        row = int(sound.argmin())
        cause = f'"{lists[row]}" is no list of nodes; a spreadsheet may have taken it for a decimal number'
        raise table.error(row, _NODES, cause)
    corners = lists.str.extract(r"([0-9]+)" + r"[,;\s]*([0-9]+)?" * (len(CORNERS) - 1)).fillna("0")
    numbers, types, stiffness = (_whole(table, column) for column in (ELEMENT, _TYPE, _STIFFNESS))
    return element_table(table.source, numbers, types, stiffness, corners.astype(np.int64).to_numpy())


def _whole(table: Table, column: Names) -> Ints:
    values = table.numbers(column)
    if (odd := (values < 0) | (values > 1e15) | (values % 1 != 0)).any():
        raise table.error(int(odd.argmax()), column, f'"{values[odd][0]:g}" is not a whole number')
    return values.astype(np.int64)


def _stiffnesses(table: Table) -> dict[int, Stiffness]:
    """One type takes several rows, and its number may be printed on the first alone."""
    numbers = filled_down(table.labels(_STIFFNESS, blank=True))
    names: dict[int, list[str]] = defaultdict(list)
    parameters: dict[int, list[str]] = defaultdict(list)
    cells = zip(numbers, table.labels(_NAME, blank=True), table.labels(_PARAMETERS, blank=True), strict=True)
    for row, (number, name, text) in enumerate(cells):
        if not re.fullmatch("[0-9]{1,15}", number):
            raise table.error(row, _STIFFNESS, f'"{number}" is not a whole number')
        names[int(number)] += name.split()
        parameters[int(number)] += text.split()
    unit = _SIZE_UNIT.search(fold(" ".join(table.header)))
    try:
        millimetres = conversion(unit[1], "mm") if unit else None
    except ValueError as error:
        raise table.error(None, _PARAMETERS, str(error)) from None
    return {number: _stiffness(" ".join(names[number]), ",".join(parameters[number]), millimetres) for number in names}


def _stiffness(name: str, parameters: str, millimetres: float | None) -> Stiffness:
    """The sizes of a steel profile are in its name, in mm. Those of other sections are among the parameters."""
    folded = fold(name)
    if _ROLLED.fullmatch(name):
        return Stiffness(name, {"profile": name}, steel=True)
    if box := _BOX.fullmatch(folded):
        h, b, t = (_number(size or box[1]) for size in box.groups())
        caution = "the corners are taken as square, which overstates the area by a few per cent"
        return Stiffness(name, {"shape": "box", "h": h, "b": b, "t": t}, steel=True, caution=caution)
    if pipe := _PIPE.fullmatch(folded):
        return Stiffness(name, {"shape": "pipe", "d": _number(pipe[1]), "t": _number(pipe[2])}, steel=True)
    found = re.findall(rf"\b([bh]) ?= ?{_SIZE}(?![0-9e.])", fold(parameters))
    sizes = {key: _number(size) * (millimetres or 10) for key, size in found}
    caution = "" if millimetres else "the table states no unit, so its sizes were taken in cm, as LIRA prints them"
    if _RECTANGLE.match(folded) and len(sizes) == 2:
        return Stiffness(name, {"shape": "rectangle", "b": sizes["b"], "h": sizes["h"]}, caution=caution)
    if _PLATE.match(folded) and "h" in sizes:
        return Stiffness(name, {"shape": "shell", "t": sizes["h"]}, caution=caution)
    return Stiffness(f"{name} ({parameters})", steel=parameters.startswith("q="))


def _number(text: str) -> float:
    return float(text.replace(",", "."))
