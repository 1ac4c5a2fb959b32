"""Local stability: the reduced slenderness of webs and flanges against their limits. Sizes are in mm."""

import math
from typing import Any

import numpy as np

from sections.steel.beam_column import c_of, eccentricity, in_plane_about, is_compressed, out_of_plane_buckling
from sections.steel.buckling import is_bent, least_resistance, side
from sections.steel.clause import DBN, SP, about, clause, jitable
from sections.steel.constants import NEGLIGIBLE
from sections.steel.interpolation import across, along, between, clamped
from sections.steel.section import Kind

BEAM_WEB, STIFFENED_WEB, LOCALLY_LOADED_WEB = 3.2, 3.5, 2.5
MOST_SLENDER_PANEL = 5.5
BEAM_UP_TO = 0.1  # N/(A·Ry) up to which a bent member has the limits of a beam.

_RESTRAINTS, _C_CR_BEAM = (0.8, 1.0, 2.0, 4.0, 6.0, 10.0, 30.0), (30.0, 31.5, 33.3, 34.6, 34.8, 35.1, 35.5)
_GRADIENTS, _C_CR_COLUMN = np.array([1.0, 1.2, 1.4, 1.6, 1.8, 2.0]), np.array([10.2, 12.7, 15.5, 20.0, 25.0, 30.0])
# SP 16 table 18: α of a plastic web, by τ/Rs (rows) and λ̄w (columns).
_SHEARS, _WEBS = np.array([0.0, 0.5, 0.6, 0.7, 0.8, 0.9]), np.array([2.2, 2.5, 3.0, 3.5, 4.0, 4.5, 5.0, 5.5])
_PLASTIC_ALPHA = np.array(
    [
        [0.240, 0.239, 0.235, 0.226, 0.213, 0.195, 0.173, 0.153],
        [0.203, 0.202, 0.197, 0.189, 0.176, 0.158, 0.136, 0.116],
        [0.186, 0.185, 0.181, 0.172, 0.159, 0.141, 0.119, 0.099],
        [0.167, 0.166, 0.162, 0.152, 0.140, 0.122, 0.100, 0.080],
        [0.144, 0.143, 0.139, 0.130, 0.117, 0.099, 0.077, 0.057],
        [0.119, 0.118, 0.114, 0.105, 0.092, 0.074, 0.052, 0.032],
    ]
)


@jitable
def _clamped(lambda_bar: float) -> float:
    return clamped(lambda_bar, 0.8, 4.0)


@clause("λ̄w", "({hef}/{tw})·√({ry}/{e})", f"{DBN} 10.4")
def web_slenderness(hef: float, tw: float, ry: float, e: float) -> float:
    return hef / tw * math.sqrt(ry / e)


@clause("λ̄f", "({bef}/{tf})·√({ry}/{e})", f"{DBN} 10.4")
def flange_slenderness(bef: float, tf: float, ry: float, e: float) -> float:
    return bef / tf * math.sqrt(ry / e)


@clause("u", "{lambda_w}/{lambda_uw}", f"{DBN} 9.5.8, 10.4")
def web_stability(lambda_w: float, lambda_uw: float) -> float:
    return lambda_w / lambda_uw


@clause("u", "{lambda_f}/{lambda_uf}", f"{DBN} 9.5.14, 10.4")
def flange_stability(lambda_f: float, lambda_uf: float) -> float:
    return lambda_f / lambda_uf


@clause("λ̄uw,c", "1.3 + 0.15·{lambda_bar_max}² up to 2, then min(1.2 + 0.35·{lambda_bar_max}, {most})", f"{DBN} (8.19)")
def column_web_of_i(lambda_bar_max: float, most: float) -> float:
    """The sources give 2.3 or 2.5 for `most`."""
    return 1.3 + 0.15 * lambda_bar_max**2 if lambda_bar_max <= 2 else min(1.2 + 0.35 * lambda_bar_max, most)


@clause("λ̄uw,c", "min(max(1 + 0.2·{lambda_bar_max}, 1.2), 1.6)", f"{DBN} (8.21), (8.22)")
def column_web_of_box(lambda_bar_max: float) -> float:
    """In SP 16 also of a rolled channel."""
    return min(max(1 + 0.2 * lambda_bar_max, 1.2), 1.6)


@clause("λ̄uw,c", "min(max(0.85 + 0.19·{lambda_bar_max}, 1), 1.6)", f"{DBN} (8.23), (8.24)")
def column_web_of_channel(lambda_bar_max: float) -> float:
    return min(max(0.85 + 0.19 * lambda_bar_max, 1.0), 1.6)


