"""Flexural buckling, formula (23), and lateral-torsional buckling, (24) and (25). Lengths are in mm."""

import math
from typing import Any, NamedTuple

from sections.steel.clause import DBN, PAPER, SP, about, clause, jitable
from sections.steel.constants import NEGLIGIBLE
from sections.steel.strength import plastic_bending

# α, β, and the λ̄ above which φ is at most 7.6/λ̄².
CURVES = {"a": (0.03, 0.06, 3.8), "b": (0.04, 0.09, 4.4), "c": (0.04, 0.14, 5.8)}


class Loading(NamedTuple):
    """A row of the tables for ψ: k·(p0 + p1·α + p2·α² + p3·√α), with `low` up to α = `knee` and `high` beyond.

    `exemption` holds the three numbers of λ̄ub that depend on where the load acts.
    """

    low: tuple[float, ...]
    high: tuple[float, ...]
    exemption: tuple[float, float, float]
    k: float = 1.0
    least: float = 0.1
    knee: float = 40.0
    most: float = 400.0


_TOP, _BOTTOM, _BETWEEN = (0.35, 0.76, 0.02), (0.57, 0.92, 0.02), (0.41, 0.73, 0.016)
RESTRAINED = Loading((2.25, 0.07), (3.6, 0.04, -3.5e-5), _BETWEEN)
_CANTILEVER = Loading((), (), _TOP, least=4.0, knee=28.0, most=100.0)
LOADINGS = {
    "uniform-top": Loading((1.6, 0.08), (3.15, 0.04, -2.7e-5), _TOP),
    "uniform-bottom": Loading((3.8, 0.08), (5.35, 0.04, -2.7e-5), _BOTTOM),
    "point-top": Loading((1.75, 0.09), (3.3, 0.053, -4.5e-5), _TOP),
    "point-bottom": Loading((5.05, 0.09), (6.6, 0.053, -4.5e-5), _BOTTOM),
    "restrained": RESTRAINED,
    "midspan-point": RESTRAINED._replace(k=1.75),
    "midspan-quarter-top": RESTRAINED._replace(k=1.14),
    "midspan-quarter-bottom": RESTRAINED._replace(k=1.6),
    "midspan-uniform-top": RESTRAINED._replace(k=1.14),
    "midspan-uniform-bottom": RESTRAINED._replace(k=1.3),
    "cantilever-point-top": _CANTILEVER._replace(low=(1.0, 0.16), high=(4.0, 0.05)),
    "cantilever-point-bottom": _CANTILEVER._replace(low=(6.2, 0.08), high=(7.0, 0.05)),
    "cantilever-uniform-top": _CANTILEVER._replace(low=(0, 0, 0, 1.42), high=(0, 0, 0, 1.42)),
}


@clause("NR", "{area}·{r}/10³", f"{PAPER} (23)", "kN")
def axial_resistance(area: float, r: float) -> float:
    return area * r / 1e3


@clause("MR°", "{w}·{r}/10⁶", f"{PAPER} (24)", "kN*m")
def bending_resistance(w: float, r: float) -> float:
    """`w` is the modulus of the most compressed fibre."""
    return w * r / 1e6


@clause("λ°", "{length}/{radius}", f"{DBN} 8.1.3")
def slenderness(length: float, radius: float) -> float:
    return length / radius


@clause("λ̄°", "{slenderness}·√({ry}/{e})", f"{DBN} 8.1.3")
def reduced_slenderness(slenderness: float, ry: float, e: float) -> float:
    return slenderness * math.sqrt(ry / e)


def phi_of(lambda_bar: float, curve: str) -> float:
    """φ on curve a, b or c: DBN (8.4) and (8.5)."""
    if lambda_bar < 0.4:
        return 1.0
    alpha, beta, elastic_from = CURVES[curve]
    delta = 9.87 * (1 - alpha + beta * lambda_bar) + lambda_bar**2
    phi = 0.5 * (delta - math.sqrt(delta**2 - 39.48 * lambda_bar**2)) / lambda_bar**2
    return min(phi, 7.6 / lambda_bar**2 if lambda_bar > elastic_from else 1.0)


@clause("φ°", "φ({lambda_bar}, {curve})", f"{DBN} (8.4), (8.5)")
def buckling_factor(lambda_bar: float, curve: str) -> float:
    return phi_of(lambda_bar, curve)


@clause("φ", "min({phi_y}, {phi_z})", f"{DBN} 8.1.3")
def least_buckling_factor(phi_y: float, phi_z: float) -> float:
    return min(phi_y, phi_z)


@clause("u", "{n}/({phi_min}·{nr})", f"{PAPER} (23)")
def flexural_buckling(n: float, phi_min: float, nr: float) -> float:
    return n / (phi_min * nr)


@clause("α", "1.54·({it}/{iz})·({length_b}/{h})²", f"{DBN} annex N")
def alpha_rolled(it: float, iz: float, length_b: float, h: float) -> float:
    """`h` is the full depth."""
    return 1.54 * it / iz * (length_b / h) ** 2


