"""Under which forces each check applies to a member, and why it may be unable to run.

Each function takes what acts on the member, and gives whether the check has something to compute and what it leaves
unchecked. A clause that is not covered adds nothing to the utilisation, so these must name every such case.
"""

import math
from enum import IntFlag
from typing import NamedTuple

from sections.steel.beam_column import ELASTIC_FROM, MOST_SLENDER
from sections.steel.constants import NEGLIGIBLE
from sections.steel.grades import MOST_DUCTILE_RY
from sections.steel.member import WITH_WEB, Member
from sections.steel.section import OPEN, ROUND, Kind
from sections.steel.utilisation import Limit

FORCES = ("N", "My", "Mz", "Qz", "Qy", "Mx")
# A shear stress of this share of Rs lowers the normal stress that a point can bear by 2 %.
TOLERATED_TORSION = 0.2


class Acts(IntFlag):
    """Two bits for each of `FORCES`: it is positive, and it is negative, beyond its threshold."""

    TENSION, COMPRESSION = 1, 2
    SAGGING, HOGGING = 4, 8
    MZ_POSITIVE, MZ_NEGATIVE = 16, 32
    MY, MZ, QZ, QY, TORSION = 4 | 8, 16 | 32, 3 << 6, 3 << 8, 3 << 10


class Cover(NamedTuple):
    runs: bool
    gap: str = ""


_SIDES = ((Acts.SAGGING, Acts.HOGGING), (Acts.MZ_POSITIVE, Acts.MZ_NEGATIVE))


def capacities(member: Member) -> tuple[float, ...]:
    """For each of `FORCES`, a size at which it exhausts the section on its own, in kN and m."""
    constants, gain = member.constants, 1.5 if member.yields else 1.0
    shears = (constants.rs * area / 1e3 for area in (constants.shear_area_z, constants.shear_area_y))
    return (
        constants.nr,
        gain * min(constants.y.mr),
        gain * min(constants.z.mr),
        *shears,
        constants.rs * constants.wt / 1e6,
    )


def thresholds(member: Member) -> tuple[float, ...]:
    """For each of `FORCES`, the size up to which it does not count."""
    constants = member.constants
    n, my, mz = (NEGLIGIBLE * size for size in (constants.nr, min(constants.y.mr), min(constants.z.mr)))
    torsion = TOLERATED_TORSION * constants.rs * member.section.wt / 1e6
    return n, my, mz, n, n, min(my, mz) if math.isnan(torsion) else torsion


def strength(member: Member, acts: Acts) -> Cover:
    if member.steel.ry > MOST_DUCTILE_RY and member.steel.ru is None:
        return Cover(True, f"a steel with Ry above {MOST_DUCTILE_RY:g} MPa is checked at Ru/1.3: give ru")
    if acts & Acts.TORSION and member.section.kind in OPEN:
        if math.isnan(member.section.wt):
            return Cover(True, "it is twisted, and the section gives no wt_cm3")
        return Cover(True, f"torsion of an open section is not checked, and its stress passes {TOLERATED_TORSION:g}·Rs")
    return Cover(True)


def shear(member: Member, acts: Acts) -> Cover:
    areas = (("z", Acts.QZ, member.section.shear_area_z), ("y", Acts.QY, member.section.shear_area_y))
    missing = [f"shear_area_{axis}_cm2" for axis, force, area in areas if acts & force and math.isnan(area)]
    runs = not all(math.isnan(area) for _, _, area in areas)
    return Cover(runs, f"it is sheared, and the section gives no {' or '.join(missing)}" if missing else "")


def buckling(member: Member, acts: Acts) -> Cover:
    if not acts & Acts.COMPRESSION:
        return Cover(False)
    return Cover(bool(member.length_y or member.length_z), _no_length(member))


def lateral_torsional(member: Member, acts: Acts) -> Cover:
    free = [side for side in (0, 1) if acts & _SIDES[0][side] and not member.is_held[side]]
    if not member.has_phi_b:
        twists = _can_twist(member, acts if free else acts & ~Acts.MY)
        return Cover(False, _not_covered("lateral-torsional buckling", member) if twists else "")
    if not free or all(member.constants.phi_b[side] for side in free):
        return Cover(bool(free))
    if not (member.length_b or member.length_z):
        return Cover(False, "it is bent about y, and has no length_b, length_z or restrained_flange")
    return Cover(False, "it is too long between restraints for the table of ψ")


