"""Where a ray of forces, `origin` + λ·`direction`, leaves the capacity surface.

Newton's method on the strain limits settles nearly every ray in a few evaluations. Where it does not, bisection on λ
takes over, which asks only whether given forces are carried.
"""

import math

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
    solve,
    stiffened,
    times,
)
from sections.concrete.fibre.equilibrium import equilibrium
from sections.concrete.fibre.integral import integrate
from sections.concrete.fibre.scaled import ScaledSection, usage

# From forces with less reserve than this, a ray can leave the surface, which is not quite convex, and come back.
NEAR_SURFACE = 1.02

_PRECISION = 1e-6  # Of the forces before Newton's last step, which about squares the error.
_MOST_STEPS = 40
_DAMPING = 0.03
_PEAK_PRECISION = 1e-8
_BISECTION_PRECISION = 1e-8


@kernel(allocates=False)
def capacity(
    section: ScaledSection, origin: Vector, direction: Vector, start: Vector, carried: float, wary: bool
) -> tuple[float, Vector]:
    """λ and the plane there, or NaN if no method converges.

    Args:
        origin: Forces that the section carries.
        start: A guess at the plane.
        carried: A λ that is known to be carried.
        wary: `origin` is near the surface.
    """
    size = norm(direction)
    if size == 0:
        return math.inf, UNKNOWN
    unit, least = times(direction, 1 / size), carried * size
    if section.law.falls:
        reach, plane = _peak(section, origin, unit, start)
    else:
        reach, plane, _ = _at_level(section, origin, unit, start, 1.0)
    if not reach > least or (wary and not _carried_on_the_way(section, origin, unit, reach)):
        reach, plane = _bisect(section, origin, unit, least)
    return reach / size, plane


@kernel(allocates=False)
def _carried_on_the_way(section: ScaledSection, origin: Vector, unit: Vector, reach: float) -> bool:
    plane = ZERO
    for share in (0.003, 0.01, 0.03, 0.1, 0.2, 0.35, 0.5, 0.75):
        used, plane = equilibrium(section, along(origin, share * reach, unit), plane)
        if not used <= 1:
            return False
    return True


@kernel(allocates=False)
def _at_level(
    section: ScaledSection, origin: Vector, unit: Vector, plane: Vector, level: float
) -> tuple[float, Vector, float]:
    """Newton's method: λ and the plane that takes `level` of the strain limits, and dλ/d`level`; or NaN."""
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
            return reach + further, plane, (1 - spring * dot(normal, limit)) / outwards
    return math.nan, UNKNOWN, math.nan


@kernel(allocates=False)
def _peak(section: ScaledSection, origin: Vector, unit: Vector, plane: Vector) -> tuple[float, Vector]:
    """With a falling branch: climb from one level of the strain limits to the next, as long as λ rises."""
    level, last, stride = min(usage(section, plane)[0], 1.0), math.nan, 0.08
    low = at_low = rise = high = at_high = fall = math.nan
    best, best_plane = -math.inf, UNKNOWN
    for _ in range(_MOST_STEPS):
        reach, found, slope = _at_level(section, origin, unit, plane, level)
        if math.isnan(reach):
            if not abs(level - last) > 1e-3:
                break
            level = (level + last) / 2
            continue
        plane, last = found, level
        if reach > best:
            best, best_plane = reach, found
        if slope > -_PEAK_PRECISION * abs(reach):
            low, at_low, rise = level, reach, slope
        else:
            high, at_high, fall = level, reach, slope
        if low == 1:
            return best, best_plane
        if math.isnan(high - low):
            level = min(level + stride, 1.0) if math.isnan(high) else level * (1 - stride)
            continue
        # The tangents at both ends meet above the peak, and right at it where a bar's yielding makes a kink.
        ahead = (at_high - at_low - fall * (high - low)) / (rise - fall)
        if high - low < 1e-7 or (0 <= ahead <= high - low and at_low + rise * ahead < best * (1 + _PEAK_PRECISION)):
            return best, best_plane
        level = low + min(max(ahead, 0.02 * (high - low)), 0.98 * (high - low))
    return math.nan, UNKNOWN


@kernel(allocates=False)
def _bisect(section: ScaledSection, origin: Vector, unit: Vector, carried: float) -> tuple[float, Vector]:
    """The slow way, which needs no guess: the greatest λ found to be carried."""
    floor = 1e-12 * (norm(origin) + 1e-6)
    low, high, plane = 0.0, math.inf, ZERO
    reach = max(carried, 1e-3 * norm(origin), floor)
    while high - low > _BISECTION_PRECISION * low + floor:
        used, found = equilibrium(section, along(origin, reach, unit), plane)
        if math.isnan(used) and high - low > 1e-5 * low:
            return math.nan, UNKNOWN
        if used <= 1:
            low, plane = reach, found
        else:
            high = reach
        reach = 1.25 * low if high == math.inf else (low + high) / 2
    return low, plane