@clause("λ̄uw,c", "(0.4 + 0.07·{lambda_bar_max})·(1 + 0.25·√(2 − {b}/{hef})), λ̄ from 0.8 to 4", f"{SP} table 9")
def column_stem_of_tee(lambda_bar_max: float, b: float, hef: float) -> float:
    """Outside 1 ≤ b/hef ≤ 2 the flange is given no credit."""
    return (0.4 + 0.07 * _clamped(lambda_bar_max)) * (1 + 0.25 * math.sqrt(2 - b / hef) if 1 <= b / hef <= 2 else 1.0)


@clause("λ̄uf,c", "{start} + {slope}·{lambda_bar_max}, λ̄ from 0.8 to 4", f"{DBN} table 8.4")
def column_outstand(start: float, slope: float, lambda_bar_max: float) -> float:
    return start + slope * _clamped(lambda_bar_max)


@clause("σc", "min(({n}/{nr} + |{my}|/{mr_y} + |{mz}|/{mr_z})·{ry}, {ry})", f"{DBN} 9.5.14", "MPa")
def flange_stress(n: float, nr: float, my: float, mr_y: float, mz: float, mr_z: float, ry: float) -> float:
    return min(n / nr + abs(my) / mr_y + abs(mz) / mr_z, 1.0) * ry


@clause("λ̄uf", "{k}·√({ry}/{sigma_c})", f"{DBN} (9.48), (9.49)")
def beam_flange_limit(k: float, ry: float, sigma_c: float) -> float:
    """`k` is 0.5 for an outstand and 1.5 for a plate between two webs."""
    return k * math.sqrt(ry / sigma_c)


@clause("λ̄uf", "{start} + {slope}·{lambda_w}, λ̄w from 2.2 to 5.5", f"{SP} 8.5.19")
def plastic_flange_limit(start: float, slope: float, lambda_w: float) -> float:
    return start + slope * min(max(lambda_w, 2.2), 5.5)


@clause("u", "|{my}|·10⁶/({r}·{hef}²·{tw}·({area_ratio} + α({tau}/{rs}, {lambda_w})))", f"{SP} 8.5.8")
def plastic_web(
    my: float, r: float, hef: float, tw: float, area_ratio: float, tau: float, rs: float, lambda_w: float
) -> float:
    """`tw` is the thickness of all the webs together."""
    return abs(my) * 1e6 / (r * hef**2 * tw * (area_ratio + across(tau / rs, _SHEARS, lambda_w, _WEBS, _PLASTIC_ALPHA)))


@clause("σcr", "ccr(0.8·({b}/{hef})·({tf}/{tw})³)·{ry}/{lambda_w}²", f"{SP} 8.5.3, table 12", "MPa")
def critical_stress(b: float, hef: float, tw: float, tf: float, ry: float, lambda_w: float) -> float:
    return along(0.8 * b / hef * (tf / tw) ** 3, _RESTRAINTS, _C_CR_BEAM) * ry / lambda_w**2


@clause("τcr", "10.3·(1 + 0.76·({short}/{long})²)·0.58·{ry}/({lambda_w}·{short}/{hef})²", f"{SP} 8.5.3", "MPa")
def critical_shear(short: float, long: float, hef: float, ry: float, lambda_w: float) -> float:
    """`short` and `long` are the sides of a panel between stiffeners."""
    return 10.3 * (1 + 0.76 * (short / long) ** 2) * 0.58 * ry / (lambda_w * short / hef) ** 2


@clause("u", "√(({s1}/{sigma_cr})² + ({tau}/{tau_cr})²)/{gamma_c}", f"{SP} 8.5.3")
def web_panel(s1: float, sigma_cr: float, tau: float, tau_cr: float, gamma_c: float) -> float:
    return math.sqrt((s1 / sigma_cr) ** 2 + (tau / tau_cr) ** 2) / gamma_c


@clause("λ̄uw", "1.3 + 0.15·{lambda_bar}² up to 2, then min(1.2 + 0.35·{lambda_bar}, 3.1)", f"{SP} (125), (126)")
def web_limit_in_plane(lambda_bar: float) -> float:
    return 1.3 + 0.15 * lambda_bar**2 if lambda_bar < 2 else min(1.2 + 0.35 * lambda_bar, 3.1)


