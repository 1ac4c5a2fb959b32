"""Acceleration response spectra, in g: that of DBN V.1.1-12:2014, and any table."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
import pandas as pd

from fepost.errors import InputError
from fepost.project.seismic import AXES, Axis, SoilCategory, SpectrumKeys
from fepost.record import Record
from fepost.seismic.modes import FREQUENCY, PERIOD, Modes, damping_ratios, frequencies, refuse
from fepost.tables import Table, read_table
from sections.arrays import Floats

RIGID_PERIOD = 1 / 33  # s. At shorter periods a structure moves with the ground.

# Tc in s, and c and p of β = c/T^p beyond it.
_FALLING_BRANCH = {"I": (0.4, 1.35, 2 / 3), "II": (0.6, 1.8, 2 / 3), "III": (1.2, 3.0, 1.0)}
_EVERY_WAY = ("sa", "acceleration")
_COLUMNS: dict[Axis, tuple[str, ...]] = {
    axis: (axis, f"sa_{axis}", "vertical" if axis == "z" else "horizontal", *_EVERY_WAY) for axis in AXES
}
_ROUNDING = 1e-9


class Spectrum(Protocol):
    def at(self, modes: Modes, axis: Axis) -> Floats:
        """(m,) Sa at each mode's period and damping."""

    def zero_period(self, axis: Axis) -> float:
        """The acceleration of what is rigid; NaN if the spectrum stops short of it."""

    @property
    def axes(self) -> tuple[Axis, ...]:
        """The directions that it covers."""


def beta(period: Floats, soil: SoilCategory) -> Floats:
    """The dynamic factor β of DBN V.1.1-12:2014 at periods in s, for 5 % damping. It stays between 0.8 and 2.5."""
    corner, c, p = _FALLING_BRANCH[soil]
    return np.where(period <= corner, 1 + 15 * period, c / np.maximum(period, corner) ** p).clip(0.8, 2.5)


@dataclass(frozen=True)
class DbnSpectrum:
    """Sa = k1·k2·k3·a0·k_gr·β, with the `amplitude` standing for all but β. `vertical` multiplies it along z."""

    soil: SoilCategory
    amplitude: float
    vertical: float
    axes = AXES

    def at(self, modes: Modes, axis: Axis) -> Floats:
        return self.zero_period(axis) * beta(modes.period, self.soil)

    def zero_period(self, axis: Axis) -> float:
        return self.amplitude * (self.vertical if axis == "z" else 1.0)


@dataclass(frozen=True)
class _Curve:
    """Sa by direction over a rising `abscissa`, at one `damping`, which is NaN if the table gives none."""

    abscissa: Floats
    sa: dict[Axis, Floats]
    damping: float


@dataclass(frozen=True)
class TabulatedSpectrum:
    """Curves in order of damping, over periods or, `by_frequency`, over frequencies. It is never extrapolated."""

    source: str
    curves: tuple[_Curve, ...]
    by_frequency: bool
    logarithmic: bool

    @property
    def axes(self) -> tuple[Axis, ...]:
        return tuple(self.curves[0].sa)

    def at(self, modes: Modes, axis: Axis) -> Floats:
        self._require(axis)
        values = np.array([self._on_curve(curve, modes, axis) for curve in self.curves])
        damping = np.array([curve.damping for curve in self.curves])
        if np.isnan(damping[0]):
            return values[0]
        modes.require_damping(self.source)
        if (mode := _outside(modes.damping, damping)) is not None:
            cause = f"its damping, {modes.damping[mode]:g}, is outside the spectrum's {damping[0]:g} to {damping[-1]:g}"
            raise InputError(self.source, f'mode "{modes.labels[mode]}"', cause)
        pairs = zip(np.log(modes.damping), values.T, strict=True)
        return np.array([np.interp(ratio, np.log(damping), sa) for ratio, sa in pairs])

    def zero_period(self, axis: Axis) -> float:
        self._require(axis)
        curve, end = self.curves[0], -1 if self.by_frequency else 0
        shortest = 1 / curve.abscissa[end] if self.by_frequency else curve.abscissa[end]
        return float(curve.sa[axis][end]) if shortest <= RIGID_PERIOD else np.nan

    def _require(self, axis: Axis) -> None:
        if axis not in self.axes:
            raise InputError(self.source, "", f'no column "{axis} [g]": the spectrum is needed along {axis}')

    def _on_curve(self, curve: _Curve, modes: Modes, axis: Axis) -> Floats:
        x, known, sa = 1 / modes.period if self.by_frequency else modes.period, curve.abscissa, curve.sa[axis]
        if (mode := _outside(x, known)) is not None:
            span = f"{known[0]:g} to {known[-1]:g} {'Hz' if self.by_frequency else 's'}"
            period = modes.period[mode]
            cause = (
                f"its period, {period:g} s ({1 / period:.4g} Hz), is outside the spectrum's {span}; extend the table"
            )
            raise InputError(self.source, f'mode "{modes.labels[mode]}"', cause)
        linear = np.interp(x, known, sa)
        if not self.logarithmic:
            return linear
        known, sa = known[known > 0], sa[known > 0]
        return np.where(x < known[0], linear, np.exp(np.interp(np.log(x), np.log(known), np.log(sa))))


