"""The utilisation of an RC shell in transverse shear, and in crushing. Forces are in kN/m and kN·m/m."""

import math
from typing import Any

import numpy as np

from sections.arrays import Floats, Ints
from sections.compiled import kernel
from sections.concrete.bar_shear import VRd, axial_stress
from sections.concrete.pack import STRIP_WIDTH, ShellSections
from sections.concrete.shear import nu, share, two_way
from sections.search import evaluate, load_factors

# `steel` is As·fyc of the bottom and the top half, along x and y, as a stress over that half.
HALVES = np.dtype([("t", float), ("fcd", float), ("nu", float), ("steel", float, (2, 2))])


@kernel(inline=True, allocates=False)
def strip_resistance(webs: Any, section: int, direction: int, forces: Floats) -> tuple[float, float]:
    """VRd in kN/m along x or y under Nx, Ny, Nxy, Qx and Qy, and the σcp that gives it.

    Nxy acts along the resultant shear with sin 2φ, in the sense that is worse.
    """
    resultant = forces[3] ** 2 + forces[4] ** 2
    skew = 2 * abs(forces[2] * forces[3] * forces[4]) / resultant if resultant > 0 else 0.0
    low, high = (
        axial_stress(webs, section, forces[direction] + skew),
        axial_stress(webs, section, forces[direction] - skew),
    )
    stretched = VRd(webs, section, direction, low)
    # More compression lowers the resistance only through αcw.
    squeezed = VRd(webs, section, direction, high) if high > 0.6 * webs[section, 0, 0].fcd else math.inf
    return (stretched, low) if stretched <= squeezed else (squeezed, high)


@kernel(inline=True, allocates=False)
def shear_utilisation(data: Any, row: int, forces: Floats) -> float:
    """`data` is the webs, and each row's index into them."""
    webs, section = data[0], data[1][row]
    along_x, along_y = strip_resistance(webs, section, 0, forces)[0], strip_resistance(webs, section, 1, forces)[0]
    return two_way(share(forces[3], along_x), share(forces[4], along_y))


def halves(pack: ShellSections, indices: Ints) -> Any:
    """(n,) records of `HALVES` for these sections."""
    table, arrays = np.zeros(len(indices), dtype=HALVES), pack.arrays
    used, series = np.unique(arrays.series[indices], return_inverse=True)
    shells = [pack.series[one].section for one in used]
    table["t"], table["fcd"], fck = np.array([(shell.t, shell.concrete.fc, shell.concrete.fck) for shell in shells])[
        series
    ].T
    table["nu"] = nu(fck)
    first, count = arrays.bar_starts[indices], np.diff(arrays.bar_starts)[indices]
    for layer in range(count.max(initial=0)):
        rows = np.flatnonzero(count > layer)
        _, z, area, _, strength, along_y = arrays.bars[first[rows] + layer].T
        materials = arrays.materials[arrays.series[indices[rows]]]
        stress = area * np.minimum(strength, materials[:, 9] * materials[:, 2]) / (STRIP_WIDTH * table["t"][rows] / 2)
        for half, side in enumerate((-1, 1)):
            table["steel"][rows, half, along_y.astype(int)] += stress * (1 + np.sign(side * z)) / 2
    return table


@kernel(inline=True)
def concrete_stress(first: float, second: float, tau: float) -> float:
    """σcd of EN 1992-1-1 annex F, from the greater and the lesser normal stress (positive in compression) and |τ|."""
    if first <= tau:
        return 2 * tau
    if first * second < tau**2:
        return first + tau**2 / first
    return (first + second) / 2 + math.sqrt((first - second) ** 2 / 4 + tau**2)


@kernel(inline=True, allocates=False)
def half_stresses(shell: Any, half: int, forces: Floats) -> tuple[float, float, float, float, float]:
    """σx and σy left to the concrete of one half, τ, σcd, and the part of σcd that crosses cracks; MPa."""
    membrane, bending = 1 / shell.t, (2.0 * half - 1) * 4e3 / shell.t**2
    x, y = bending * forces[3] - membrane * forces[0], bending * forces[4] - membrane * forces[1]
    x, y = min(x, max(x - shell.steel[half, 0], 0.0)), min(y, max(y - shell.steel[half, 1], 0.0))
    tau = membrane * abs(forces[2]) + abs(bending * forces[5])
    first, second = max(x, y), min(x, y)
    return x, y, tau, concrete_stress(first, second, tau), max(2 * tau, min(first, -second))


@kernel(inline=True, allocates=False)
def half_utilisation(shell: Any, half: int, forces: Floats) -> float:
    """The part of σcd that crosses cracks is held to ν·fcd, and the rest to fcd."""
    _, _, _, stress, cracked = half_stresses(shell, half, forces)
    return (stress - cracked + cracked / shell.nu) / shell.fcd


@kernel(inline=True, allocates=False)
def crushing_utilisation(data: Any, row: int, forces: Floats) -> float:
    """Under Nx, Ny, Nxy, Mx, My and Mxy. `data` is the halves, and each row's index into them."""
    shell = data[0][data[1][row]]
    return max(half_utilisation(shell, 0, forces), half_utilisation(shell, 1, forces))


@kernel
def shear_factors(data: Any, non_seismic: Floats, seismic: Floats, owner: Ints, least: bool) -> Floats:
    return load_factors(shear_utilisation, data, non_seismic, seismic, owner, least, False)


@kernel
def shear_utilisations(data: Any, forces: Floats) -> Floats:
    return evaluate(shear_utilisation, data, forces)


@kernel
def crushing_factors(data: Any, non_seismic: Floats, seismic: Floats, owner: Ints, least: bool) -> Floats:
    return load_factors(crushing_utilisation, data, non_seismic, seismic, owner, least, False)


@kernel
def crushing_utilisations(data: Any, forces: Floats) -> Floats:
    return evaluate(crushing_utilisation, data, forces)
