"""Stability under compression with bending, formulas (26) and (27), and the limit slenderness."""

import math
from typing import Any

import numpy as np

from sections.steel.buckling import buckling, is_bent, side
from sections.steel.clause import DBN, PAPER, SP, about, clause, jitable
from sections.steel.constants import NEGLIGIBLE
from sections.steel.interpolation import across, between
from sections.steel.phi_e_table import LAMBDA_BAR, M_EF, PHI_E
from sections.steel.section import Kind
from sections.steel.strength import is_round, plastic_bending

# The types of section in the table for η, numbered as in SP 16. GIVEN stands for a constant.
GIVEN, TUBE, WEB_PLANE, WEAK_AXIS, TIPS_COMPRESSED, BACK_COMPRESSED = 1, 4, 5, 8, 9, 11
MOST_SLENDER = LAMBDA_BAR[-1]
BEAM_FROM = M_EF[-1]
ELASTIC_FROM = 3.14

# λu = start − slope·a in compression, and λu in tension under dynamic load: SP 16 tables 32 and 33.
ROLES = {"main": (180.0, 60.0, 250.0), "secondary": (210.0, 60.0, 350.0), "bracing": (200.0, 0.0, 400.0)}

_ROWS, _COLUMNS = np.array(LAMBDA_BAR), np.array(M_EF)


@clause("m°", "(|{moment}|/{mr})/({n}/{nr})", f"{DBN} 10.2")
def eccentricity(moment: float, mr: float, n: float, nr: float) -> float:
    """(M/N)·A/Wc."""
    return abs(moment) * nr / (mr * n)


@jitable
def _eta_web_plane(ratio: float, m: float, lambda_bar: float) -> float:
    if lambda_bar > 5:
        quarter, half, one = 1.2, 1.25, 1.3
    elif m > 5:
        quarter, half, one = 1.2, 1.25, 1.4 - 0.02 * lambda_bar
    else:
        quarter = 1.45 - 0.05 * m - 0.01 * (5 - m) * lambda_bar
        half = 1.75 - 0.1 * m - 0.02 * (5 - m) * lambda_bar
        one = 1.9 - 0.1 * m - 0.02 * (6 - m) * lambda_bar
    return between(ratio, 0.25, quarter, 0.5, half) if ratio < 0.5 else between(ratio, 0.5, half, 1.0, one)


@clause("η°", "η(type {kind}, {area_ratio}, {m}, {lambda_bar})", f"{SP} table D.2")
def shape_factor(kind: int, area_ratio: float, m: float, lambda_bar: float) -> float:
    """η, linear in Af/Aw between the rows of its table."""
    m = max(m, 0.1)
    if kind == WEB_PLANE:
        return _eta_web_plane(area_ratio, m, lambda_bar)
    if kind == BACK_COMPRESSED:
        return between(area_ratio, 0.5, 1.45 + 0.04 * min(m, 5.0), 1.0, 1.8 + 0.12 * min(m, 5.0))
    # Each of the other formulas is a constant and a multiple of this, which vanishes where m or λ̄ reaches 5.
    rise = 0.01 * max(5 - m, 0.0) * max(5 - lambda_bar, 0.0)
    if kind == TUBE:
        return 1.1 + rise
    if kind == TIPS_COMPRESSED:
        return 1 + rise * between(area_ratio, 0.5, 1.0, 1.0, 2.0)
    if area_ratio < 0.25:
        return 1.0
    return 1 - rise * (4 * area_ratio if area_ratio < 0.5 else between(area_ratio, 0.5, 2.0, 1.0, 3.0))


@clause("mef°", "{eta}·{m}", f"{DBN} 10.2")
def effective_eccentricity(eta: float, m: float) -> float:
    return eta * m


@clause("φe°", "min(φe({lambda_bar}, {m_ef}), {phi})", f"{DBN} table Zh.3")
def eccentric_buckling_factor(lambda_bar: float, m_ef: float, phi: float) -> float:
    """Bilinear in the table. Below its range the first row or column holds, and above it the last column."""
    return min(across(lambda_bar, _ROWS, m_ef, _COLUMNS, PHI_E), phi)


@clause("u", "{n}/({phi_e}·{nr})", f"{PAPER} (26)")
def in_plane_buckling(n: float, phi_e: float, nr: float) -> float:
    return n / (phi_e * nr)


@clause("u", "{n}/{nr} + |{moment}|/{mr}", f"{DBN} 10.2: a beam, since mef > 20")
def as_a_beam(n: float, nr: float, moment: float, mr: float) -> float:
    return n / nr + abs(moment) / mr