def make_spectrum(keys: SpectrumKeys, record: Record, place: str) -> Spectrum:
    """The spectrum that `keys`, which stand at `place`, describe."""
    if keys.soil is not None and keys.a0 is not None:
        return DbnSpectrum(keys.soil, keys.k1 * keys.k2 * keys.k3 * keys.a0 * keys.k_gr, keys.vertical)
    accelerations = tuple(dict.fromkeys((*_EVERY_WAY[:1], *(name for names in _COLUMNS.values() for name in names))))
    table = read_table(record.file(str(keys.file), place), PERIOD + FREQUENCY, accelerations, sheet=keys.sheet)
    return TabulatedSpectrum(
        table.source, _curves(table, keys.scale), PERIOD not in table, keys.interpolation != "linear"
    )


def ordinates(spectrum: Spectrum, modes: Modes | None) -> pd.DataFrame:
    """Sa in each direction at `modes` or, without them, every 0.01 s up to 4 s."""
    period = np.arange(401) / 100
    at = modes or Modes("", pd.Index(period), period, np.full(len(period), np.nan), {})
    labels = {} if modes is None else {"mode": modes.labels}
    sa = {f"{axis} [g]": spectrum.at(at, axis) for axis in spectrum.axes}
    return pd.DataFrame({**labels, "period [s]": at.period, **sa})


def _curves(table: Table, scale: float) -> tuple[_Curve, ...]:
    column = PERIOD if PERIOD in table else FREQUENCY
    abscissa = table.numbers(PERIOD, unit="s", assume="s") if column == PERIOD else frequencies(table)
    refuse(table, abscissa < 0, column, abscissa, '"{:g}" is negative')
    sa = {axis: table.numbers(names, unit="g") for axis, names in _COLUMNS.items() if names in table}
    for axis, values in sa.items():
        refuse(table, values <= 0, _COLUMNS[axis], values, '"{:g}" is not positive')
    damping = damping_ratios(table) if "damping" in table else np.full(len(table), np.nan)
    ratios, family = np.unique(damping, return_inverse=True)
    curves = []
    for number, ratio in enumerate(ratios):
        rows = np.flatnonzero(family == number)
        rows = rows[np.argsort(abscissa[rows], kind="stable")]
        repeated = np.isin(np.arange(len(table)), rows[1:][np.diff(abscissa[rows]) == 0])
        refuse(table, repeated, column, abscissa, '"{:g}" is given twice')
        if len(rows) < 2:
            raise table.error(int(rows[0]), column, "a spectrum needs two points or more")
        curves.append(_Curve(abscissa[rows], {axis: scale * values[rows] for axis, values in sa.items()}, ratio))
    return tuple(curves)


def _outside(values: Floats, known: Floats) -> int | None:
    """The first of `values` beyond the ends of `known`."""
    beyond = (values < known[0] * (1 - _ROUNDING)) | (values > known[-1] * (1 + _ROUNDING))
    return int(beyond.argmax()) if beyond.any() else None