@clause("λ̄uw", "{share}·λ̄uw(α = {a}, {s1}, {tau}, {r})", f"{SP} (127), (128)")
def web_limit_by_stress(share: float, a: float, s1: float, tau: float, r: float) -> float:
    """`a` = (σ1 − σ2)/σ1 is from 1 to 2. `share` is 1 for an I, and 0.75 for a channel."""
    c_cr = along(a, _GRADIENTS, _C_CR_COLUMN)
    limit = 1.42 * math.sqrt(c_cr * r / (s1 * (2 - a) + math.sqrt((a * s1) ** 2 + (0.3 * c_cr * tau) ** 2)))
    return min(limit, 0.7 + 2.4 * a) if share == 1 else min(share * limit, 0.52 + 1.8 * a)


@clause("λ̄uw", "min(2·√({nr}/{n}), 5.5)", f"{SP} (130)")
def web_limit_weak_axis(nr: float, n: float) -> float:
    return min(2 * math.sqrt(nr / n), 5.5)


@clause("λ̄uf", "{column_flange} − 0.01·({start} + {slope}·{lambda_bar})·{m}, λ̄ from 0.8 to 4", f"{SP} (132), (133)")
def eccentric_flange_limit(column_flange: float, start: float, slope: float, lambda_bar: float, m: float) -> float:
    """For m up to 5."""
    return column_flange - 0.01 * (start + slope * _clamped(lambda_bar)) * m


@clause("λ̄uf", "0.36 + 0.1·{lambda_bar}, λ̄ from 0.8 to 4", f"{SP} (134), (135)")
def bent_outstand_limit(lambda_bar: float) -> float:
    """Of a channel, and of an I that bends about z."""
    return 0.36 + 0.1 * _clamped(lambda_bar)


@clause("λ̄uw", "from {lambda_uw0} at {x0} to {lambda_uw1} at {x1}, taken at {x}", f"{SP} table 22")
def web_limit_between(x: float, x0: float, lambda_uw0: float, x1: float, lambda_uw1: float) -> float:
    """`x` is m, the stress gradient, or the utilisation in plane."""
    return between(x, x0, lambda_uw0, x1, lambda_uw1)


@jitable
def beam_up_to(member: Any) -> float:
    """The compression up to which a bent member has the limits of a beam."""
    return BEAM_UP_TO * member.area * member.ry / 1e3


@jitable
def _web_stresses(member: Any, n: float, my: float, qz: float) -> tuple[float, float, float]:
    """σ1 and σ2 at the web's edges, compression positive, and the mean τ."""
    axial, bending = n / member.nr * member.r, abs(my) / member.y.mr[0] * member.r * member.hef / member.h
    return axial + bending, axial - bending, abs(qz) * 1e3 / member.web_area


@jitable
def _beam(member: Any, n: float, my: float, mz: float, qz: float) -> float:
    y, z, is_box = member.y, member.z, member.kind == Kind.BOX
    mr_y, mr_z = y.mr[0], least_resistance(z)
    s1, _, tau = _web_stresses(member, n, my, qz)
    u = 0.0
    if member.sigma_cr > 0:
        u = web_panel(max(s1, 0.0), member.sigma_cr, tau, member.tau_cr, member.r / member.ry)
    elif is_bent(y, my) or is_compressed(member, n) or abs(qz) > NEGLIGIBLE * member.nr:
        u = web_stability(y.web, member.beam_web)
    sigma_c = flange_stress(n, member.nr, my, mr_y, mz, mr_z, member.ry)
    if sigma_c > 0:
        u = max(u, flange_stability(y.flange, beam_flange_limit(1.5 if is_box else 0.5, member.ry, sigma_c)))
    if is_bent(z, mz) and member.kind != Kind.I:  # The web is the flange of this moment, and a box's flange its web.
        sigma_c = flange_stress(n, member.nr, 0.0, mr_y, mz, mr_z, member.ry)
        u = max(u, web_stability(y.web, beam_flange_limit(1.5, member.ry, sigma_c)))
        u = max(u, flange_stability(z.web, BEAM_WEB)) if is_box else u
    if member.plastic and n / member.nr + abs(my) / mr_y + abs(mz) / mr_z > 1:
        start, slope = (0.675, 0.15) if is_box else (0.17, 0.06)
        u = max(u, flange_stability(y.flange, plastic_flange_limit(start, slope, y.web)))
        if y.web > _WEBS[0]:
            webs = member.tw * (2 if is_box else 1)
            u = max(u, plastic_web(my, member.r, member.hef, webs, y.area_ratio, tau, member.rs, y.web))
    return u


