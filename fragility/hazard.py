"""A hazard curve: how often each acceleration is exceeded."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from fragility.arrays import Floats

# A power law is cut off here, g: so far out that no frequency changes in its first ten digits.
_POWER_LAW_RANGE = (1e-7, 1e5)


@dataclass(frozen=True, init=False)
class Hazard:
    """Annual frequencies of exceedance, joined by straight lines in log-log axes.

    Attributes:
        levels: Accelerations, g, positive and increasing.
        frequencies: H at each level, per year, positive and never rising.
    """

    levels: Floats
    frequencies: Floats

    def __init__(self, levels: ArrayLike, frequencies: ArrayLike) -> None:
        a, h = np.asarray(levels, dtype=float), np.asarray(frequencies, dtype=float)
        if a.ndim != 1 or a.shape != h.shape or len(a) < 2:
            raise ValueError("a hazard curve needs two or more levels, each with its frequency")
        if not (np.isfinite(a).all() and a[0] > 0 and (np.diff(np.log(a)) > 0).all()):
            raise ValueError("the levels of a hazard curve must be positive and increasing")
        if not (np.isfinite(h).all() and h[-1] > 0 and (np.diff(h) <= 0).all()):
            raise ValueError("the frequencies of a hazard curve must be positive and finite, and must not rise")
        object.__setattr__(self, "levels", a)
        object.__setattr__(self, "frequencies", h)

    @classmethod
    def power_law(cls, acceleration: float, frequency: float, slope: float) -> Self:
        """H(a) = frequency·(a/acceleration)^(−slope)."""
        levels = np.array(_POWER_LAW_RANGE)
        return cls(levels, frequency * (levels / acceleration) ** -slope)

    @property
    def is_power_law(self) -> bool:
        """Whether the curve has no ends of its own."""
        return tuple(self.levels) == _POWER_LAW_RANGE

    @property
    def slopes(self) -> Floats:
        """k = −d ln H / d ln a of each segment."""
        return -np.diff(np.log(self.frequencies)) / np.diff(np.log(self.levels))

    @property
    def occurrences(self) -> Floats:
        """The annual frequency of earthquakes in each segment, and last of those above the last level."""
        return -np.diff(self.frequencies, append=0.0)

    def frequency_at(self, acceleration: ArrayLike) -> Floats:
        """H(a). Outside the levels it keeps the value at the nearer end."""
        return np.exp(np.interp(np.log(acceleration), np.log(self.levels), np.log(self.frequencies)))

    def split(self, accelerations: ArrayLike) -> "Hazard":
        """The same curve with further levels. Those outside it, or too near another to tell apart, are not added."""
        new = np.unique(accelerations)
        new = new[(new > self.levels[0]) & (new < self.levels[-1])]
        new = new[np.diff(np.log(new), prepend=-np.inf) > 1e-12]
        after = np.searchsorted(self.levels, new)
        apart = np.minimum(self.levels[after] / new, new / self.levels[after - 1]) > 1 + 1e-12
        new, after = new[apart], after[apart]
        between = np.clip(self.frequency_at(new), self.frequencies[after], self.frequencies[after - 1])
        frequencies = np.minimum.accumulate(np.insert(self.frequencies, after, between))
        return Hazard(np.insert(self.levels, after, new), frequencies)

    def sum_by_bin(self, parts: Floats, edges: Floats) -> Floats:
        """Adds up `parts`, laid out like `occurrences`, from each of the `edges` to the next.

        The curve has been split at the edges, and the first of them is its first level.
        """
        return np.add.reduceat(parts, np.searchsorted(self.levels, edges * (1 - 2e-12)), axis=-1)


def fractile_weights(fractiles: Mapping[float, Hazard]) -> Floats:
    """The probability nearest to each fractile. They are given in increasing order."""
    shares = np.array(list(fractiles))
    return np.diff([0.0, *(shares[1:] + shares[:-1]) / 2, 1.0])


def weighted_mean(fractiles: Mapping[float, Hazard]) -> Hazard:
    """The mean of fractile curves, by their `fractile_weights`. One that has ended counts as 0."""
    weights, curves = fractile_weights(fractiles), fractiles.values()
    levels = np.unique(np.concatenate([curve.levels for curve in curves]))
    levels = levels[np.diff(np.log(levels), prepend=-np.inf) > 1e-9]
    mean = weights @ [curve.frequency_at(levels) * (levels <= curve.levels[-1]) for curve in curves]
    return Hazard(levels, np.minimum.accumulate(mean))
