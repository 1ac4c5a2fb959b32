"""Maximum-likelihood fits of a lognormal fragility curve (Baker 2015, doi:10.1193/021113EQS025M)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr

from fragility.arrays import Floats
from fragility.lognormal import Lognormal

_MOST_STEPS = 200


def fit_capacities(capacities: ArrayLike) -> Lognormal:
    """The curve of observed capacities, g. As a likelihood estimate, beta divides by n and not by n − 1."""
    values = np.asarray(capacities, dtype=float)
    if not (np.isfinite(values) & (values > 0)).all():
        raise ValueError("each capacity must be positive and finite")
    if len(np.unique(values)) < 2:
        raise ValueError("a fit needs two or more different capacities")
    return Lognormal(np.exp(np.log(values).mean()), np.log(values).std())


def fit_stripes(levels: ArrayLike, failures: ArrayLike, runs: ArrayLike) -> Lognormal:
    """The curve under which `failures` out of `runs` at each of the `levels`, g, are likeliest: a probit regression."""
    x, failed, total = np.broadcast_arrays(np.log(levels), np.asarray(failures, dtype=float), np.asarray(runs))
    survived = total - failed
    if (failed < 0).any() or (survived < 0).any():
        raise ValueError("the failures at each level must be from 0 to the number of runs")
    if not failed.any() or not survived.any():
        raise ValueError("no curve fits stripes in which nothing fails, or everything does")
    if x[failed > 0].min() >= x[survived > 0].max():
        raise ValueError("no curve fits: some run must survive a higher acceleration than one at which another fails")
    if np.average(x, weights=failed) <= np.average(x, weights=survived) + 1e-9:
        raise ValueError("no curve fits: the share of failures does not grow with the acceleration")
    centre = np.average(x, weights=total)
    intercept, slope = _probit(np.stack([np.ones_like(x), x - centre]), failed, survived)
    return Lognormal(np.exp(centre - intercept / slope), 1 / slope)


def _probit(design: Floats, failed: Floats, survived: Floats) -> Floats:
    """Newton's method on the log-likelihood, which is concave."""
    coefficients = np.zeros(2)
    for _ in range(_MOST_STEPS):
        z = coefficients @ design
        up, down = _density_over_probability(z), _density_over_probability(-z)
        curvature = failed * up * (up + z) + survived * down * (down - z)
        step = np.linalg.solve(design * curvature @ design.T, design @ (failed * up - survived * down))
        coefficients += step
        if np.abs(step).max() <= 1e-10 * np.abs(coefficients).max():
            return coefficients
    raise ValueError("the fit to the stripes did not converge")


def _density_over_probability(z: Floats) -> Floats:
    return np.exp(-z * z / 2 - log_ndtr(z)) / np.sqrt(2 * np.pi)
