"""A member under a Gumbel load maximum, such as snow or wind.

After Makhinko (2019), doi:10.30838/J.BPSACEA.2312.260319.79.409. The critical factor is K = S/R, and the member fails
at K > 1. `m_k` is mean load effect over mean resistance, and a probability refers to the period of the load maximum.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq

# A Gumbel variable's standard deviation over its scale.
GUMBEL_DEVIATION = math.pi / math.sqrt(6)
_ALPHA_B, _ALPHA_C = 0.84, 0.57
_Z_RANGE = 12.0


@dataclass(frozen=True)
class Scatter:
    """Coefficients of variation.

    Attributes:
        load: Of the Gumbel load effect; positive.
        resistance: Of the normal resistance.
        lognormal: Of a further, lognormal factor of the resistance with a mean of 1.
    """

    load: float
    resistance: float
    lognormal: float = 0.0


def approximate_probability(m_k: float, scatter: Scatter) -> float:
    """The paper's fit, y = (1/m_K − 1 + 0.57·V_S)/(0.84·V_S). It ignores the resistance's scatter."""
    return _gumbel_exceedance((1 / m_k - 1 + _ALPHA_C * scatter.load) / (_ALPHA_B * scatter.load))


def approximate_factor(probability: float, scatter: Scatter) -> float:
    """The m_K at which the paper's fit gives `probability` of failure."""
    y = -math.log(-math.log1p(-probability))
    return 1 / (1 + scatter.load * (_ALPHA_B * y - _ALPHA_C))


def exact_probability(m_k: float, scatter: Scatter) -> float:
    """P(S > R): the load's exceedance, integrated over the resistance."""
    scale = scatter.load * m_k / GUMBEL_DEVIATION
    mode = m_k - np.euler_gamma * scale

    def given_mean(mean: float) -> float:
        deviation = scatter.resistance * mean
        if deviation == 0:
            return _gumbel_exceedance((mean - mode) / scale)
        return _over_normal(_gumbel_exceedance, (mean - mode) / scale, deviation / scale)

    if scatter.lognormal == 0:
        return given_mean(1.0)
    sigma = math.sqrt(math.log1p(scatter.lognormal**2))
    width = scale / m_k
    return _over_normal(
        lambda y: given_mean(m_k * math.exp(y * width)), -(sigma**2 / 2 + math.log(m_k)) / width, sigma / width
    )


def exact_factor(probability: float, scatter: Scatter) -> float:
    """The m_K at which the exact integral gives `probability` of failure."""
    low, high = 1e-4, 10.0
    if not exact_probability(low, scatter) < probability < exact_probability(high, scatter):
        raise ValueError(f"with this scatter no size of member fails with a probability of {probability:g}")
    return brentq(lambda m_k: exact_probability(m_k, scatter) / probability - 1, low, high, xtol=1e-14, rtol=1e-10)


def _gumbel_exceedance(y: float) -> float:
    return -math.expm1(-math.exp(min(-y, 700.0)))


def _over_normal(probability: Callable[[float], float], mean: float, deviation: float) -> float:
    """The mean of `probability(y)` over a normal y. The function may drop steeply about y = 0."""
    points = [0.0, *((y - mean) / deviation for y in (-4, 0, 4, 12, 40) if abs(y - mean) < _Z_RANGE * deviation)]

    def integrand(z: float) -> float:
        return math.exp(-z * z / 2) * probability(mean + deviation * z)

    integral, _ = quad(integrand, -_Z_RANGE, _Z_RANGE, points=points, epsabs=0, epsrel=1e-9, limit=200)
    return min(1.0, integral / math.sqrt(2 * math.pi))
