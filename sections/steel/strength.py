"""Strength of a section: formulas (14) to (22). Forces are in kN and m with fepost's signs, stresses in MPa."""

import math
from typing import Any

from sections.arrays import Floats
from sections.steel.clause import DBN, PAPER, SP, clause, jitable
from sections.steel.interpolation import along
from sections.steel.section import Kind

_AREA_RATIOS = (0.25, 0.5, 1.0, 2.0)
_C_STRONG = (1.19, 1.12, 1.07, 1.04)
_C_WEAK_BOX = (1.07, 1.12, 1.19, 1.26)


@clause("R", "{ry}·{gamma_c}", f"{DBN} table 5.1", "MPa")
def design_stress(ry: float, gamma_c: float) -> float:
    return ry * gamma_c


@clause("R", "min({ry}, {ru}/1.3)·{gamma_c}", f"{SP} 7.1.1", "MPa")
def high_strength_stress(ry: float, ru: float, gamma_c: float) -> float:
    """What stands for Ry·γc in the strength of a steel with Ryn above 440 MPa."""
    return min(ry, ru / 1.3) * gamma_c


@clause("Rs", "0.58·{ry}·{gamma_c}", f"{DBN} table 7.1", "MPa")
def design_shear_stress(ry: float, gamma_c: float) -> float:
    return 0.58 * ry * gamma_c


@clause("σ", "|{n}·10³/{net_area} + {my}·10⁶/{wy} + {mz}·10⁶/{wz}|", f"{PAPER} (14), (16), (17), (19)", "MPa")
def normal_stress(n: float, net_area: float, my: float, wy: float, mz: float, wz: float) -> float:
    """At a point whose signed net moduli are `wy` and `wz`."""
    return abs(n * 1e3 / net_area + my * 1e6 / wy + mz * 1e6 / wz)


@clause("u", "{sigma}/{rn}", f"{PAPER} (16)")
def elastic_strength(sigma: float, rn: float) -> float:
    return sigma / rn


@clause("τz", "|{qz}|·10³/{area_z}", f"{PAPER} (18), (22)", "MPa")
def shear_stress_z(qz: float, area_z: float) -> float:
    """`area_z` is I·t/S, or the area of the webs in plastic design."""
    return abs(qz) * 1e3 / area_z


@clause("τy", "|{qy}|·10³/{area_y}", f"{PAPER} (18), (22)", "MPa")
def shear_stress_y(qy: float, area_y: float) -> float:
    """`area_y` is I·t/S, or the area of the flanges in plastic design."""
    return abs(qy) * 1e3 / area_y


@clause("τt", "|{mx}|·10⁶/{wt}", "free torsion of a closed or solid section", "MPa")
def torsion_stress(mx: float, wt: float) -> float:
    return abs(mx) * 1e6 / wt


@clause("u", "(max({tau_z}, {tau_y}) + {tau_t})/{rs}", f"{PAPER} (18), (22)")
def shear_in_plates(tau_z: float, tau_y: float, tau_t: float, rs: float) -> float:
    """Where the webs carry Qz and the flanges Qy."""
    return (max(tau_z, tau_y) + tau_t) / rs


@clause("u", "(√({tau_z}² + {tau_y}²) + {tau_t})/{rs}", f"{PAPER} (18)")
def resultant_shear(tau_z: float, tau_y: float, tau_t: float, rs: float) -> float:
    """Where the two stresses can peak at one point."""
    return (math.sqrt(tau_z**2 + tau_y**2) + tau_t) / rs


@clause("τ", "|{qz}|·10³/{area_z} + |{qy}|·10³/{area_y} + {tau_t}", f"{DBN} (9.4), at the web's edge", "MPa")
def edge_shear_stress(qz: float, area_z: float, qy: float, area_y: float, tau_t: float) -> float:
    return abs(qz) * 1e3 / area_z + abs(qy) * 1e3 / area_y + tau_t


@clause("u", "0.87·√({sigma}² + 3·{tau}²)/{rn}", f"{DBN} (9.4), at the web's edge")
def combined_stress(sigma: float, tau: float, rn: float) -> float:
    return 0.87 * math.sqrt(sigma**2 + 3 * tau**2) / rn


@clause("c°", "min(c({area_ratio}), 1.15·{gamma_f})", f"{SP} table E.1")
def plastic_factor(kind: Kind, axis: int, area_ratio: float, gamma_f: float) -> float:
    """c about y (0) or z (1). `area_ratio` is one flange over all the webs.

    Where c rises beyond an end of the table, the end value holds; where it falls, there is no gain at all.
    """
    c = 1.0
    if kind is Kind.PIPE:
        c = 1.26
    elif kind in (Kind.I, Kind.BOX) and axis == 0 and area_ratio <= _AREA_RATIOS[-1]:
        c = along(area_ratio, _AREA_RATIOS, _C_STRONG)
    elif kind is Kind.I and axis == 1:
        c = 1.47
    elif kind is Kind.BOX and axis == 1 and area_ratio >= _AREA_RATIOS[0]:
        c = along(area_ratio, _AREA_RATIOS, _C_WEAK_BOX)
    return min(c, 1.15 * gamma_f)


