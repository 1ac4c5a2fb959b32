"""The distribution of a failure frequency when both the hazard and the median capacity are uncertain."""

import numpy as np
from scipy.special import ndtr

from fragility.arrays import Floats

_STEP = 0.75
_DEVIATES = _STEP * np.arange(-5, 6)
# The confidences of the fragility curves whose frequencies `frequency_quantile` takes.
SAMPLED_CONFIDENCES = ndtr(_DEVIATES)

_BISECTIONS = 24
_SMALLEST, _LARGEST = 1e-300, 1e300


def frequency_quantile(frequencies: Floats, weights: Floats, confidence: float) -> Floats:
    """The frequency that the true one stays below with probability `confidence`, for each component.

    Between the sampled curves ln λ is taken as linear in Φ⁻¹(Q), which is exact for a power law.

    Args:
        frequencies: Per year, as (hazard curves, `SAMPLED_CONFIDENCES`, components).
        weights: The probability of each hazard curve, which is independent of the capacities.
        confidence: From 0.001 to 0.999.
    """
    logs = np.log(frequencies.clip(_SMALLEST, _LARGEST))
    starts, spans = logs[:, :-1], np.maximum(np.diff(logs, axis=1), 1e-12)
    low, high = logs.min(axis=(0, 1)), logs.max(axis=(0, 1))
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        deviates = _DEVIATES[0] + _STEP * ((middle - starts) / spans).clip(0, 1).sum(axis=1)
        is_reached = weights @ ndtr(deviates) >= confidence
        low, high = np.where(is_reached, low, middle), np.where(is_reached, middle, high)
    quantiles = np.where(low <= np.log(_SMALLEST), 0.0, np.exp(high))
    return np.where(low >= np.log(_LARGEST), np.inf, quantiles)
