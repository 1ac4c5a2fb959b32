"""The table of modes: their periods, damping and shares of the mass."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd

from fepost.errors import InputError, listing
from fepost.project.seismic import AXES, Axis
from fepost.tables import Table, fold, read_table
from sections.arrays import Bools, Floats

MODE = ("mode", "форма", "№ форми", "№ формы")
PERIOD = ("period", "T", "період", "период")
FREQUENCY = ("frequency", "f", "частота")
ENOUGH_MASS = 0.9

_HERTZ = {fold(unit) for unit in ("", "Hz", "Гц", "1/s", "cyc/sec")}
_MOST_DAMPING = 0.5
_WHOLE_MASS = 1.01  # Printed shares are rounded.


@dataclass(frozen=True)
class Modes:
    """m modes from the file `source`.

    Attributes:
        labels: As in the force table.
        period: (m,) in s.
        damping: (m,) as a share of critical; NaN where the file gives none.
        mass: By direction, (m,) the share of the whole mass that each mode carries, if the file gives it.
    """

    source: str
    labels: pd.Index
    period: Floats
    damping: Floats
    mass: dict[Axis, Floats]

    def pick(self, labels: Sequence[str], needed_by: str) -> Self:
        """These modes, in this order."""
        rows = self.labels.get_indexer(labels)
        if (rows < 0).any():
            lacking = listing(f'"{label}"' for label, row in zip(labels, rows, strict=True) if row < 0)
            raise InputError(self.source, "", f"no period for mode {lacking}, which {needed_by} has")
        mass = {axis: shares[rows] for axis, shares in self.mass.items()}
        return replace(self, labels=self.labels[rows], period=self.period[rows], damping=self.damping[rows], mass=mass)

    def require_damping(self, needed_by: str) -> None:
        if np.isnan(self.damping).any():
            lacking = listing(f'"{label}"' for label in self.labels[np.isnan(self.damping)])
            raise InputError(self.source, "", f"no damping for mode {lacking}: {needed_by} needs it, such as 0.05")


def read_modes(path: Path) -> Modes:
    """Reads `mode`, `period` or `frequency`, and if they are there `damping`, `mass_x`, `mass_y` and `mass_z`."""
    table = read_table(path, MODE, (*PERIOD[:1], *FREQUENCY[:1], *PERIOD[1:], *FREQUENCY[1:]))
    labels = pd.Index(table.labels(MODE).astype("str"))
    refuse(table, labels.duplicated(), MODE, labels, 'mode "{}" is given twice')
    column = PERIOD if PERIOD in table else FREQUENCY
    refuse(table, table.empty(column), column, labels, 'mode "{}" has no period')
    values = table.numbers(PERIOD, unit="s", assume="s") if column == PERIOD else frequencies(table)
    refuse(table, values <= 0, column, values, '"{:g}" is not positive')
    mass = {axis: _mass_shares(table, f"mass_{axis}") for axis in AXES if f"mass_{axis}" in table}
    return Modes(table.source, labels, values if column == PERIOD else 1 / values, damping_ratios(table, np.nan), mass)


def frequencies(table: Table) -> Floats:
    """The column of frequencies, in Hz."""
    if fold(table.unit(FREQUENCY)) not in _HERTZ:
        raise table.error(None, FREQUENCY, f'the unit "{table.unit(FREQUENCY)}" is not Hz')
    return table.numbers(FREQUENCY)


def damping_ratios(table: Table, blank: float | None = None) -> Floats:
    """The column `damping`, as shares of critical."""
    ratios = _shares(table, "damping", blank)
    cause = '"{:g}" is no damping ratio: 5 % is 0.05, or 5 under the heading "damping [%]"'
    refuse(table, (ratios <= 0) | (ratios > _MOST_DAMPING), "damping", ratios, cause)
    return ratios


def refuse(table: Table, bad: Bools, column: str | tuple[str, ...], values: Floats | pd.Index, cause: str) -> None:
    """An error at the first `bad` row, if there is one, with that row's value put into `cause`."""
    if bad.any():
        raise table.error(int(bad.argmax()), column, cause.format(values[bad.argmax()]))


def _shares(table: Table, column: str, blank: float | None) -> Floats:
    if column in table and table.unit(column) not in ("", "-"):
        return table.numbers(column, unit="%", blank=blank) / 100
    return table.numbers(column, blank=blank)


def _mass_shares(table: Table, column: str) -> Floats:
    shares = _shares(table, column, None)
    refuse(table, shares < 0, column, shares, '"{:g}" is negative')
    if shares.sum() > _WHOLE_MASS:
        cause = (
            f"the shares add up to {shares.sum():.3g} times the mass. Give each mode's own share, not a running "
            f'total, and head percentages "{column} [%]"'
        )
        raise table.error(None, column, cause)
    return shares
