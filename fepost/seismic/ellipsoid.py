"""The least load factor over a response ellipsoid (Menun and Der Kiureghian, 2000).

The surface is F = L·u, with L·Lᵀ the response matrix and u a unit vector. The search climbs the usage 1/λ over u. Where
the capacity is convex the usage is a support function of u: its peaks are broad, falling no faster than the cosine of
the angle, and a step to its gradient never loses. So a few well-spread starts and some gradient steps find the highest.
A climb that meets a ridge goes on by a pattern search. Jumps, which anchor motion and some steel checks have, can hide
a narrow peak, so there the starts are picked from a dense scatter.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from sections.arrays import Bools, Floats, Ints

# (m,) rows, which never fall, and (m, k, f) vectors give (m, k) load factors.
Factors = Callable[[Ints, Floats], Floats]

_FLAT = 1e-12  # an eigenvalue of the correlation of the forces below this is rounding
_CLOUDS, _CLOUD = 100, 12
_STARTS = 4
_APART = 0.9  # the greatest cosine between two starts
_STARTS_AMONG_JUMPS, _APART_AMONG_JUMPS = 12, 0.96
_WORTH_STARTING = 0.75  # of the best usage so far
_WORTH_FINISHING = 0.9
_PROBE = 3e-4  # rad, for the gradient
_LEVEL = 5e-4  # a slope of ln(usage) that leaves under 1e-6 to gain on a usual peak
_STEEP = 1e-2  # a slope that noise in a solver cannot explain
_CLIMBS = 40
_POLLS = 120
_FINEST = 1e-3  # rad, where the pattern search stops
_GAIN = 1e-6
_HAIR = 1e-7


def worst_point(
    matrix: Floats, factors: Factors, anchor: Floats, *, jumps: bool = False, rivals: Ints | None = None
) -> tuple[Floats, Floats]:
    """The (n, f) point of each ellipsoid with the least load factor, and that (n,) factor; NaN if any trial gave NaN.

    Args:
        matrix: (n, f, f) response matrices, of any rank.
        factors: The check.
        anchor: (n, f) anchor motion F_sam, by which each component F of a point grows to √(F² + F_sam²).
        jumps: The factor can jump from one point to the next, so that a narrow patch may govern.
        rivals: (n,) labels. Among rows with one label, only the least factor need be exact.
    """
    surface = _Surface.of(matrix, factors, anchor if anchor.any() else None)
    rows = np.arange(len(matrix))
    rivals = rows if rivals is None else np.unique(rivals, return_inverse=True)[1]
    seeds, f = surface.seeds(), matrix.shape[1]
    if (jumps or anchor.any()) and f > 1:
        seeds = np.hstack([seeds, surface.scatter()])
    starts, apart = (_STARTS_AMONG_JUMPS, _APART_AMONG_JUMPS) if jumps else (max(_STARTS, 2 * f - 2), _APART)
    paths = _Paths.from_best(seeds, surface.usage(rows, seeds), rivals, starts, apart)
    # An ellipsoid of one mode has only its two ends, which are among the seeds.
    free = np.flatnonzero((np.count_nonzero(np.abs(surface.shape).sum(axis=1), axis=1) > 1)[paths.row])
    rough = _climb(surface, paths, free[:0] if jumps else free) | jumps | (anchor.max(axis=1) > 0)[paths.row]
    _poll(surface, paths, paths.hopeful(free[rough[free]], _WORTH_STARTING), 0.1 if jumps else 0.4)
    best = np.lexsort((-paths.usage, paths.row))[np.searchsorted(paths.row, rows)]
    with np.errstate(divide="ignore"):
        least = np.where(surface.failed, np.nan, 1 / paths.usage[best])
    return surface.forces(rows, paths.u[best, None])[:, 0], least


@dataclass(frozen=True)
class _Surface:
    """`shape` is (n, f, f) L with each row divided by that force's (n, f) `size`: a unit vector, or zero."""

    shape: Floats
    size: Floats
    anchor: Floats | None
    factors: Factors
    failed: Bools

    @classmethod
    def of(cls, matrix: Floats, factors: Factors, anchor: Floats | None) -> "_Surface":
        size = np.sqrt(np.diagonal(matrix, axis1=1, axis2=2))
        divisor = np.where(size > 0, size, 1.0)
        correlation = matrix / divisor[:, :, None] / divisor[:, None, :]
        if anchor is not None:
            # A force that only the anchors cause takes either sign, so it gets a hair-thin axis of its own.
            signless = (size == 0) & (anchor > 0)
            correlation += signless[:, :, None] * np.eye(size.shape[1])
            size = np.where(signless, _HAIR * anchor, size)
        values, vectors = np.linalg.eigh(correlation)
        shape = vectors * np.sqrt(np.where(values > _FLAT, values, 0.0))[:, None, :]
        return cls(shape, size, anchor, factors, np.zeros(len(matrix), dtype=bool))

    def forces(self, rows: Ints, u: Floats) -> Floats:
        forces = u @ self.shape[rows].transpose(0, 2, 1) * self.size[rows, None]
        return forces if self.anchor is None else np.copysign(np.hypot(forces, self.anchor[rows, None]), forces)

    def usage(self, rows: Ints, u: Floats) -> Floats:
        """(m, k) 1/λ at (m, k, f) unit vectors."""
        usage = self._usage_under(rows, self.forces(rows, u))
        self.failed[rows[np.isnan(usage).any(axis=1)]] = True
        return np.where(np.isnan(usage), 0.0, usage)

    def seeds(self) -> Floats:
        """(n, k, f) the points where sums of forces peak, each force weighted by the harm that it does alone.

        They are exact for a check that adds up its forces' shares. An even spread of points covers the other checks.
        """
        n, f = self.size.shape
        patterns = _patterns(f)
        alone = np.vstack([np.eye(f), -np.eye(f)]) * self.size[:, None]
        harm = np.nan_to_num(self._usage_under(np.arange(n), alone), posinf=1 / _HAIR)
        harm += _HAIR * harm.max(axis=1, keepdims=True) + _FLAT
        seeds = [(patterns * np.where(patterns > 0, harm[:, None, :f], harm[:, None, f:])) @ self.shape]
        if f > 1:
            seeds.append(patterns * self.shape.any(axis=1, keepdims=True))
        return _unit(np.hstack(seeds))

    def scatter(self) -> Floats:
        """(n, k, f) many more points, in clouds pressed towards zero in some forces, for that is where jumps lie."""
        (n, f), random = self.size.shape, np.random.default_rng(0)
        pressure = 10 ** random.uniform(0, 1.7, (_CLOUDS, f)) * (random.random((_CLOUDS, f)) < 0.4)
        stiffness = np.eye(f) + np.einsum("nia,ci,nib->ncab", self.shape, pressure, self.shape, optimize=True)
        points = random.normal(size=(_CLOUDS, _CLOUD * (2 if f > 3 else 1), f)) @ np.linalg.inv(stiffness)
        return _unit(points.reshape(n, -1, f) * self.shape.any(axis=1, keepdims=True))

    def _usage_under(self, rows: Ints, forces: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return 1 / self.factors(rows, np.ascontiguousarray(forces))


@dataclass(frozen=True)
class _Paths:
    """Searches under way, at least one for each row, in the order of the rows. `u` and `usage` move in place."""

    row: Ints
    rivals: Ints
    u: Floats
    usage: Floats

    @classmethod
    def from_best(cls, seeds: Floats, usage: Floats, rivals: Ints, starts: int, apart: float) -> "_Paths":
        """Starts at the best seeds that lie apart."""
        rows = np.arange(len(seeds))
        left, chosen, kept = usage.copy(), [], []
        for _ in range(starts):
            best = left.argmax(axis=1)
            chosen.append(best)
            kept.append(left[rows, best] >= 0)
            left[(seeds @ seeds[rows, best, :, None])[..., 0] > apart] = -1.0
        row, start = np.nonzero(np.column_stack(kept))
        seed = np.column_stack(chosen)[row, start]
        return cls(row, rivals[row], seeds[row, seed], usage[row, seed])

    def hopeful(self, paths: Ints, share: float) -> Ints:
        """Those of `paths` that have reached a `share` of their best rival's usage, and have something to find."""
        best = np.zeros(self.rivals.max(initial=0) + 1)
        np.maximum.at(best, self.rivals, self.usage)
        usage = self.usage[paths]
        return paths[(usage >= share * best[self.rivals[paths]]) & (usage > 0) & np.isfinite(usage)]

    def advance(self, surface: _Surface, paths: Ints, moves: Floats) -> tuple[Floats, Ints]:
        """Takes the best of (m, k, f) `moves` if it gains. Returns its relative gain and its index."""
        trials = _unit(self.u[paths, None] + moves)
        usage = surface.usage(self.row[paths], trials)
        each, best = np.arange(len(paths)), usage.argmax(axis=1)
        gain = usage[each, best] / self.usage[paths] - 1
        better = gain > 0
        self.u[paths[better]], self.usage[paths[better]] = trials[each, best][better], usage[each, best][better]
        return gain, best


def _climb(surface: _Surface, paths: _Paths, active: Ints) -> Bools:
    """Gradient steps, each tried plain and lengthened. Returns the paths that did not end on a smooth peak."""
    rough, stride = np.zeros(len(paths.row), dtype=bool), np.full(len(paths.row), 3.0)
    for step in range(_CLIMBS):
        active = paths.hopeful(active, _WORTH_STARTING if step < 2 or surface.anchor is not None else _WORTH_FINISHING)
        if not active.size:
            break
        tangents = _tangents(paths.u[active])
        nearby = surface.usage(paths.row[active], _unit(paths.u[active, None] + _PROBE * tangents))
        slopes = (np.minimum(nearby / paths.usage[active, None], 2.0) - 1) / _PROBE
        slope = np.linalg.norm(slopes, axis=1)
        going = slope > _LEVEL
        active, slope, gradient = active[going], slope[going], (slopes[:, None] @ tangents)[going]
        if not active.size:
            break
        lengths = np.column_stack([np.ones(len(active)), stride[active]])
        gain, longer = paths.advance(surface, active, lengths[:, :, None] * gradient)
        stride[active] = np.where(longer, 2.5 * stride[active], np.maximum(stride[active] / 3, 2.0))
        stalled = gain < (np.hypot(1, slope) - 1) / 2  # half of what convexity promises
        rough[active] = stalled & (slope > _STEEP)
        active = active[~stalled]
    rough[active] = True
    return rough


def _poll(surface: _Surface, paths: _Paths, active: Ints, longest: float) -> None:
    """A pattern search: along axes that keep turning, along each force, and to either side of its zero."""
    f = paths.u.shape[1]
    reach, turns = np.full(len(paths.row), longest), np.random.default_rng(0)
    earlier = paths.u.copy()
    for step in range(_POLLS):
        if not active.size:
            break
        rows, u = paths.row[active], paths.u[active]
        edges = surface.shape[rows]
        axes = np.linalg.qr(turns.normal(size=(f, f)))[0]
        around = np.hstack([edges, np.broadcast_to(axes, edges.shape)]) * reach[active, None, None]
        to_zero = -(edges @ u[:, :, None]) * edges
        onward = (u - earlier[active])[:, None]
        moves = [around, -around, to_zero + _HAIR * edges, to_zero - _HAIR * edges, onward, 3 * onward]
        gain, _ = paths.advance(surface, active, np.hstack(moves))
        if step % 4 == 0:
            earlier[active] = u
        reach[active] = np.minimum(reach[active] * np.where(gain > _GAIN, 1.3, 0.5), longest)
        active = paths.hopeful(active[reach[active] > _FINEST], _WORTH_STARTING if step < 8 else _WORTH_FINISHING)


@cache
def _patterns(f: int) -> Floats:
    """(k, f) the choices of +1, 0 and −1 that take one force, two, or all."""
    every = np.array(list(product((1.0, -1.0, 0.0), repeat=f)))
    return every[np.isin(np.count_nonzero(every, axis=1), (1, 2, f))]


def _tangents(u: Floats) -> Floats:
    """(m, f − 1, f) unit vectors square to `u` and to each other: the rows of a Householder reflection."""
    normal = u.copy()
    normal[:, 0] += np.where(u[:, 0] < 0, -1.0, 1.0)
    normal = _unit(normal)
    return np.eye(u.shape[1])[1:] - 2 * normal[:, 1:, None] * normal[:, None, :]


def _unit(vectors: Floats) -> Floats:
    """A zero vector becomes the last axis, which is the ellipsoid's longest."""
    length = np.sqrt(np.einsum("...i,...i->...", vectors, vectors))[..., None]
    unit = vectors / np.where(length > 0, length, 1.0)
    unit[..., -1] += length[..., 0] == 0
    return unit