@clause("β", "√({phi_c}/{phi_z})", f"{DBN} table 10.2")
def slender_beta(phi_c: float, phi_z: float) -> float:
    """For λ̄z above 3.14, at which φ is `phi_c`. Below that β is 1."""
    return math.sqrt(phi_c / phi_z)


@clause("c", "c({m_y}, {beta}, {phi_z}, {phi_b2})", f"{DBN} (10.9) to (10.11)")
def out_of_plane_factor(m_y: float, beta: float, phi_z: float, phi_b2: float) -> float:
    """`phi_b2` is φb as for two or more restraints. The floor of 0.3 in SP 16.13330.2017 is not applied."""
    low, high = min(m_y, 5.0), max(m_y, 10.0)
    alpha = 0.7 if low <= 1 else 0.65 + 0.05 * low
    return between(m_y, 5.0, min(beta / (1 + alpha * low), 1.0), 10.0, 1 / (1 + high * phi_z / phi_b2))


@clause("ρ", "({iy} + {iz})/({area}·{h}²)", f"{SP} annex D")
def polar_ratio(iy: float, iz: float, area: float, h: float) -> float:
    """`h` is measured between the flanges' centroids, here and in the next two."""
    return (iy + iz) / (area * h**2)


@clause("μ", "2 + 0.156·{it}·{lambda_z}²/({area}·{h}²)", f"{SP} annex D")
def torsion_ratio(it: float, lambda_z: float, area: float, h: float) -> float:
    return 2 + 0.156 * it * lambda_z**2 / (area * h**2)


@clause("cmax", "2/(1 + 4·{rho}/{mu} + √((1 − 4·{rho}/{mu})² + 16/{mu}·({my}·10³/({n}·{h}))²))", f"{SP} annex D")
def c_max(rho: float, mu: float, my: float, n: float, h: float) -> float:
    """Of a doubly symmetric I."""
    delta = 4 * rho / mu
    return 2 / (1 + delta + math.sqrt((1 - delta) ** 2 + 16 / mu * (my * 1e3 / (n * h)) ** 2))


@clause("u", "{n}/({c}·{phi_z}·{nr})", f"{PAPER} (27)")
def out_of_plane_buckling(n: float, c: float, phi_z: float, nr: float) -> float:
    return n / (c * phi_z * nr)


@clause("φeyz", "{phi_e}·(0.6·∛{c} + 0.4·∜{c})", f"{SP} 9.2.9")
def biaxial_factor(phi_e: float, c: float) -> float:
    """`phi_e` is that about z."""
    return phi_e * (0.6 * c ** (1 / 3) + 0.4 * math.sqrt(math.sqrt(c)))


@clause("u", "{n}/({phi_eyz}·{nr})", f"{SP} 9.2.9")
def biaxial_buckling(n: float, phi_eyz: float, nr: float) -> float:
    return n / (phi_eyz * nr)


@clause("δ", "1 − 0.1·{n}·{lambda_bar}²/({nr}/{gamma_c})", f"{SP} 9.2.10")
def box_delta(n: float, lambda_bar: float, nr: float, gamma_c: float) -> float:
    """For λ̄ above 1. Below that δ is 1."""
    return 1 - 0.1 * n * lambda_bar**2 * gamma_c / nr


@clause("u", "{u} + |{moment}|/({c_plastic}·{delta}·{mr})", f"{SP} 9.2.10")
def box_buckling(u: float, moment: float, c_plastic: float, delta: float, mr: float) -> float:
    """`u` is N/(φe·A·R) about the other axis, or N/(φ·A·R) if there is no moment about that."""
    return u + abs(moment) / (c_plastic * delta * mr) if delta > 0 else math.inf


@clause("λu", "{start} − {slope}·min(max({u}, 0.5), 1)", f"{SP} table 32")
def compression_limit(start: float, slope: float, u: float) -> float:
    """`u` is N/(φ·A·R), with φe for a beam-column."""
    return start - slope * min(max(u, 0.5), 1.0)


@clause("u", "{lambda_max}/{lambda_u}", f"{DBN} 13.4")
def limit_slenderness(lambda_max: float, lambda_u: float) -> float:
    return lambda_max / lambda_u


@jitable
def is_compressed(member: Any, n: float) -> bool:
    return n > NEGLIGIBLE * member.nr


@jitable
def _is_eccentric(axis: Any, moment: float) -> bool:
    """Whether there is a moment about this axis for which formula (26) can be worked."""
    return is_bent(axis, moment) and axis.eta_type[side(moment)] != 0


