"""How the peaks of modes combine."""

import numpy as np

from sections.arrays import Floats


def cqc_correlation(period: Floats, damping: Floats) -> Floats:
    """The (m, m) correlation ρ of modes under white noise (Der Kiureghian, 1981), for any damping ratios.

    With equal damping ζ it is 8ζ²(1 + r)r^1.5 / ((1 − r²)² + 4ζ²r(1 + r)²), where r is the ratio of two frequencies.
    """
    r = period[:, None] / period
    zi, zj = damping[:, None], damping
    numerator = 8 * np.sqrt(zi * zj) * (zi + r * zj) * r**1.5
    return numerator / ((1 - r**2) ** 2 + 4 * zi * zj * r * (1 + r**2) + 4 * (zi**2 + zj**2) * r**2)


def square_root(correlation: Floats) -> Floats:
    """The symmetric root of ρ. It turns modal responses into uncorrelated ones, whose SRSS is their CQC."""
    values, vectors = np.linalg.eigh(correlation)
    return vectors * np.sqrt(values.clip(min=0)) @ vectors.T