def in_plane(member: Member, acts: Acts) -> Cover:
    if not acts & Acts.COMPRESSION:
        return Cover(False)
    runs, gap = False, ""
    for index, axis in enumerate((member.constants.y, member.constants.z)):
        for side in (0, 1):
            if not acts & _SIDES[index][side]:
                continue
            if axis.eta_type[side]:
                runs = True
            elif axis.lambda_bar > MOST_SLENDER:
                gap = (
                    f"λ̄{'yz'[index]} = {axis.lambda_bar:.1f} is beyond the table of φe, which ends at {MOST_SLENDER:g}"
                )
            else:
                no_eta = f"the table has no η for {member.section.kind.title} bent so: give eta_{'yz'[index]}"
                gap = _no_length(member) or no_eta
    return Cover(runs, gap)


def out_of_plane(member: Member, acts: Acts) -> Cover:
    kind, constants = member.section.kind, member.constants
    if not (acts & Acts.COMPRESSION and acts & (Acts.MY | Acts.MZ)):
        return Cover(False)
    if not constants.has_lengths:
        return Cover(False, _no_length(member))
    if kind is Kind.BOX or kind in ROUND:
        return Cover(kind is Kind.BOX or member.length_y != member.length_z, in_plane(member, acts).gap)
    if not member.has_phi_b:
        uncovered = _can_twist(member, acts) or (acts & Acts.MY and acts & Acts.MZ)
        return Cover(False, _not_covered("stability out of plane", member) if uncovered else "")
    sides = [side for side in (0, 1) if acts & _SIDES[0][side]]
    if all(constants.phi_b2[side] for side in sides):
        return Cover(bool(sides), in_plane(member, acts & ~Acts.MY).gap if sides else "")
    if kind is Kind.CHANNEL and constants.z.lambda_bar > ELASTIC_FROM:
        return Cover(False, f"c_max, which counts above λ̄z = {ELASTIC_FROM}, is not covered for a channel")
    return Cover(False, "it is too long between restraints for the table of ψ")


def local(member: Member, acts: Acts) -> Cover:
    kind = member.section.kind
    compressed, bent = bool(acts & Acts.COMPRESSION), bool(acts & (Acts.MY | Acts.MZ))
    bent |= kind in WITH_WEB and bool(acts & Acts.QZ)
    if kind in (Kind.ROUND_BAR, Kind.FLAT_BAR) or not (compressed or bent):
        return Cover(False)
    if kind is Kind.PIPE:
        ratio, most = member.tube_slenderness
        gap = f"a wall with r/t = {ratio:.1f}, above {most:.1f}, needs a check as a shell, which is not covered"
        return Cover(True) if ratio <= most else Cover(False, gap)
    if kind is Kind.PROPERTIES:
        return Cover(False, _not_covered("local stability", member))
    as_column = compressed and bool(member.constants.has_lengths)
    if bent and kind not in WITH_WEB:
        return Cover(as_column, _not_covered("local stability in bending", member))
    return Cover(as_column or bent, _no_length(member) if compressed else "")


def slenderness(member: Member, acts: Acts) -> Cover:
    return Cover(bool(member.length_y or member.length_z), _no_length(member) if acts & Acts.COMPRESSION else "")


COVERS = {
    Limit.STRENGTH: strength,
    Limit.SHEAR: shear,
    Limit.BUCKLING: buckling,
    Limit.LATERAL_TORSIONAL: lateral_torsional,
    Limit.IN_PLANE: in_plane,
    Limit.OUT_OF_PLANE: out_of_plane,
    Limit.LOCAL: local,
    Limit.SLENDERNESS: slenderness,
}


def _can_twist(member: Member, acts: Acts) -> bool:
    """Whether an open section is bent about an axis that is stiffer than the other, or that is not principal."""
    section = member.section
    if section.kind is Kind.BOX or section.kind in ROUND:
        return False
    if section.kind is Kind.FLAT_BAR and math.isclose(section.iy, section.iz):
        return False
    if section.kind in (Kind.ANGLE, Kind.TEE, Kind.PROPERTIES, Kind.UNEQUAL_I):
        return bool(acts & (Acts.MY | Acts.MZ))
    return bool(acts & (Acts.MY if section.iy > section.iz else Acts.MZ))


def _no_length(member: Member) -> str:
    missing = [name for name in ("length_y", "length_z") if getattr(member, name) is None]
    return f"it can be compressed, and has no effective length: give {' and '.join(missing)}" if missing else ""


def _not_covered(what: str, member: Member) -> str:
    kind = member.section.kind
    wide = " that is stiffer about z than about y" if kind in WITH_WEB else ""
    return f"{what} is not covered for {kind.title}{wide}"
