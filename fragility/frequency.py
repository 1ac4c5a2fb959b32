"""The annual frequency of failure, λ = ∫ F(a)·(−dH).

Earthquakes above the hazard's last level count at F of that level, and those below its first are left out.
"""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.special import erfcx, ndtr

from fragility.arrays import Floats
from fragility.envelope import Envelope
from fragility.hazard import Hazard
from fragility.lognormal import Lognormal

# So many pairs of a curve and a level stay in the processor's cache.
_BLOCK = 16_384
_GAUSS_RULE = np.polynomial.legendre.leggauss(6)


def failure_frequency(hazard: Hazard, curves: Lognormal) -> Floats:
    """λ of each curve, per year: H₀·F(a₀) + ∫ H dF, exact for a hazard that is straight in log-log axes."""
    totals = [
        hazard.frequencies[0] * ndtr(z[:, 0]) + _exceedance_integral(hazard, z[:, :-1], z[:, 1:], block).sum(axis=1)
        for block, z in _blocks(hazard, curves)
    ]
    return np.concatenate(totals).reshape(np.shape(curves.median))


def binned_frequencies(hazard: Hazard, curves: Lognormal, edges: Floats) -> Floats:
    """The part of λ from each bin, as (curves, bins). `edges` are the bins' lower ends; the last bin is open."""
    hazard = hazard.split(edges)
    return np.concatenate(
        [
            hazard.sum_by_bin(_segments(hazard, z[:, :-1], z[:, 1:], block), edges)
            for block, z in _blocks(hazard, curves)
        ]
    )


def envelope_frequencies(hazard: Hazard, envelope: Envelope, edges: Floats) -> Floats:
    """The part of an envelope's λ from each bin, exactly: within a segment it is one lognormal curve."""
    hazard = hazard.split(np.concatenate([edges, envelope.starts]))
    lower, upper = hazard.levels[:-1], hazard.levels[1:]
    pieces = envelope.piece_at(np.sqrt(lower * upper))
    return hazard.sum_by_bin(_segments(hazard, pieces.deviate(lower), pieces.deviate(upper), pieces), edges)


def quadrature_frequencies(hazard: Hazard, probability: Callable[[Floats], Floats], edges: Floats) -> Floats:
    """The part of λ from each bin for any curve, by Gauss's rule. Split `hazard` until each segment is smooth."""
    hazard = hazard.split(edges)
    logs, weights = gauss_panels(np.log(hazard.levels))
    weights = weights * np.exp(-hazard.slopes[:, None] * (logs - logs[:, :1]))
    means = (probability(np.exp(logs)) * weights).sum(axis=1) / weights.sum(axis=1)
    return hazard.sum_by_bin(np.append(means, probability(hazard.levels[-1:])) * hazard.occurrences, edges)


def gauss_panels(edges: Floats) -> tuple[Floats, Floats]:
    """Gauss points and weights of the panels between `edges` along the last axis, with a new axis for the points."""
    points, weights = _GAUSS_RULE
    halves = np.diff(edges)[..., None] / 2
    return edges[..., :-1, None] + halves * (points + 1), halves * weights


def _blocks(hazard: Hazard, curves: Lognormal) -> Iterator[tuple[Lognormal, Floats]]:
    """A few curves at a time as a column, with their deviates at each level."""
    column = Lognormal(np.reshape(curves.median, (-1, 1)), np.reshape(curves.beta, (-1, 1)))
    size = max(1, _BLOCK // len(hazard.levels))
    for start in range(0, max(len(column.median), 1), size):
        block = column[start : start + size]
        yield block, block.deviate(hazard.levels)


def _exceedance_integral(hazard: Hazard, z_lower: Floats, z_upper: Floats, curves: Lognormal) -> Floats:
    """∫ H dF over each segment: Hᵢ·exp(k·β·zᵢ + k²β²/2)·[Φ(zᵢ₊₁ + k·β) − Φ(zᵢ + k·β)].

    Each Φ is written by its nearer tail, scaled as erfcx, so that no slope overflows and no difference is of two
    numbers near 1. What that leaves out is the whole factor, in the one case that z + k·β changes sign.
    """
    slopes, lower = hazard.slopes, hazard.frequencies[:-1]
    shift = slopes * curves.beta
    u_lower, u_upper = z_lower + shift, z_upper + shift
    integral = _tail(lower, z_lower, u_lower) - _tail(hazard.frequencies[1:], z_upper, u_upper)
    peak = np.nonzero(np.signbit(u_lower) & ~np.signbit(u_upper))
    k, segment = slopes[peak[-1]], peak[-1]
    median = np.broadcast_to(curves.median, integral.shape)[peak]
    integral[peak] += lower[segment] * np.exp(k * np.log(hazard.levels[segment] / median) + shift[peak] ** 2 / 2)
    return integral


def _tail(exceedance: Floats, z: Floats, u: Floats) -> Floats:
    with np.errstate(over="ignore"):
        return np.copysign(exceedance / 2 * np.exp(-0.5 * z * z) * erfcx(np.abs(u) * np.sqrt(0.5)), u)


def _segments(hazard: Hazard, z_lower: Floats, z_upper: Floats, curves: Lognormal) -> Floats:
    """∫ F·(−dH) over each segment, by parts, and last the earthquakes above the last level."""
    at_lower, at_upper, drops = ndtr(z_lower), ndtr(z_upper), hazard.occurrences[:-1]
    ends = hazard.frequencies[:-1] * at_lower - hazard.frequencies[1:] * at_upper
    # F rises, so these bounds hold exactly. They remove the rounding noise of a flat segment.
    parts = np.clip(ends + _exceedance_integral(hazard, z_lower, z_upper, curves), drops * at_lower, drops * at_upper)
    return np.concatenate([parts, hazard.frequencies[-1] * at_upper[..., -1:]], axis=-1)