@jitable
def eta_of(axis: Any, moment: float, m: float) -> float:
    kind = axis.eta_type[side(moment)]
    return axis.eta if kind == GIVEN else shape_factor(kind, axis.area_ratio, m, axis.lambda_bar)


@jitable
def _m_ef(member: Any, axis: Any, n: float, moment: float) -> float:
    about(axis.index)
    m = eccentricity(moment, axis.mr[side(moment)], n, member.nr)
    return effective_eccentricity(eta_of(axis, moment, m), m)


@jitable
def in_plane_about(member: Any, axis: Any, n: float, moment: float) -> float:
    """Formula (26) for one moment.

    Beyond the table the member is a beam. More moment cannot make it stronger, so the table's last column still counts.
    """
    if not _is_eccentric(axis, moment):
        return 0.0
    m_ef = _m_ef(member, axis, n, moment)
    u = in_plane_buckling(n, eccentric_buckling_factor(axis.lambda_bar, m_ef, axis.phi), member.nr)
    if m_ef <= BEAM_FROM:
        return u
    if member.plastic:
        return max(u, plastic_bending(member, n, moment * (1 - axis.index), moment * axis.index, 1.0))
    return max(u, as_a_beam(n, member.nr, moment, axis.mr[side(moment)]))


@jitable
def in_plane(member: Any, n: float, my: float, mz: float) -> float:
    """The worse of the two planes. A round section bends in the plane of the resultant, at the greater slenderness."""
    if not is_compressed(member, n):
        return 0.0
    if is_round(member) and is_bent(member.y, my) and is_bent(member.z, mz):
        axis = member.y if member.y.lambda_bar >= member.z.lambda_bar else member.z
        return in_plane_about(member, axis, n, math.hypot(my, mz))
    return max(in_plane_about(member, member.y, n, my), in_plane_about(member, member.z, n, mz))


@jitable
def c_of(member: Any, n: float, my: float) -> float:
    """c of an I or a channel, no more than c_max."""
    about(0)
    m_y = eccentricity(my, member.y.mr[side(my)], n, member.nr)
    c = out_of_plane_factor(m_y, member.beta, member.z.phi, member.phi_b2[side(my)])
    return min(c, c_max(member.rho, member.mu, my, n, member.h - member.tf)) if member.mu > 0 else c


@jitable
def _closed(member: Any, axis: Any, moment: float, other: Any, other_moment: float, n: float) -> float:
    if not is_bent(axis, moment):
        return 0.0
    about(other.index)
    u = max(in_plane_about(member, other, n, other_moment), in_plane_buckling(n, other.phi, member.nr))
    about(axis.index)
    delta = box_delta(n, axis.lambda_bar, member.nr, member.r / member.ry) if axis.lambda_bar > 1 else 1.0
    return box_buckling(u, moment, axis.c_plastic, delta, axis.mr[0])


@jitable
def out_of_plane(member: Any, n: float, my: float, mz: float) -> float:
    """Formula (27), and stability under both moments."""
    if not is_compressed(member, n):
        return 0.0
    if member.kind == Kind.BOX:
        return max(_closed(member, member.y, my, member.z, mz, n), _closed(member, member.z, mz, member.y, my, n))
    if is_round(member):
        # The moment in the stiffer plane. Both moments together are checked in the plane of their resultant.
        if member.y.lambda_bar < member.z.lambda_bar:
            return _closed(member, member.y, my, member.z, 0.0, n)
        return _closed(member, member.z, mz, member.y, 0.0, n)
    if not is_bent(member.y, my) or member.phi_b2[side(my)] == 0:
        return 0.0
    c = c_of(member, n, my)
    u = out_of_plane_buckling(n, c, member.z.phi, member.nr)
    if not _is_eccentric(member.z, mz):
        return u
    phi_e = eccentric_buckling_factor(member.z.lambda_bar, _m_ef(member, member.z, n, mz), member.z.phi)
    return max(u, biaxial_buckling(n, biaxial_factor(phi_e, c), member.nr))


@jitable
def slenderness_limit(member: Any, n: float, my: float, mz: float) -> float:
    """λ/λu. It does not apply to a beam: a member whose bending stress is over 20 times its axial stress."""
    bending = max(abs(my) / member.y.mr[side(my)], abs(mz) / member.z.mr[side(mz)])
    if bending > max(BEAM_FROM * abs(n) / member.nr, NEGLIGIBLE):
        return 0.0
    if not is_compressed(member, n):
        return limit_slenderness(member.lambda_max, member.tension_limit)
    u = max(buckling(member, n), in_plane(member, n, my, mz))
    return limit_slenderness(member.lambda_max, compression_limit(member.limit_start, member.limit_slope, u))
