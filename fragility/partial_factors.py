"""Partial factors for a target reliability index, after Lantukh-Liashchenko (2016) and EN 1990, annex C.

`index` is β for the period to which the load maxima refer, and `cov` a coefficient of variation.
"""

import math
from collections.abc import Iterable

from scipy.special import log_ndtr

ALPHA_R = 0.8
ALPHA_E = -0.7
CHARACTERISTIC_FRACTILE = 0.98


def combined_cov(covs: Iterable[float]) -> float:
    """V = √(Π(1 + Vᵢ²) − 1), of a product of independent factors."""
    return math.sqrt(math.prod(1 + cov**2 for cov in covs) - 1)


def gamma_resistance(index: float, cov: float, alpha: float = ALPHA_R) -> float:
    """γ_R = exp((α_R·β − 1.645)·V), for a lognormal resistance whose characteristic value is its 5 % fractile."""
    return math.exp((alpha * index - 1.645) * cov)


def gamma_permanent(index: float, cov: float, alpha: float = ALPHA_E) -> float:
    """γ_G = 1 − α_E·β·V, for a normal load whose characteristic value is its mean."""
    return 1 - alpha * index * cov


def gamma_variable(
    index: float, cov: float, alpha: float = ALPHA_E, fractile: float = CHARACTERISTIC_FRACTILE
) -> float:
    """γ_Q, a Gumbel load's fractile Φ(−α_E·β) over its characteristic `fractile`."""
    design, characteristic = (
        1 - cov * (0.45 + 0.78 * math.log(-log_probability))
        for log_probability in (log_ndtr(-alpha * index), math.log(fractile))
    )
    return design / characteristic
