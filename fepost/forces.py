"""The force table: what every reader returns, in our units and signs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from fepost.errors import InputError
from sections.arrays import Ints

Kind = Literal["bar", "shell"]

UNITS: dict[Kind, dict[str, str]] = {
    "bar": {"N": "kN", "Mx": "kN*m", "My": "kN*m", "Qz": "kN", "Mz": "kN*m", "Qy": "kN"},
    "shell": {
        **dict.fromkeys(("Nx", "Ny", "Nxy"), "kN/m"),
        **dict.fromkeys(("Mx", "My", "Mxy"), "kN*m/m"),
        **dict.fromkeys(("Qx", "Qy"), "kN/m"),
    },
}
FORCES: dict[Kind, tuple[str, ...]] = {kind: tuple(units) for kind, units in UNITS.items()}
MEMBRANE = ("Nx", "Ny", "Nxy")
SHEAR: dict[Kind, tuple[str, ...]] = {"bar": ("Mx", "Qz", "Qy"), "shell": ("Qx", "Qy")}
"""The forces that bending does not need. A file may lack all of them, and is then good for bending alone."""
LABELS = ("element", "station", "case", "mode")


@dataclass(frozen=True)
class ForceTable:
    """The forces of one kind of element from one file or sheet.

    Attributes:
        kind: `bar` or `shell`.
        rows: `element`, `station`, `case` and `mode` as categoricals of text, then the kind's forces as finite floats.
            `station` and `mode` are empty text where there is none, and a summary of modes has no mode. The index is
            each row's line in the source, counted from 1.
        source: The file and, in a workbook, the sheet: the start of an error message.
        spectrum_cases: Cases that the file marks as spectrum results, whose signs mean nothing.
        membrane_stresses: Nx, Ny and Nxy are stresses in kN/m², still to be multiplied by the thickness.
        assumptions: What the reader took for granted, for the report.
        combination_cases: Cases that the file marks as combinations of others.
        mode_shape_cases: Cases that hold the forces of unscaled mode shapes, which are no loads.
        case_titles: What the file calls the cases that it numbers.
        without_shear: Elements whose `SHEAR` forces the file does not give. They stand as zeros, and confirm nothing.
    """

    kind: Kind
    rows: pd.DataFrame
    source: str
    spectrum_cases: frozenset[str] = frozenset()
    membrane_stresses: bool = False
    assumptions: tuple[str, ...] = ()
    combination_cases: frozenset[str] = frozenset()
    mode_shape_cases: frozenset[str] = frozenset()
    case_titles: Mapping[str, str] = field(default_factory=dict)
    without_shear: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        expected = [*LABELS, *FORCES[self.kind]]
        if list(self.rows.columns) != expected:
            raise InputError(self.source, "", f"a {self.kind} table needs the columns {', '.join(expected)}")
        for label in LABELS:
            if not isinstance(self.rows[label].dtype, pd.CategoricalDtype) or self.rows[label].hasnans:
                raise InputError(self.source, f'column "{label}"', "labels must be a categorical of text with no gaps")
        for force in FORCES[self.kind]:
            bad = ~np.isfinite(self.rows[force].to_numpy(dtype=float))
            if bad.any():
                row = int(bad.argmax())
                place = f'line {self.rows.index[row]}, column "{force}"'
                raise InputError(self.source, place, f'"{self.rows[force].iloc[row]}" is not a finite number')


def merge(tables: Sequence[ForceTable]) -> pd.DataFrame:
    """The rows of tables of one kind as one frame. A repeated row is kept once, and a conflicting one is an error."""
    forces = list(FORCES[tables[0].kind])
    rows = tables[0].rows
    if len(tables) > 1:
        labels = {name: union_categoricals([_as_text(table.rows[name]) for table in tables]) for name in LABELS}
        values = {name: np.concatenate([table.rows[name].to_numpy() for table in tables]) for name in forces}
        rows = pd.DataFrame(labels | values, copy=False)
    keys = row_keys(rows, LABELS)
    ordered = np.sort(keys)
    if not (ordered[1:] == ordered[:-1]).any():
        return rows
    _, firsts, inverse = np.unique(keys, return_index=True, return_inverse=True)
    twin = firsts[inverse]
    for force in forces:
        column = rows[force].to_numpy()
        differs = column != column[twin]
        if differs.any():
            row = int(differs.argmax())
            which = ", ".join(f'{name} "{rows[name].iloc[row]}"' for name in LABELS if rows[name].iloc[row])
            other = ", ".join(_origin(tables, int(twin[row])))
            cause = (
                f"{which} is given twice: {force} is {column[row]:.10g} here and {column[twin[row]]:.10g} in {other}"
            )
            raise InputError(*_origin(tables, row), cause)
    return rows.iloc[np.sort(firsts)]


def row_keys(rows: pd.DataFrame, labels: Sequence[str]) -> Ints:
    """A number for each row that is equal where all `labels` are, and sorts as their codes do."""
    keys, span = np.zeros(len(rows), dtype=np.int64), 1
    for label in labels:
        count = len(rows[label].cat.categories)
        if span * count >= 2**62:
            keys, span = np.unique(keys, return_inverse=True)[1], len(rows)
        keys *= count
        keys += rows[label].cat.codes.to_numpy()
        span *= count
    return keys


def _as_text(labels: pd.Series) -> pd.Series:
    return labels.cat.rename_categories(labels.cat.categories.astype("str"))


def _origin(tables: Sequence[ForceTable], row: int) -> tuple[str, str]:
    for table in tables:
        if row < len(table.rows):
            break
        row -= len(table.rows)
    return table.source, f"line {table.rows.index[row]}"