@jitable
def _open_web_limit(member: Any, n: float, my: float, qz: float, m: float) -> float:
    """Of an I or a channel that bends about y. Stresses beyond the strength do not lower it further."""
    s1, s2, tau = _web_stresses(member, n, my, qz)
    a, is_i = (s1 - s2) / s1, member.kind == Kind.I
    by_stress = web_limit_by_stress(
        1.0 if is_i else 0.75, max(a, 1.0), min(s1, member.r), min(tau, member.rs), member.r
    )
    in_plane = web_limit_in_plane(member.y.lambda_bar)
    if is_i and member.phi_b2[side(my)] > 0:
        u = in_plane_about(member, member.y, n, my)
        if u > out_of_plane_buckling(n, c_of(member, n, my), member.z.phi, member.nr):
            limit = web_limit_between(m, 0.0, member.column_web, 1.0, in_plane)
            return max(limit, web_limit_between(u, 0.8, by_stress, 1.0, limit)) if a >= 1 else limit
    return web_limit_between(a, 0.5, min(member.column_web, in_plane), 1.0, by_stress)


@jitable
def _beam_column(member: Any, axis: Any, n: float, moment: float, qz: float, m: float) -> float:
    """Under one moment, whose relative eccentricity is `m`."""
    about(axis.index)
    if member.kind == Kind.BOX:
        web = web_limit_between(m, 0.0, member.column_web, 1.0, web_limit_in_plane(axis.lambda_bar))
        flange = eccentric_flange_limit(member.column_flange, 5.3, 1.3, axis.lambda_bar, min(m, 5.0))
        flange = between(m, 5.0, flange, 20.0, 1.5)
    elif axis.index == 1:
        web = web_limit_between(m, 0.0, member.column_web, 1.0, web_limit_weak_axis(member.nr, min(n, member.nr)))
        flange = bent_outstand_limit(axis.lambda_bar)
    elif member.kind == Kind.I:
        web = _open_web_limit(member, n, moment, qz, m)
        flange = eccentric_flange_limit(member.column_flange, 1.5, 0.7, axis.lambda_bar, min(m, 5.0))
        flange = between(m, 5.0, flange, 20.0, 0.5)
    else:
        web, flange = _open_web_limit(member, n, moment, qz, m), bent_outstand_limit(axis.lambda_bar)
    return max(web_stability(axis.web, min(web, member.beam_web)), flange_stability(axis.flange, flange))


@jitable
def local(member: Any, n: float, my: float, mz: float, qz: float, ever_bent: bool) -> float:
    """The worst plate. `ever_bent` says that the member is no strut, though its moments may pass through zero."""
    y, z = member.y, member.z
    has_web = member.kind == Kind.I or member.kind == Kind.CHANNEL or member.kind == Kind.BOX
    bent = is_bent(y, my) or is_bent(z, mz)
    is_column = is_compressed(member, n) and member.has_lengths
    if member.kind == Kind.PIPE:
        return web_stability(y.web, member.column_web) if bent or is_compressed(member, n) else 0.0
    if has_web and ever_bent and (not is_column or n <= beam_up_to(member)):
        return _beam(member, max(n, 0.0), my, mz, qz)
    if not is_column or member.tw == 0:
        return 0.0
    if not (has_web and bent):
        return max(web_stability(y.web, member.column_web), flange_stability(y.flange, member.column_flange))
    about(0)
    m_y = eccentricity(my, y.mr[0], n, member.nr)
    about(1)
    m_z = eccentricity(mz, least_resistance(z), n, member.nr)
    # The greater eccentricity counts, and the other too once it reaches 1.
    u = _beam_column(member, y, n, my, qz, m_y) if m_y >= min(m_z, 1.0) else 0.0
    return max(u, _beam_column(member, z, n, mz, 0.0, m_z)) if m_z >= min(m_y, 1.0) else u


def is_stocky(member: Any) -> bool:
    """Whether no forces whatever can bring a plate to its limit, so that the search may be spared."""
    if member.plastic or member.sigma_cr > 0:
        return False
    y, is_box = member.y, member.kind == Kind.BOX
    if member.kind not in (Kind.I, Kind.CHANNEL, Kind.BOX):
        return bool(y.web <= member.column_web and y.flange <= member.column_flange)
    least_web = min(member.column_web, web_limit_in_plane(y.lambda_bar), 1.9 if member.kind == Kind.I else 1.5)
    if is_box:
        most_slender = max(y.lambda_bar, member.z.lambda_bar)
        return bool(
            max(y.web, y.flange) <= min(eccentric_flange_limit(member.column_flange, 5.3, 1.3, most_slender, 5.0), 1.2)
        )
    eccentric = eccentric_flange_limit(member.column_flange, 1.5, 0.7, y.lambda_bar, 5.0)
    least_flange = min(eccentric, bent_outstand_limit(min(y.lambda_bar, member.z.lambda_bar)), 0.5)
    return bool(y.web <= least_web and y.flange <= least_flange)