@clause("α", "8·({length_b}·{tf}/({h}·{b}))²·(1 + 0.5·{h}·{tw}³/({b}·{tf}³))", f"{SP} annex Zh")
def alpha_welded(length_b: float, h: float, b: float, tw: float, tf: float) -> float:
    """`h` is measured between the flanges' centroids."""
    return 8 * (length_b * tf / (h * b)) ** 2 * (1 + 0.5 * h * tw**3 / (b * tf**3))


@clause("lb", "{length_b}·√({least}/{alpha})", "the shortest beam in the table for ψ, which is weaker", "mm")
def shortest_tabulated(length_b: float, alpha: float, least: float) -> float:
    return length_b * math.sqrt(least / alpha)


@clause("ψ", "ψ({alpha}, {loading})", f"{DBN} annex N")
def psi_factor(alpha: float, loading: str) -> float:
    row = LOADINGS[loading]
    terms = zip(row.low if alpha <= row.knee else row.high, (1, alpha, alpha**2, math.sqrt(alpha)), strict=False)
    return row.k * sum(p * power for p, power in terms)


@clause("φ1", "{psi}·({iz}/{iy})·({h}/{length_b})²·{e}/{ry}", f"{DBN} annex N")
def elastic_phi_b(psi: float, iz: float, iy: float, h: float, length_b: float, e: float, ry: float) -> float:
    return psi * iz / iy * (h / length_b) ** 2 * e / ry


@clause("φb", "{phi_1} up to 0.85, then min(0.68 + 0.21·{phi_1}, 1)", f"{DBN} annex N")
def phi_b_of_i(phi_1: float) -> float:
    return phi_1 if phi_1 <= 0.85 else min(0.68 + 0.21 * phi_1, 1.0)


@clause("φb", "min(0.7·{phi_1}, 1)", f"{SP} annex Zh")
def phi_b_of_channel(phi_1: float) -> float:
    return min(0.7 * phi_1, 1.0)


@clause("φb,2", "{phi_b}", f"{DBN} (10.10): as for two or more restraints")
def phi_b_restrained(phi_b: float) -> float:
    return phi_b


@clause("u", "|{my}|/({phi_b}·{mr_y}) + |{mz}|/{mr_z}", f"{PAPER} (24), (25)")
def beam_buckling(my: float, phi_b: float, mr_y: float, mz: float, mr_z: float) -> float:
    """The paper's (25) leaves out the second term by a misprint."""
    return abs(my) / (phi_b * mr_y) + abs(mz) / mr_z


@clause("λ̄b", "({length_b}/{b})·√({ry}/{e})", f"{SP} 8.4.4")
def flange_lateral_slenderness(length_b: float, b: float, ry: float, e: float) -> float:
    return length_b / b * math.sqrt(ry / e)


@clause("λ̄ub", "λ̄ub({b}/{tf}, {b}/{h}, {loading})", f"{SP} table 11")
def flange_lateral_limit(b: float, tf: float, h: float, loading: str) -> float:
    """The λ̄b up to which an I cannot buckle sideways; 0 outside the table. `h` is between the flanges' centroids."""
    if b / tf > 35 or not 1 <= h / b <= 6:
        return 0.0
    t = max(b / tf, 15.0)
    constant, wide, thin = LOADINGS[loading].exemption
    return constant + 0.0032 * t + (wide - thin * t) * b / h


@clause("u", "{lambda_b}/(0.4·{lambda_ub})", f"{SP} 8.4.6, with c1 = c")
def plastic_beam_restraint(lambda_b: float, lambda_ub: float) -> float:
    return lambda_b / (0.4 * lambda_ub)


@jitable
def side(moment: float) -> int:
    """The index into a pair of values for a positive and a negative moment."""
    return 0 if moment >= 0 else 1


@jitable
def least_resistance(axis: Any) -> float:
    """MR of the farthest fibre, whether it is compressed or stretched."""
    return min(axis.mr[0], axis.mr[1])


@jitable
def is_bent(axis: Any, moment: float) -> bool:
    return abs(moment) > NEGLIGIBLE * axis.mr[side(moment)]


@jitable
def buckling(member: Any, n: float) -> float:
    """Formula (23) under a compression `n`."""
    return flexural_buckling(max(n, 0.0), member.phi_min, member.nr)


@jitable
def lateral_torsional(member: Any, my: float, mz: float) -> float:
    """A plastic beam that is restrained closely enough cannot buckle before its section is exhausted."""
    phi_b = member.phi_b[side(my)]
    if phi_b == 0:
        return 0.0
    if member.plastic and member.lambda_ub > 0 and plastic_beam_restraint(member.lambda_b, member.lambda_ub) <= 1:
        return plastic_bending(member, 0.0, my, mz, 1.0)
    about(0)
    return beam_buckling(my, phi_b, member.y.mr[side(my)], mz, least_resistance(member.z))
