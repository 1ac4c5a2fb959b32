"""Where a ray of forces, `origin` + λ·`direction`, leaves the capacity surface.

Newton's method on the strain limits settles nearly every ray in a few evaluations. Where it does not, bisection on λ
takes over, which asks only whether given forces are carried.
"""

import math
from typing import NamedTuple

from sections.compiled import kernel
from sections.concrete.fibre.algebra import (
    UNKNOWN,
    ZERO,
    Vector,
    along,
    dot,
    factorised,
    minus,
    norm,
    small,
    solve,
    stiffened,
    times,
)
from sections.concrete.fibre.equilibrium import equilibrium
from sections.concrete.fibre.integral import integrate
from sections.concrete.fibre.scaled import TRACE, ScaledSection, furthest, usage

NEAR_SURFACE = 1.02  # From forces with less reserve, the whole ray is searched, and nothing is ruled out.

_PRECISION = 1e-6  # Of the forces before Newton's last step, which about squares the error.
_MOST_STEPS = 40
_DAMPING = 0.03
_PEAK_PRECISION = 1e-8
_BISECTION_PRECISION = 1e-8
_MOST_STALLS = 12
_RETRIES = (0.3, 0.9)  # Where in the bracket to try next after a stall.
_GRAZING = 0.6  # The length of ray outside the hull, over the size of the forces.
_ON_THE_WAY = (0.003, 0.02, 0.06, 0.12, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.87, 0.94)
_STRIDE = 0.1
_MOSTLY_COMPRESSED = 0.3  # η at the centroid.
_BEYOND = 1 + 1e-5


class State(NamedTuple):
    """A point of the ray.

    Attributes:
        reach: Its distance from the origin, or NaN where none was found.
        plane: The plane that gives its forces.
        level: The share of the strain limits that the plane takes.
        slope: The derivative of `reach` by `level`.
    """

    reach: float
    plane: Vector
    level: float
    slope: float


@kernel(allocates=False)
def capacity(
    section: ScaledSection, origin: Vector, direction: Vector, start: Vector, carried: float, reserve: float
) -> tuple[float, Vector]:
    """λ and the plane there, or NaN if no method converges.

    Args:
        origin: Forces that the section carries.
        start: A guess at the plane.
        carried: A λ that is known to be carried.
        reserve: The factor on `origin` alone; infinite where the hull holds it.
    """
    size = norm(direction)
    if size == 0:
        return math.inf, UNKNOWN
    unit, least = times(direction, 1 / size), carried * size
    state = _peak(section, origin, unit, start) if section.law.falls else _at_level(section, origin, unit, start, 1.0)
    reach, plane = state.reach, state.plane
    if not reach > least:
        reach, plane = _bisect(section, origin, unit, 0.0, ZERO, max(least, 1e-3 * norm(origin)))
    if section.law.falls and plane[0] > _MOSTLY_COMPRESSED:
        reach, plane = _best_fork(section, origin, unit, reach, plane)
    # The surface is not quite convex, so a ray that runs along it can leave it and come back.
    grazes = (least > 0 or reserve < math.inf) and reach - least > _GRAZING * norm(along(origin, reach, unit))
    if reach > least and (grazes or reserve < NEAR_SURFACE):
        reach, plane = _first_exit(section, origin, unit, least, reach, plane)
    return reach / size, _evened(section, plane, along(origin, reach, unit))


@small
def _best_fork(
    section: ScaledSection, origin: Vector, unit: Vector, reach: float, plane: Vector
) -> tuple[float, Vector]:
    """Where most of the concrete softens at once, the ray's path through the planes forks.

    This tries the uniform branch, and then whether the section can settle under any more load.
    """
    uniform = _peak(section, origin, unit, (1.05, 0.0, 0.0))
    if uniform.reach > reach:
        reach, plane = uniform.reach, uniform.plane
    used, found = equilibrium(section, along(origin, reach * _BEYOND, unit), ZERO)
    return _bisect(section, origin, unit, reach * _BEYOND, found, 1.02 * reach) if used <= 1 else (reach, plane)


@small
def _first_exit(
    section: ScaledSection, origin: Vector, unit: Vector, least: float, reach: float, plane: Vector
) -> tuple[float, Vector]:
    """`reach` and `plane`, unless some forces between `least` and there are not carried."""
    low, before = 0.0, ZERO
    for share in _ON_THE_WAY:
        trial = least + share * (reach - least)
        used, found = equilibrium(section, along(origin, trial, unit), before)
        if not used <= 1:
            return _bisect(section, origin, unit, low, before, trial)
        low, before = trial, found
    return reach, plane


@small
def _evened(section: ScaledSection, plane: Vector, forces: Vector) -> Vector:
    """Where everything has yielded, many planes give the same forces. Of those, the uniform one at the limit."""
    if plane[0] > 1 or (plane[0] < 0 and _top(section, plane) < 0.5):
        uniform = (plane[0] / usage(section, (plane[0], 0.0, 0.0))[0], 0.0, 0.0)
        if norm(minus(integrate(section, uniform)[0], forces)) < _PRECISION * norm(forces):
            return uniform
    return plane


