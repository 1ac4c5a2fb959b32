"""The utilisation of an RC bar in shear, and in torsion with shear. Forces are in kN and kN·m."""

import math
from typing import Any

from sections.arrays import Floats, Ints
from sections.compiled import kernel
from sections.concrete.shear import FLATTEST, LEVER_ARM, VRd_c, VRd_max, VRd_s, alpha_cw, resistance, share, two_way
from sections.concrete.torsion import TRd_c, TRd_max, bar_force, common_cot, cracking_factor, leg_force
from sections.search import evaluate, load_factors

# A torque below this share of the cracking torque needs no steel of its own (ACI 318's threshold torsion).
THRESHOLD = 0.25


@kernel(inline=True, allocates=False)
def axial_stress(webs: Any, section: int, n: float) -> float:
    """σcp in MPa, positive in compression."""
    return -1e3 * n / webs[section, 0, 0].area


@kernel(inline=True, allocates=False)
def VRd(webs: Any, section: int, direction: int, sigma_cp: float) -> float:
    """In kN, by the worse face."""
    return 1e-3 * min(
        resistance(webs[section, direction, 0], sigma_cp), resistance(webs[section, direction, 1], sigma_cp)
    )


@kernel(inline=True, allocates=False)
def shear_utilisation(data: Any, row: int, forces: Floats) -> float:
    """Under N, Qy and Qz. `data` starts with the webs, and each row's index into them."""
    webs, section = data[0], data[1][row]
    sigma_cp = axial_stress(webs, section, forces[0])
    along_y, along_z = VRd(webs, section, 0, sigma_cp), VRd(webs, section, 1, sigma_cp)
    return two_way(share(forces[1], along_y), share(forces[2], along_z))


@kernel(inline=True, allocates=False)
def _shares(webs: Any, section: int, direction: int, sigma_cp: float, force: float) -> tuple[float, float, float]:
    """Of VRd,c, and at cot θ = 1 of VRd,max and VRd,s, each by the worse face."""
    concrete = struts = links = math.inf
    for face in range(2):
        web = webs[section, direction, face]
        concrete = min(concrete, VRd_c(web.v, sigma_cp, web.bw, web.d, web.fcd, web.strut))
        struts = min(struts, VRd_max(alpha_cw(sigma_cp, web.fcd) * web.strut, web.bw, LEVER_ARM * web.d, 1.0))
        links = min(links, VRd_s(web.links, LEVER_ARM * web.d, 1.0))
    return share(1e3 * force, concrete), share(1e3 * force, struts), share(1e3 * force, links)


@kernel(inline=True, allocates=False)
def torsion_terms(data: Any, row: int, forces: Floats) -> tuple[float, float, float, float, float]:
    """Five utilisations under N, Qy, Qz and Mx.

    They are: with the torque below its threshold; of concrete alone; and at cot θ = 1 of struts, stirrups and bars.
    """
    webs, section = data[0], data[1][row]
    tube, web = data[2][section], webs[section, 0, 0]
    sigma_cp, torque = axial_stress(webs, section, forces[0]), 1e6 * forces[3]
    y, z = _shares(webs, section, 0, sigma_cp, forces[1]), _shares(webs, section, 1, sigma_cp, forces[2])
    cracking = share(torque, TRd_c(tube.ak, tube.tef, tube.fctd))
    crushing = share(torque, TRd_max(alpha_cw(sigma_cp, web.fcd) * web.strut, tube.ak, tube.tef, 1.0))
    return (
        cracking / THRESHOLD + shear_utilisation(data, row, forces),
        share(cracking, cracking_factor(sigma_cp, tube.fctd)) + two_way(y[0], z[0]),
        crushing + two_way(y[1], z[1]),
        share(leg_force(torque, tube.ak, 1.0), tube.leg) + two_way(y[2], z[2]),
        share(bar_force(torque, tube.ak, tube.uk, 1.0), tube.bars),
    )


@kernel(inline=True)
def truss_utilisations(struts: float, links: float, bars: float) -> tuple[float, float, float, float]:
    """The common cot θ, and the three utilisations at it, from those at cot θ = 1."""
    cot = common_cot(struts, links, bars) if max(struts, links, bars) < math.inf else 1.0
    return cot, struts * (cot + 1 / cot) / 2, links / cot, bars * cot


@kernel(inline=True, allocates=False)
def torsion_utilisation(data: Any, row: int, forces: Floats) -> float:
    """The least of the three ways to carry it, and 0 with no torque. `data` goes on with the tubes."""
    if forces[3] == 0:
        return 0.0
    negligible, uncracked, struts, links, bars = torsion_terms(data, row, forces)
    _, struts, links, bars = truss_utilisations(struts, links, bars)
    return min(negligible, uncracked, max(struts, links, bars))


@kernel
def torsion_tension(data: Any, least: Floats, greatest: Floats) -> Floats:
    """(n,) the tension in kN that torsion puts into the longitudinal bars, under the least or the greatest N.

    The struts are as steep as the stirrups allow. It is zero where torsion needs no steel.
    """
    tension = 0 * least[:, 0]
    for row in range(len(least)):
        for forces in (least[row], greatest[row]):
            negligible, uncracked, _, links, _ = torsion_terms(data, row, forces)
            tube = data[2][data[1][row]]
            if min(negligible, uncracked) > 1:
                tension[row] = 1e-3 * bar_force(1e6 * forces[3], tube.ak, tube.uk, min(max(links, 1.0), FLATTEST))
    return tension


@kernel
def shear_factors(data: Any, non_seismic: Floats, seismic: Floats, owner: Ints, least: bool) -> Floats:
    return load_factors(shear_utilisation, data, non_seismic, seismic, owner, least, False)


@kernel
def shear_utilisations(data: Any, forces: Floats) -> Floats:
    return evaluate(shear_utilisation, data, forces)


@kernel
def torsion_factors(data: Any, non_seismic: Floats, seismic: Floats, owner: Ints, least: bool) -> Floats:
    return load_factors(torsion_utilisation, data, non_seismic, seismic, owner, least, False)


@kernel
def torsion_utilisations(data: Any, forces: Floats) -> Floats:
    return evaluate(torsion_utilisation, data, forces)
