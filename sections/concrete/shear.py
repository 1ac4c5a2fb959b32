"""Shear resistance to DSTU B V.2.6-156, 4.6.2 and 4.6.3, whose formulas are those of EN 1992-1-1, 6.2.

Forces are in N, sizes in mm and stresses in MPa. σcp is positive in compression.
"""

import math
from typing import Any

from sections.compiled import kernel

LEVER_ARM = 0.9  # z/d
FLATTEST = 2.5  # cot θ lies between 1 and this.


@kernel(inline=True)
def size_factor(d: float) -> float:
    """k in (4.36)."""
    return min(1 + math.sqrt(200 / d), 2.0)


@kernel(inline=True)
def v_rd_c(d: float, rho_l: float, fck: float, gamma_c: float) -> float:
    """The shear stress that concrete carries with no axial force: (4.36), and v_min of (4.37)."""
    k = size_factor(d)
    return max(0.18 / gamma_c * k * (100 * min(rho_l, 0.02) * fck) ** (1 / 3), 0.035 * k**1.5 * math.sqrt(fck))


@kernel(inline=True)
def nu(fck: float) -> float:
    """ν, the strength of concrete that is cracked in shear, as a share of fcd."""
    return 0.6 * (1 - fck / 250)


@kernel(inline=True)
def alpha_cw(sigma_cp: float, fcd: float) -> float:
    """αcw. Compression is given no credit, and above 0.6·fcd it weakens the struts."""
    return min(1.0, max(2.5 * (1 - sigma_cp / fcd), 0.0))


@kernel(inline=True)
def VRd_c(v: float, sigma_cp: float, bw: float, d: float, fcd: float, strut: float) -> float:
    """(4.36) from `v_rd_c`, and at most 0.5·bw·d·`strut`, which is ν·fcd. Tension lowers it, down to zero."""
    return min(max(v + 0.15 * min(sigma_cp, 0.2 * fcd), 0.0), 0.5 * strut) * bw * d


@kernel(inline=True)
def VRd_s(links: float, z: float, cot: float) -> float:
    """(4.44), where `links` is Asw/s·fywd."""
    return links * z * cot


@kernel(inline=True)
def VRd_max(strut: float, bw: float, z: float, cot: float) -> float:
    """(4.45), where `strut` is αcw·ν·fcd."""
    return strut * bw * z / (cot + 1 / cot)


@kernel(inline=True)
def best_cot(links: float, strut: float, bw: float) -> float:
    """The cot θ at which VRd,s and VRd,max are equal, within its limits."""
    return min(math.sqrt(max(strut * bw / links - 1, 1.0)), FLATTEST)


@kernel(inline=True)
def VRd_truss(links: float, strut: float, bw: float, z: float) -> float:
    """The lesser of VRd,s and VRd,max at the best angle."""
    if links == 0:
        return 0.0
    cot = best_cot(links, strut, bw)
    return min(VRd_s(links, z, cot), VRd_max(strut, bw, z, cot))


@kernel(inline=True, allocates=False)
def resistance(web: Any, sigma_cp: float) -> float:
    """VRd of a record of `webs.WEB`: the greater of VRd,c and the truss."""
    alpha = alpha_cw(sigma_cp, web.fcd)
    truss = web.truss if alpha == 1 else VRd_truss(web.links, alpha * web.strut, web.bw, LEVER_ARM * web.d)
    return max(VRd_c(web.v, sigma_cp, web.bw, web.d, web.fcd, web.strut), truss)


@kernel(inline=True)
def share(force: float, capacity: float) -> float:
    """|force|/capacity. No force uses nothing, even of no capacity."""
    return abs(force) / capacity if force != 0 else 0.0


@kernel(inline=True)
def two_way(first: float, second: float) -> float:
    """The utilisation under shear in two directions at once: an ellipse."""
    return math.sqrt(first * first + second * second)