@kernel(allocates=False)
def _at_level(section: ScaledSection, origin: Vector, unit: Vector, plane: Vector, level: float) -> State:
    """Newton's method for the state that takes `level` of the strain limits, from a guess at its plane."""
    base, step, length, error = plane, ZERO, 1.0, math.inf
    for _ in range(_MOST_STEPS):
        used, limit = usage(section, along(base, length, step))
        plane = times(along(base, length, step), level / used)
        forces, tangent = integrate(section, plane)
        reach = dot(minus(forces, origin), unit)
        residual = minus(along(origin, reach, unit), forces)
        miss = norm(residual)
        if miss > error and length > 0.01:
            length *= 0.35
            continue
        base, length, error = plane, 1.0, miss

        # A spring on the limit that governs holds the plane to it, and changes nothing else.
        spring, damping = norm(forces) / level, _DAMPING * miss / norm(plane) + 1e-13 * norm(forces)
        lower, inverse = factorised(stiffened(tangent, spring, limit, damping))
        normal = solve(lower, inverse, limit)
        outwards = dot(normal, unit)
        further = -dot(normal, residual) / outwards
        step = solve(lower, inverse, along(residual, further, unit))
        if miss <= _PRECISION * abs(reach) + 1e-12 * norm(forces):
            if outwards * dot(normal, forces) <= 0:  # The ray enters here.
                break
            return State(reach + further, plane, level, (1 - spring * dot(normal, limit)) / outwards)
    return State(math.nan, UNKNOWN, level, math.nan)


@kernel(allocates=False)
def _peak(section: ScaledSection, origin: Vector, unit: Vector, start: Vector) -> State:
    """With a falling branch: the greatest λ at any level of the strain limits.

    There can be several peaks, as when a flange softens before the bars yield. So the ray is followed all the way up
    to the limits, and down to where no concrete is past the top of its diagram.
    """
    best = first = _at_level(section, origin, unit, start, min(usage(section, start)[0], 1.0))
    for way in (1.0, -1.0):
        state, stride = first, _STRIDE
        while not math.isnan(state.reach) and (state.level < 1 if way > 0 else _top(section, state.plane) > 1):
            further = _at_level(section, origin, unit, state.plane, min(state.level * (1 + way * stride), 1.0))
            if math.isnan(further.reach):
                if stride > _STRIDE / 16:
                    stride /= 2
                    continue
                if state.slope * way > 0 and state.reach >= best.reach:  # The path turns back while λ still rises.
                    return further
                break
            low, high = (state, further) if way > 0 else (further, state)
            top = _between(section, origin, unit, low, high) if low.slope > 0 > high.slope else further
            if math.isnan(top.reach):
                return top
            if top.reach > best.reach * (1 - _PEAK_PRECISION):
                best = top
            state = further
    return best


@kernel(allocates=False)
def _between(section: ScaledSection, origin: Vector, unit: Vector, low: State, high: State) -> State:
    """The peak between a level at which λ rises and one at which it falls."""
    for _ in range(_MOST_STEPS):
        best, width = low if low.reach > high.reach else high, high.level - low.level
        # The tangents at both ends meet above the peak, and right at it where a bar's yielding makes a kink.
        ahead = (high.reach - low.reach - high.slope * width) / (low.slope - high.slope)
        bound = low.reach + low.slope * ahead if 0 <= ahead <= width else math.inf
        if width < 1e-7 or bound < best.reach + _PEAK_PRECISION * abs(best.reach):
            break
        share = min(max(ahead / width, 0.02), 0.98)
        start = along(low.plane, share, minus(high.plane, low.plane))
        middle = _at_level(section, origin, unit, start, low.level + share * width)
        if math.isnan(middle.reach):
            return middle
        low, high = (middle, high) if middle.slope > 0 else (low, middle)
    return best


@small
def _top(section: ScaledSection, plane: Vector) -> float:
    """η of the most compressed concrete."""
    y, z = furthest(section, plane[1], plane[2])
    return plane[0] + plane[1] * y + plane[2] * z


@kernel(allocates=False)
def _bisect(
    section: ScaledSection, origin: Vector, unit: Vector, low: float, plane: Vector, reach: float
) -> tuple[float, Vector]:
    """The slow way, which needs no guess: from `low`, which is carried, on to `reach` and beyond until it fails."""
    floor = 1e-12 * (norm(origin) + 1e-6)
    high, reach, stalls = math.inf, max(reach, floor), 0
    while high - low > _BISECTION_PRECISION * low + floor:
        forces = along(origin, reach, unit)
        used, found = equilibrium(section, forces, plane)
        # A search that stalls right at the limit, or under next to no force, counts as a failure.
        if math.isnan(used) and high - low > 1e-4 * low and not norm(forces) < 1000 * TRACE:
            if stalls == _MOST_STALLS:
                return math.nan, UNKNOWN
            stalls, reach = stalls + 1, low + _RETRIES[stalls % 2] * (min(2 * reach - low, high) - low)
            continue
        if used <= 1:
            low, plane = reach, found
        else:
            high = reach
        reach = 1.25 * low if high == math.inf else (low + high) / 2
    return low, plane if low > 0 else UNKNOWN
