"""Imperfection and second-order eccentricities by nominal curvature: DSTU B V.2.6-156, 6.2, and EN 1992-1-1, 5.8.8.

Sizes are in mm. n = N/(Ac·fcd) is positive in compression, and ω = As·fyd/(Ac·fcd).
"""

import math
from typing import Any

import numpy as np

from sections.arrays import Bools, Floats, Ints
from sections.compiled import kernel
from sections.concrete.pack import ConcreteSections

# The ratio of the end moments is not known from one station.
C = 0.7

# Bending about y or z. `squash` is Ac·fcd in kN, `limit` is λlim at n = 1, and `e2` holds for Kr = 1.
# `mirrored` is 1 where the section resists both signs of this moment alike.
PLANE = np.dtype(
    [(name, float) for name in ("l0", "slenderness", "limit", "ei", "e0", "e2", "squash", "omega", "mirrored")]
)


def limit_slenderness(a: Any, b: Any, c: float, n: float) -> Any:
    """λlim, (6.7)."""
    return 20 * a * b * c / math.sqrt(n)


@kernel(inline=True)
def Kr(n: float, omega: float) -> float:
    """How far the axial force lowers the curvature at failure, (5.36)."""
    return min(max((1 + omega - n) / (0.6 + omega), 0.0), 1.0)


def K_phi(fck: Floats, slenderness: Floats, phi_ef: Floats) -> Floats:
    """How far creep raises it, (5.37)."""
    return np.maximum(1 + (0.35 + fck / 200 - slenderness / 150) * phi_ef, 1.0)


@kernel(inline=True, allocates=False)
def second_order(plane: Any, compression: float) -> float:
    """e2 under an axial force in kN; zero for a column that is stocky under it."""
    n = compression / plane.squash
    return Kr(n, plane.omega) * plane.e2 if plane.slenderness**2 * n > plane.limit**2 else 0.0


@kernel(inline=True, allocates=False)
def design_moment(plane: Any, compression: float, moment: float, side: float, imperfect: bool) -> float:
    """The moment in kN·m of a column that deflects to `side`, +1 or −1. One plane at a time is `imperfect`."""
    first_order = side * moment
    if imperfect:
        first_order += 1e-3 * compression * plane.ei
        first_order = max(first_order, 1e-3 * compression * plane.e0) if first_order >= 0 else first_order
    return side * (first_order + 1e-3 * compression * second_order(plane, compression))


@kernel(inline=True, allocates=False)
def largest_addition(plane: Any, compression: float) -> float:
    """A bound in kN·m on what `design_moment` adds, which is in proportion to the axial force."""
    return 1e-3 * compression * (max(plane.ei, plane.e0) + plane.e2)


def planes(pack: ConcreteSections, section: Ints, lengths: Floats, phi_ef: Floats) -> Any:
    """(n, 2) records of `PLANE`, from each row's section, (n, 2) effective lengths in m and creep ratio.

    A length of zero leaves that plane with first-order moments alone.
    """
    used, which = np.unique(section, return_inverse=True)
    squash, omega, fck, eps_yd, *by_plane = _properties(pack, used)[which].T
    radius, depth, bar_radius, mirrored = (np.column_stack(by_plane[i::4]) for i in range(4))
    table = np.zeros((len(section), 2), dtype=PLANE)
    table["l0"] = l0 = 1e3 * lengths
    table["slenderness"] = l0 / radius
    table["limit"] = limit_slenderness(1 / (1 + 0.2 * phi_ef), np.sqrt(1 + 2 * omega), C, 1.0)[:, None]
    table["ei"] = l0 / 400
    table["e0"] = np.where(l0 > 0, np.maximum(depth / 30, 20.0), 0.0)
    curvature = eps_yd[:, None] / (0.45 * (depth / 2 + bar_radius))
    table["e2"] = K_phi(fck[:, None], table["slenderness"], phi_ef[:, None]) * curvature * l0**2 / 10
    table["squash"], table["omega"] = squash[:, None], omega[:, None]
    table["mirrored"] = mirrored
    return table


def _properties(pack: ConcreteSections, indices: Ints) -> Floats:
    """(n, 12) Ac·fcd, ω, fck and εyd; and about y and then z: i, h, the bars' radius of gyration, and `mirrored`."""
    table = np.empty((len(indices), 12))
    for rows, series, positions in pack.by_series(indices):
        shape, concrete, rebar = series.section.shape, series.section.concrete, series.section.rebar
        bars = series.bars[positions]
        area, strength = np.pi / 4 * bars[..., 2] ** 2, rebar.tension_strength(bars[..., 2])
        spread = (area[..., None] * (bars[..., :2] - shape.centroid) ** 2).sum(axis=1)
        bar_y, bar_z = np.sqrt(spread / np.maximum(area.sum(axis=1), 1e-9)[:, None]).T
        # Where y and z are not principal axes, a section bends more easily than Iy and Iz say.
        coupling = 1 - shape.iyz**2 / (shape.iy * shape.iz)
        iy, iz = (math.sqrt(coupling * inertia / shape.area) for inertia in (shape.iy, shape.iz))
        squash = shape.area * concrete.fc
        omega, eps_yd = (area * strength).sum(axis=1) / squash, strength.max(axis=1, initial=rebar.fy) / rebar.es
        corners = np.column_stack([shape.edges[:, 0] - shape.centroid, np.ones(len(shape.edges))])[None]
        same_y, same_z = (
            _is_mirrored(corners, axis) & _is_mirrored(bars - [*shape.centroid, 0], axis) for axis in (1, 0)
        )
        about_y, about_z = (iy, shape.depth, bar_z, same_y), (iz, shape.width, bar_y, same_z)
        table[rows] = np.column_stack(
            np.broadcast_arrays(1e-3 * squash, omega, concrete.fck, eps_yd, *about_y, *about_z)
        )
    return table


def _is_mirrored(points: Floats, axis: int) -> Bools:
    """(m,) whether each set of (m, k, 3) y, z and size is the same with the sign of one coordinate reversed."""
    weights = np.array([1.0, math.e, math.pi])  # No two points of a real section then give the same sum.
    reversed_weights = np.where(np.arange(3) == axis, -weights, weights)
    return np.abs(np.sort(points @ weights) - np.sort(points @ reversed_weights)).max(axis=1, initial=0) < 1e-6
