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


def response_matrix(responses: Floats, correlation: Floats) -> Floats:
    """X = Σ ρ_ij·f_i·f_jᵀ, (n, k, k), of the (n, m, k) `responses` of m modes.

    The combined peak of any linear function a·f is √(aᵀ·X·a). The identity as `correlation` gives SRSS.
    """
    return responses.transpose(0, 2, 1) @ (correlation @ responses)


def peaks(matrix: Floats) -> Floats:
    """The combined peak of each component, (..., k), from response matrices."""
    return np.sqrt(np.maximum(np.diagonal(matrix, axis1=-2, axis2=-1), 0.0))