@clause("c°", "(1 + {c_plastic})/2", f"{SP} 8.2.3")
def pure_bending_factor(c_plastic: float) -> float:
    return (1 + c_plastic) / 2


@clause("βr", "1 − 0.2·({tau}/{rs})⁴/({area_ratio} + 0.25)", f"{SP} 8.2.3")
def shear_reduction(tau: float, rs: float, area_ratio: float) -> float:
    """For τ = Qz/Aw above 0.5·Rs."""
    return 1 - 0.2 * (tau / rs) ** 4 / (area_ratio + 0.25)


@clause(
    "u",
    "(|{n}|·10³/({net_area}·{r}))^1.5 + (|{my}|/({cy}·{wy}) + |{mz}|/({cz}·{wz}))·10⁶/({beta_r}·{r})",
    f"{PAPER} (15), (20), (21)",
)
def plastic_strength(
    n: float, net_area: float, my: float, cy: float, wy: float, mz: float, cz: float, wz: float, beta_r: float, r: float
) -> float:
    """Of an I, a box or a pipe, for all of which the exponent is 1.5."""
    axial = abs(n) * 1e3 / (net_area * r)
    return axial * math.sqrt(axial) + (abs(my) / (cy * wy) + abs(mz) / (cz * wz)) * 1e6 / (beta_r * r)


@jitable
def is_round(member: Any) -> bool:
    return member.kind == Kind.PIPE or member.kind == Kind.ROUND_BAR


@jitable
def _peak_stress(member: Any, moduli: Floats, count: int, n: float, my: float, mz: float) -> float:
    axial = n / (1e3 * member.net_area)
    worst, peak = 0, -1.0
    for point in range(count):
        stress = abs(axial + my / moduli[point, 0] + mz / moduli[point, 1])
        if stress > peak:
            worst, peak = point, stress
    return normal_stress(n, member.net_area, my, moduli[worst, 0], mz, moduli[worst, 1])


@jitable
def plastic_bending(member: Any, n: float, my: float, mz: float, beta_r: float) -> float:
    """`plastic_strength` of a member."""
    cy, cz = member.y.c_plastic, member.z.c_plastic
    return plastic_strength(n, member.net_area, my, cy, member.net_wy, mz, cz, member.net_wz, beta_r, member.r)


@jitable
def strength(member: Any, n: float, my: float, mz: float, qz: float, qy: float, mx: float) -> float:
    """Plastic on request and where the shear stresses allow it; otherwise elastic, with the combined stress."""
    if is_round(member):
        my, mz, qz, qy = math.hypot(my, mz), 0.0, math.hypot(qz, qy), 0.0
    tau_t = torsion_stress(mx, member.wt) if member.wt < math.inf else 0.0
    if member.plastic:
        tau_z = shear_stress_z(qz, member.web_area) + tau_t
        tau_y = shear_stress_y(qy, member.flange_area) + tau_t
        is_beam = member.kind != Kind.PIPE and abs(n) * 1e3 <= 0.1 * member.ry * member.net_area
        if tau_y <= 0.5 * member.rs and tau_z <= (0.9 if is_beam else 0.5) * member.rs:
            beta_r = shear_reduction(tau_z, member.rs, member.y.area_ratio) if tau_z > 0.5 * member.rs else 1.0
            return plastic_bending(member, n, my, mz, beta_r)
    elastic = elastic_strength(_peak_stress(member, member.corners, member.corner_count, n, my, mz), member.rn)
    if qz == 0 and qy == 0 and tau_t == 0:
        return elastic
    sigma = _peak_stress(member, member.edges, member.edge_count, n, my, mz)
    tau = edge_shear_stress(qz, member.edge_area_z, qy, member.edge_area_y, tau_t)
    return max(elastic, combined_stress(sigma, tau, member.rn))


@jitable
def shear(member: Any, qz: float, qy: float, mx: float) -> float:
    """With the torsion of a closed or solid section added."""
    tau_z, tau_y = shear_stress_z(qz, member.shear_area_z), shear_stress_y(qy, member.shear_area_y)
    tau_t = torsion_stress(mx, member.wt) if member.wt < math.inf else 0.0
    if is_round(member) or member.kind == Kind.FLAT_BAR or member.kind == Kind.PROPERTIES:
        return resultant_shear(tau_z, tau_y, tau_t, member.rs)
    return shear_in_plates(tau_z, tau_y, tau_t, member.rs)
