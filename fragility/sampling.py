"""Monte Carlo in bounded memory: random variables, a seeded count of failures, and what the count proves."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.random import Generator
from scipy.special import betaincinv, ndtr, ndtri

from fragility.arrays import Floats
from fragility.hazard import Hazard

CONFIDENCE = 0.95

_TASK = 2**20  # Trials that share one stream of random numbers. Another size would change every seeded result.
_BATCH = 2**15  # Trials drawn at once: their arrays stay in the processor's cache.
_NODES = 5

Trials = Callable[[Generator, int], np.ndarray]


@dataclass(frozen=True)
class Normal:
    mean: float
    deviation: float

    def draw(self, random: Generator, size: int) -> Floats:
        return self.mean + self.deviation * random.standard_normal(size)

    def nodes(self) -> tuple[Floats, Floats]:
        """Values and weights that average a smooth function of the variable."""
        z, weights = np.polynomial.hermite_e.hermegauss(_NODES)
        return self.mean + self.deviation * z, weights / weights.sum()


@dataclass(frozen=True)
class Uniform:
    low: float
    high: float

    def draw(self, random: Generator, size: int) -> Floats:
        return self.low + (self.high - self.low) * random.random(size)

    def nodes(self) -> tuple[Floats, Floats]:
        """Values and weights that average a smooth function of the variable."""
        x, weights = np.polynomial.legendre.leggauss(_NODES)
        return self.low + (self.high - self.low) * (x + 1) / 2, weights / 2


@dataclass(frozen=True)
class CorrelatedPair:
    """Two jointly normal variables."""

    first: Normal
    second: Normal
    correlation: float

    def __post_init__(self) -> None:
        if not abs(self.correlation) <= 1:
            raise ValueError(f"a correlation must lie between -1 and 1, not {self.correlation:g}")

    def draw(self, random: Generator, size: int) -> tuple[Floats, Floats]:
        n1, n2 = random.standard_normal((2, size))
        rho, (first, second) = self.correlation, (self.first, self.second)
        shared, own = second.deviation * rho, second.deviation * math.sqrt(1 - rho**2)
        return first.mean + first.deviation * n1, second.mean + shared * n1 + own * n2

    def probability_below(self, limit: Floats | float, a: Floats | float, b: Floats | float) -> Floats:
        """P(a·first + b·second < limit)."""
        s1, s2 = a * self.first.deviation, b * self.second.deviation
        deviation = np.sqrt(np.maximum(s1**2 + s2**2 + 2 * self.correlation * s1 * s2, 1e-200))
        return ndtr((limit - a * self.first.mean - b * self.second.mean) / deviation)


@dataclass(frozen=True)
class AnnualMaximum:
    """A quantile curve, straight between its points on Gumbel paper, where y = −ln(−ln F).

    Several curves that are read at one draw of y describe one event, such as a flood along a river.
    """

    reduced: Floats
    values: Floats

    @classmethod
    def gumbel(cls, location: float, scale: float) -> Self:
        return cls._extended(np.array([0.0, 1.0]), np.array([location, location + scale]))

    @classmethod
    def of_points(cls, points: Sequence[tuple[float, float]]) -> Self:
        """From (annual probability of exceedance, value). The end segments go on without limit."""
        exceedance, values = np.array(sorted(points, reverse=True)).T
        return cls._extended(-np.log(-np.log1p(-exceedance)), values)

    @classmethod
    def _extended(cls, y: Floats, values: Floats) -> Self:
        far, gradients = 1000.0, np.diff(values) / np.diff(y)
        first, last = values[0] - gradients[0] * far, values[-1] + gradients[-1] * far
        return cls(np.array([y[0] - far, *y[1:-1], y[-1] + far]), np.array([first, *values[1:-1], last]))

    def at(self, reduced: Floats) -> Floats:
        return _interpolate(reduced, self.reduced, self.values)

    @staticmethod
    def draw_reduced(random: Generator, size: int) -> Floats:
        return -np.log(random.standard_exponential(size))

    @staticmethod
    def reduced_nodes(years: float = 1.0) -> tuple[Floats, Floats]:
        """Values of y and their weights, for the greatest of `years`, down to probabilities of 1e-14."""
        y = np.arange(-3.5, 32, 0.25)
        weights = np.exp(-y - np.exp(-y))
        return y + math.log(years), weights / weights.sum()


def strongest_earthquake(hazard: Hazard, years: float, random: Generator, size: int) -> Floats:
    """Draws of the greatest acceleration in `years`: 0 below the curve's first level, and never above its last."""
    frequency = random.standard_exponential(size) / years
    within = np.log(np.maximum(frequency, hazard.frequencies[-1]))
    log_level = _interpolate(within, np.log(hazard.frequencies[::-1]), np.log(hazard.levels[::-1]))
    return np.exp(log_level) * (frequency <= hazard.frequencies[0])


def _interpolate(x: Floats, known_x: Floats, known_y: Floats) -> Floats:
    """`np.interp`, which is ten times slower than arithmetic where there is only one segment."""
    if len(known_x) > 2 or known_x[0] == known_x[1]:
        return np.interp(x, known_x, known_y)
    gradient = (known_y[1] - known_y[0]) / (known_x[1] - known_x[0])
    return x * gradient + (known_y[0] - known_x[0] * gradient)


def count(trials: Trials, total: int, seed: int, spread: Callable[[Any, Any], Iterable[Any]] = map) -> np.ndarray:
    """The sum of `trials(random, size)` over `total` trials.

    The seed alone fixes the result, whichever threads or machines the map `spread` uses. `trials` must pickle.
    """
    tasks = ((number, min(_TASK, total - done)) for number, done in enumerate(range(0, total, _TASK)))
    return np.asarray(sum(spread(partial(_run_task, trials, seed), tasks)))


def _run_task(trials: Trials, seed: int, task: tuple[int, int]) -> np.ndarray:
    number, size = task
    random = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(number,)))
    return np.asarray(sum(trials(random, min(_BATCH, size - done)) for done in range(0, size, _BATCH)))


def confidence_interval(failures: int, trials: int) -> tuple[float, float]:
    """Clopper and Pearson's 95 % interval of a probability. With no failures it is one-sided: 0 to 3/trials."""
    tail = (1 - CONFIDENCE) / 2
    if failures == 0:
        return 0.0, -math.expm1(math.log(2 * tail) / trials)
    high = 1.0 if failures == trials else float(betaincinv(failures + 1, trials - failures, 1 - tail))
    return float(betaincinv(failures, trials - failures + 1, tail)), high


def trials_needed(probability: float, precision: float) -> float:
    """N = z²·(1 − P)/(ε²·P): so many trials give a 95 % interval whose relative half-width ε is `precision`."""
    z = float(ndtri((1 + CONFIDENCE) / 2))
    return z**2 * (1 - probability) / precision**2 / probability if probability else math.inf
