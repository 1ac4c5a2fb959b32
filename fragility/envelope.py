"""The pointwise maximum of several fragility curves: a structure is as fragile as its weakest part."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from fragility.arrays import Floats
from fragility.lognormal import Lognormal

# Curves that cross only where the probability is within this of 0 or 1 are taken not to cross.
_NEGLIGIBLE = 1e-15


@dataclass(frozen=True)
class Envelope:
    """A curve that is lognormal piece by piece: `pieces[i]` holds from the acceleration `starts[i]` to the next."""

    starts: Floats
    pieces: Lognormal

    @classmethod
    def of(cls, curves: Lognormal) -> Self:
        """The maximum of a row of curves. Those with a NaN median are left out; if all are, it is NaN."""
        pieces = _upper_hull(curves[(curves.beta > 0) & (curves.median > 0) & np.isfinite(curves.median)])
        steps = curves.median[(curves.beta == 0) | (curves.median == 0)]
        step = np.fmin.reduce(steps, initial=np.inf)
        weakest = np.fmin.reduce(curves.median, initial=np.nan)
        pieces = [piece for piece in pieces if piece[0] < step] or [(0.0, weakest, 0.0)]
        if np.isfinite(step) and pieces[-1][2] > 0:
            pieces.append((step, step, 0.0))
        starts, medians, betas = np.array(pieces).T
        return cls(starts, Lognormal(medians, betas))

    def piece_at(self, acceleration: ArrayLike) -> Lognormal:
        return self.pieces[np.searchsorted(self.starts, acceleration, side="right") - 1]

    def deviate(self, acceleration: ArrayLike) -> Floats:
        return self.piece_at(acceleration).deviate(acceleration)

    def probability(self, acceleration: ArrayLike) -> Floats:
        return self.piece_at(acceleration).probability(acceleration)


def leads(curves: Lognormal, index: int) -> bool:
    """Whether no other curve of the row rises above `curves[index]`."""
    ends = curves.capacity(np.array([[_NEGLIGIBLE], [1 - _NEGLIGIBLE]]))
    return not (ends < ends[:, [index]] * (1 - 1e-12)).any()


def _upper_hull(curves: Lognormal) -> list[tuple[float, float, float]]:
    """Start, median and beta of each piece. Against ln a each deviate is a straight line of slope 1/beta."""
    order = np.lexsort((curves.median, -curves.beta))
    ordered = curves[order]
    # Of parallel lines only the weakest can lead.
    ordered = ordered[np.diff(ordered.beta, prepend=np.inf) < 0]
    hull: list[tuple[float, float, float]] = []
    for log_median, beta in zip(np.log(ordered.median).tolist(), ordered.beta.tolist(), strict=True):
        start = -np.inf
        while hull:
            last_start, last_log_median, last_beta = hull[-1]
            start = (log_median * last_beta - last_log_median * beta) / (last_beta - beta)
            if start > last_start:
                break
            hull.pop()
        hull.append((start, log_median, beta))
    with np.errstate(over="ignore"):
        return [(np.exp(start), np.exp(log_median), beta) for start, log_median, beta in hull]
