"""The eight checks behind one function, so that they share one compiled search."""

from collections.abc import Sequence
from enum import IntEnum
from typing import Any

import numpy as np

from sections.arrays import Floats
from sections.steel.beam_column import in_plane, out_of_plane, slenderness_limit
from sections.steel.buckling import buckling, lateral_torsional
from sections.steel.clause import jitable, recording
from sections.steel.member import Member
from sections.steel.plates import local
from sections.steel.strength import shear, strength
from sections.steps import Step


class Limit(IntEnum):
    """A limit state of a steel member."""

    STRENGTH = 0
    SHEAR = 1
    BUCKLING = 2
    LATERAL_TORSIONAL = 3
    IN_PLANE = 4
    OUT_OF_PLANE = 5
    LOCAL = 6
    SLENDERNESS = 7


# The forces that each reads, in this order, with fepost's signs.
READS = {
    Limit.STRENGTH: ("N", "My", "Mz", "Qz", "Qy", "Mx"),
    Limit.SHEAR: ("Qz", "Qy", "Mx"),
    Limit.BUCKLING: ("N",),
    Limit.LATERAL_TORSIONAL: ("My", "Mz"),
    Limit.IN_PLANE: ("N", "My", "Mz"),
    Limit.OUT_OF_PLANE: ("N", "My", "Mz"),
    Limit.LOCAL: ("N", "My", "Mz", "Qz"),
    Limit.SLENDERNESS: ("N", "My", "Mz"),
}


@jitable
def utilisation(limit: int, member: Any, forces: Floats, ever_bent: bool) -> float:
    """1 at the limit. `member` is `Member.constants`, and `ever_bent` is as in `plates.local`."""
    if limit == Limit.STRENGTH:
        return strength(member, forces[0], forces[1], forces[2], forces[3], forces[4], forces[5])
    if limit == Limit.SHEAR:
        return shear(member, forces[0], forces[1], forces[2])
    if limit == Limit.BUCKLING:
        return buckling(member, -forces[0])
    if limit == Limit.LATERAL_TORSIONAL:
        return lateral_torsional(member, forces[0], forces[1])
    if limit == Limit.IN_PLANE:
        return in_plane(member, -forces[0], forces[1], forces[2])
    if limit == Limit.OUT_OF_PLANE:
        return out_of_plane(member, -forces[0], forces[1], forces[2])
    if limit == Limit.LOCAL:
        return local(member, -forces[0], forces[1], forces[2], forces[3], ever_bent)
    return slenderness_limit(member, -forces[0], forces[1], forces[2])


def steps(limit: Limit, member: Member, forces: Floats, ever_bent: bool = True) -> Sequence[Step]:
    """The calculation of one check, whose last step is its utilisation."""
    with recording() as preparation:
        constants = member.work_out()
    with recording() as calculation, np.errstate(divide="ignore"):
        value = float(utilisation(limit, constants, forces, ever_bent))
    worked = preparation.leading_to(calculation)
    if worked and worked[-1].symbol == "u" and worked[-1].value == value:
        return worked
    return [*worked, Step("u", "", "", value, clause="the greatest that applies" if value else "nothing applies")]
