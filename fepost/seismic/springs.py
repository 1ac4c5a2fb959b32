"""Soil springs under a foundation: formulas 5 to 8 of Henzerskyi et al. (2023), after SNiP 2.02.05-87."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
import shapely

from fepost.errors import listing
from sections.arrays import Floats, Ints

B0 = {"sand": 1.0, "sandy-loam": 1.2, "loam": 1.2, "clay": 1.5, "coarse": 1.5}  # 1/m
_A10 = 10.0  # m²
_KPA_PER_MPA = 1000.0


@dataclass(frozen=True)
class Base:
    """The underside of a foundation, in m. About its centroid `i_x` = ∫y² dA, `i_y` = ∫x² dA and `i_xy` = ∫xy dA."""

    area: float
    centroid: tuple[float, float]
    i_x: float
    i_y: float
    i_xy: float = 0.0

    @property
    def skew(self) -> bool:
        """Whether x and y are noticeably off the principal axes."""
        return abs(self.i_xy) > 0.01 * math.sqrt(self.i_x * self.i_y)

    @classmethod
    def rectangle(cls, along_x: float, along_y: float) -> Self:
        return cls(along_x * along_y, (0.0, 0.0), along_x * along_y**3 / 12, along_y * along_x**3 / 12)

    @classmethod
    def circle(cls, diameter: float) -> Self:
        inertia = math.pi * diameter**4 / 64
        return cls(math.pi * diameter**2 / 4, (0.0, 0.0), inertia, inertia)

    @classmethod
    def polygons(cls, blocks: Sequence[Floats]) -> Self:
        """The base that polygons cover side by side. Each block is (polygons, corners, 2), in either sense."""
        for corners in blocks:
            invalid = ~shapely.is_valid(shapely.polygons(corners))
            if invalid.any():
                outline = listing(f"({x:g}, {y:g})" for x, y in corners[invalid.argmax()])
                raise ValueError(f"the outline {outline} crosses itself or has no area")
        origin = blocks[0][0, 0]
        area, s_x, s_y, xx, yy, xy = np.sum([_area_moments(corners - origin) for corners in blocks], 0).tolist()
        x, y = s_x / area, s_y / area
        centroid = (float(x + origin[0]), float(y + origin[1]))
        return cls(area, centroid, yy - area * y**2, xx - area * x**2, xy - area * x * y)


@dataclass(frozen=True)
class Springs:
    """The soil under `base`. `c_z`, its coefficient of uniform compression, is in kN/m³."""

    base: Base
    c_z: float

    @classmethod
    def on_soil(cls, base: Base, modulus: float, b0: float) -> Self:
        """Cz = b0·E·(1 + √(10 m²/A)), formula 5, with the modulus of deformation E in MPa and b0 in 1/m."""
        return cls(base, b0 * modulus * _KPA_PER_MPA * (1 + math.sqrt(_A10 / base.area)))

    @property
    def c_x(self) -> float:
        """Uniform shear, formula 6."""
        return 0.7 * self.c_z

    @property
    def c_phi(self) -> float:
        """Rocking, formula 7."""
        return 2 * self.c_z

    @property
    def c_psi(self) -> float:
        """Twisting, formula 8."""
        return self.c_z

    def totals(self) -> dict[str, float]:
        """The stiffnesses of the whole base at its centroid. `Krxy` couples the two rocking motions."""
        base = self.base
        return {
            "Kx [kN/m]": self.c_x * base.area,
            "Ky [kN/m]": self.c_x * base.area,
            "Kz [kN/m]": self.c_z * base.area,
            "Krx [kN*m/rad]": self.c_phi * base.i_x,
            "Kry [kN*m/rad]": self.c_phi * base.i_y,
            "Krz [kN*m/rad]": self.c_psi * (base.i_x + base.i_y),
            "Krxy [kN*m/rad]": 0.0 - self.c_phi * base.i_xy,
        }

    def at_nodes(self, points: Floats, areas: Floats) -> pd.DataFrame:
        """Springs at (n, 2) `points` with their tributary `areas`, which give a rigid base the `totals`.

        The vertical and horizontal springs already resist rocking and twisting, so the rotational ones share only
        the remainder.
        """
        x, y = (points - self.base.centroid).T
        k_z, k_x = self.c_z * areas, self.c_x * areas
        already = {
            "Krx [kN*m/rad]": k_z @ y**2,
            "Kry [kN*m/rad]": k_z @ x**2,
            "Krz [kN*m/rad]": k_x @ (x**2 + y**2),
            "Krxy [kN*m/rad]": -k_z @ (x * y),
        }
        totals = self.totals()
        for name in list(already)[:3]:
            if already[name] > totals[name]:
                raise ValueError(
                    f"the mesh is too coarse: its vertical and horizontal springs alone give {name} = "
                    f"{already[name]:.4g}, above the soil's {totals[name]:.4g}. Use three or more elements each way"
                )
        share = areas / self.base.area
        return pd.DataFrame({name: share * (total - already.get(name, 0.0)) for name, total in totals.items()})


def tributary_areas(points: Floats, cells: Sequence[Ints]) -> Floats:
    """∫N dA of each node's shape function over triangles and quadrilaterals, which keeps the area and its centroid."""
    areas = np.zeros(len(points))
    for nodes in cells:
        corners = points[nodes]
        ahead, behind = np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners
        at_corner = (ahead[..., 0] * behind[..., 1] - ahead[..., 1] * behind[..., 0]) / 2
        shares = at_corner / 3 if nodes.shape[1] == 3 else (at_corner + at_corner.sum(axis=1, keepdims=True) / 2) / 6
        np.add.at(areas, nodes, np.abs(shares))
    return areas


def _area_moments(corners: Floats) -> Floats:
    """∫(1, x, y, x², y², xy) dA over all the polygons."""
    x, y = corners[..., 0], corners[..., 1]
    u, v = np.roll(x, -1, axis=1), np.roll(y, -1, axis=1)
    cross = x * v - u * y
    cross *= np.sign(cross.sum(axis=1, keepdims=True))
    terms = (
        1 / 2,
        (x + u) / 6,
        (y + v) / 6,
        (x * x + x * u + u * u) / 12,
        (y * y + y * v + v * v) / 12,
        (2 * x * y + x * v + u * y + 2 * u * v) / 24,
    )
    return np.array([(cross * term).sum() for term in terms])
