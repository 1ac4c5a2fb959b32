"""The worst forces inside the box that independent signs span.

The norm's limits go by the eccentricity, so less moment or less compression can be worse, and the corners of the box
are not enough. Between the eccentricities at which a rule changes, a utilisation only rises or only falls: so it is
enough to try the points of the box that lie nearest to those.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from sections.arrays import Floats
from sections.steel.beam_column import BEAM_FROM, eta_of, in_plane, is_compressed, out_of_plane
from sections.steel.buckling import least_resistance, side
from sections.steel.clause import jitable
from sections.steel.interpolation import clamped
from sections.steel.member import Member
from sections.steel.plates import beam_up_to, local
from sections.steel.strength import is_round
from sections.steel.utilisation import Limit, steps
from sections.steps import Step

# A utilisation, and the compression, My and Mz that give it.
Worst = tuple[float, float, float, float]
Range = tuple[float, float]

_JUST_OVER = 1 + 1e-9
_C_BREAKS = (10.0, 5.0)  # my at which the formula for c changes.
_PLATE_BREAKS = (0.0, 1 / 3, 1.0, 5.0, 20.0)  # m at which the plates' limits change. At 1/3, α is about 0.5.


@jitable
def worst_within(limit: int, member: Any, at_rest: Floats, corner: Floats, ever_bent: bool) -> Worst:
    """For the checks in plane, out of plane and of the plates. The box is centred on `at_rest`.

    `corner` holds the greatest compression. The search ends at the first point that fails.
    """
    n = (corner[0] - 2 * at_rest[0], -corner[0])
    if limit == Limit.LOCAL:
        return _plates(member, n, _sizes(at_rest[1], corner[1]), _sizes(at_rest[2], corner[2]), corner[3], ever_bent)
    return _beam_column(limit, member, n, corner[1], corner[2])


def steps_within(limit: Limit, member: Member, at_rest: Floats, corner: Floats, ever_bent: bool) -> Sequence[Step]:
    """The calculation at the worst point of the box. Its forces come first, where they are not the corner's."""
    _, n, my, mz = worst_within(limit, member.constants, at_rest, corner, ever_bent)
    forces = np.array([-n, math.copysign(my, corner[1]), math.copysign(mz, corner[2]), *corner[3:]])
    moved = [
        Step(name, "", "", float(force), unit, "the worst value within the range of either sign")
        for name, unit, force, at_corner in zip(("N", "My", "Mz"), ("kN", "kN*m", "kN*m"), forces, corner, strict=False)
        if not math.isclose(force, at_corner)
    ]
    return [*moved, *steps(limit, member, forces, ever_bent)]


@jitable
def _sizes(at_rest: float, corner: float) -> Range:
    reach = abs(corner - at_rest)
    return max(abs(at_rest) - reach, 0.0), abs(at_rest) + reach


@jitable
def _beam_from(member: Any, axis: Any, moment: float) -> float:
    """The compression below which m_ef is beyond the table of φe."""
    eta = eta_of(axis, moment, BEAM_FROM)
    return eta * abs(moment) / axis.mr[side(moment)] * member.nr / (BEAM_FROM * _JUST_OVER)


@jitable
def _beam_column(limit: int, member: Any, n: Range, my: float, mz: float) -> Worst:
    """More moment never helps, so only the compression varies."""
    y, z = member.y, member.z
    beam_y, beam_z = _beam_from(member, y, my), _beam_from(member, z, mz)
    at_m_1 = abs(my) / y.mr[side(my)] * member.nr
    trials = (n[1], beam_y, beam_z, at_m_1 / _C_BREAKS[0], at_m_1 / _C_BREAKS[1])
    if is_round(member):
        trials = (n[1], beam_y, beam_z, math.hypot(beam_y, beam_z), n[0])
    worst, last = (0.0, n[1], my, mz), math.nan
    for trial in trials:
        at = clamped(trial, n[0], n[1])
        if at != last and is_compressed(member, at) and worst[0] <= 1:
            u = in_plane(member, at, my, mz) if limit == Limit.IN_PLANE else out_of_plane(member, at, my, mz)
            worst, last = (u, at, my, mz) if u > worst[0] else worst, at
    return worst


@jitable
def _nearest(m: float, n: Range, moment: Range, rival: float, per_n: float) -> tuple[float, float]:
    """The compression and moment whose eccentricity is nearest to `m`, both as great as can be.

    `per_n` is the moment per unit of compression at m = 1. Below that the moment counts only if it passes `rival`.
    """
    if m == 0:
        return n[1], clamped(rival * _JUST_OVER, moment[0], moment[1])
    size = clamped(m * _JUST_OVER * per_n * n[1], moment[0], moment[1])
    return clamped(size / (m * _JUST_OVER * per_n), n[0], n[1]), size


@jitable
def _plates(member: Any, n: Range, my: Range, mz: Range, qz: float, ever_bent: bool) -> Worst:
    """The corner, the most that it bears as a beam, and then each moment in turn with the least of the other."""
    mr_y, mr_z, beam = least_resistance(member.y), least_resistance(member.z), beam_up_to(member)
    as_column, count = (max(n[0], beam * _JUST_OVER), n[1]), len(_PLATE_BREAKS)
    worst, last = (0.0, n[1], my[1], mz[1]), (math.nan, 0.0, 0.0)
    for trial in range(-2, 2 * count if n[1] >= as_column[0] else -1):
        if trial < 0:
            at = (n[1] if trial == -2 else max(beam, n[0]), my[1], mz[1])
        elif trial < count:
            force, moment = _nearest(_PLATE_BREAKS[trial], as_column, my, mz[0] * mr_y / mr_z, mr_y / member.nr)
            at = (force, moment, mz[0])
        else:
            force, moment = _nearest(_PLATE_BREAKS[trial - count], as_column, mz, my[0] * mr_z / mr_y, mr_z / member.nr)
            at = (force, my[0], moment)
        if at != last and worst[0] <= 1:
            u = local(member, at[0], at[1], at[2], qz, ever_bent)
            worst, last = (u, at[0], at[1], at[2]) if u > worst[0] else worst, at
    return worst
