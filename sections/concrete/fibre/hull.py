"""A convex body within the capacity surface, which shows most forces to be carried without solving for them.

The surface itself is not quite convex, so a hull of points on it would prove nothing. But forces T are carried if
T·p < F(p)·p for every plane p at the strain limits: the potential energy then rises outwards all round, and has its
least value inside. Those T form a convex body. Points of the surface, drawn in until they meet this condition for all
the planes of a grid and then a little further for the planes between, span a hull within it.

Where a ray leaves the hull also tells Newton's method where to start.
"""

import math
from typing import NamedTuple

import numpy as np

from sections.arrays import Floats
from sections.compiled import kernel
from sections.concrete.fibre.algebra import ZERO, Vector, along, dot, minus, small, store, times, vector
from sections.concrete.fibre.integral import integrate
from sections.concrete.fibre.scaled import ScaledSection, furthest, usage

# Depths of the neutral axis, as shares of the section's depth, from cracked through to wholly compressed.
_DEPTHS = (0.0, 0.04, 0.12, 0.25, 0.42, 0.6, 0.85, 1.4)
_FALLING_LEVELS = (1.0, 0.85, 0.72, 0.6, 0.5)
_BETWEEN_PLANES = 0.96
_SPECK = 1e-6
_MOST_PIVOTS = 20
_CLOSE_ENOUGH = 1.002
_INDEX_BITS = 0xFF
_CENTRE, _FORWARDS, _BACKWARDS = range(3)


class Hull(NamedTuple):
    """Each array has one more axis in front where it holds several hulls.

    Attributes:
        points: (4, n) the forces of its points, and a row to work in.
        planes: (n + 1, 3) the plane that each comes from, and zero.
        axes: (3, 3) a centre deep inside, and how far the hull reaches from it along and against each axis.
    """

    points: Floats
    planes: Floats
    axes: Floats


@kernel
def empty_hulls(count: int, turns: int) -> Hull:
    """Room for `count` hulls, each with so many directions of the neutral axis."""
    points = 2 + turns * len(_DEPTHS)
    return Hull(np.empty((count, 4, points)), np.empty((count, points + 1, 3)), np.empty((count, 3, 3)))


@kernel(allocates=False)
def build(hull: Hull, section: ScaledSection) -> None:
    """Make `hull` that of `section`. It takes one evaluation of the section for each point."""
    points, planes, axes = hull
    count = points.shape[1]
    for i in range(count):
        plane = (2.0 * i - 1, 0.0, 0.0)
        if i >= 2:
            angle = 2 * math.pi * ((i - 2) // len(_DEPTHS)) * len(_DEPTHS) / (count - 2)
            plane = _bent(section, math.sin(angle), math.cos(angle), _DEPTHS[(i - 2) % len(_DEPTHS)])
        plane, forces = _strongest(section, plane)
        store(planes[i], plane)
        points[0, i], points[1, i], points[2, i] = forces
    store(planes[count], ZERO)
    _draw_in(points, planes)
    for axis in range(3):
        axes[_CENTRE, axis] = (points[axis, 0] + points[axis, 1]) / 2
        axes[_FORWARDS, axis] = axes[_BACKWARDS, axis] = _SPECK
    for axis in range(3):
        for side, sign in ((_FORWARDS, 1.0), (_BACKWARDS, -1.0)):
            direction = (sign * (axis == 0), sign * (axis == 1), sign * (axis == 2))
            axes[side, axis] = _leave(hull, vector(axes[_CENTRE]), 1.0, direction, math.inf)[0]


@small
def rough_remoteness(hull: Hull, forces: Vector) -> float:
    """An upper bound on `remoteness`, from the octahedron on the hull's axes."""
    offset, total = minus(forces, vector(hull.axes[_CENTRE])), 0.0
    for axis in range(3):
        total += max(offset[axis] / hull.axes[_FORWARDS, axis], -offset[axis] / hull.axes[_BACKWARDS, axis])
    return total


@small
def remoteness(hull: Hull, forces: Vector) -> float:
    """How far `forces` lie from the centre, where the hull's side is 1. Inside, it is only an upper bound below 1."""
    rough, centre = rough_remoteness(hull, forces), vector(hull.axes[_CENTRE])
    return rough if rough < 1 else 1 / _leave(hull, centre, 1.0, minus(forces, centre), 1.001)[0]


@small
def guess(hull: Hull, origin: Vector, remote: float, direction: Vector) -> tuple[float, Vector]:
    """A factor on `direction` that is surely carried, and about the plane at which the ray leaves the surface.

    `remote` is the `remoteness` of `origin`.
    """
    centre, inwards = vector(hull.axes[_CENTRE]), 1.0 if remote < 1 else 0.99 / remote
    start = along(origin, inwards - 1, minus(origin, centre))
    factor, plane = _leave(hull, start, 1 - inwards * remote, direction, math.inf)
    return factor if remote < 1 else 0.0, plane


@small
def _bent(section: ScaledSection, y: float, z: float, depth: float) -> Vector:
    """A plane that compresses the side towards (y, z), with its neutral axis at this share of the depth."""
    near, far = furthest(section, y, z), furthest(section, -y, -z)
    return -(1 - depth) * (y * near[0] + z * near[1]) - depth * (y * far[0] + z * far[1]), y, z


@kernel(allocates=False)
def _strongest(section: ScaledSection, plane: Vector) -> tuple[Vector, Vector]:
    """The multiple of `plane` within the strain limits whose forces do most work on it, and those forces."""
    limit = times(plane, 1 / usage(section, plane)[0])
    best, most, work = ZERO, ZERO, -math.inf
    for level in _FALLING_LEVELS:
        forces = integrate(section, times(limit, level))[0]
        if dot(forces, limit) <= work:
            break
        best, most, work = times(limit, level), forces, dot(forces, limit)
        if not section.law.falls:
            break
    return best, most


@kernel(allocates=False)
def _draw_in(points: Floats, planes: Floats) -> None:
    """Move each of the (4, n) `points` towards zero until T·p < F(p)·p for all the n `planes`."""
    n, y, z, excess = points[0], points[1], points[2], points[3]
    for i in range(len(n)):
        excess[i] = 1.0
    for j in range(len(n)):
        plane = vector(planes[j])
        p = times(plane, 1 / dot(plane, (n[j], y[j], z[j])))
        for i in range(len(n)):
            excess[i] = max(excess[i], p[0] * n[i] + p[1] * y[i] + p[2] * z[i])
    for i in range(len(n)):
        share = _BETWEEN_PLANES / excess[i]
        n[i], y[i], z[i] = n[i] * share, y[i] * share, z[i] * share


@kernel(allocates=False)
def _leave(hull: Hull, origin: Vector, room: float, direction: Vector, enough: float) -> tuple[float, Vector]:
    """A factor up to which `origin` + factor·`direction` stays in the hull, and about the plane at that point.

    This is the simplex method. The ray always passes through a triangle of points of the hull, and each pivot moves
    that triangle outwards.

    Args:
        room: The share of the way from `origin` to the hull's side that is left, seen from the centre.
        enough: A factor beyond which the answer is of no interest.
    """
    # The rows of the inverse of the matrix whose columns lead from `origin` to the triangle's corners.
    forwards, backwards = vector(hull.axes[_FORWARDS]), vector(hull.axes[_BACKWARDS])
    first = (1 / (room * (forwards[0] if direction[0] > 0 else -backwards[0])), 0.0, 0.0)
    second = (0.0, 1 / (room * (forwards[1] if direction[1] > 0 else -backwards[1])), 0.0)
    third = (0.0, 0.0, 1 / (room * (forwards[2] if direction[2] > 0 else -backwards[2])))
    n, y, z = hull.points[0], hull.points[1], hull.points[2]
    a = b = c = len(n)
    for _ in range(_MOST_PIVOTS):
        normal = along(along(first, 1.0, second), 1.0, third)
        if dot(normal, direction) * enough < 1:
            break
        best = _highest(n, y, z, normal)
        corner = minus((n[best], y[best], z[best]), origin)
        if dot(normal, corner) < _CLOSE_ENOUGH:
            break
        # Turn the rows so that the corner that has to give way comes first.
        by_first, by_second = _yields_at(first, corner, direction), _yields_at(second, corner, direction)
        by_third = _yields_at(third, corner, direction)
        if by_second < min(by_first, by_third):
            first, second, b = second, first, a
        elif by_third < by_first:
            first, third, c = third, first, a
        first, a = times(first, 1 / dot(first, corner)), best
        second, third = along(second, -dot(second, corner), first), along(third, -dot(third, corner), first)
    weights = (dot(first, direction), dot(second, direction), dot(third, direction))
    factor = 1 / (weights[0] + weights[1] + weights[2])
    plane = along(times(vector(hull.planes[a]), weights[0]), weights[1], vector(hull.planes[b]))
    return factor, times(along(plane, weights[2], vector(hull.planes[c])), factor)


@small
def _highest(n: Floats, y: Floats, z: Floats, normal: Vector) -> int:
    """The point furthest along `normal`, which must have some point at a height above zero.

    Positive floats sort like their bits. With its index put into the last bits of each height, the search is one
    maximum of integers, which the processor takes several at a time and without a branch: five times as fast.
    """
    best = 0
    for i in range(len(n)):
        height = np.float64(normal[0] * n[i] + normal[1] * y[i] + normal[2] * z[i])
        best = max(best, int(height.view(np.int64)) & ~_INDEX_BITS | i)
    return best & _INDEX_BITS


@small
def _yields_at(row: Vector, corner: Vector, direction: Vector) -> float:
    """The weight of a new `corner` at which the old corner of this row has none left."""
    rate = dot(row, corner)
    return dot(row, direction) / rate if rate > 1e-9 else math.inf
