"""The reinforced concrete section of a wall or a slab."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from sections.arrays import Floats
from sections.concrete.fibre import solver
from sections.concrete.layout import Layer, Links, check_layers
from sections.concrete.materials import Concrete, Rebar
from sections.errors import SectionError

FORCES = ("Nx", "Ny", "Nxy", "Mx", "My", "Mxy")

Bars = TypeVar("Bars", Layer, Links)

# Where only ρw is known, it is stated as a spacing of these links.
_UNKNOWN_LINKS = Links(diameter=10, spacing_x=100, spacing_y=100)


@dataclass(frozen=True, eq=False)
class ShellSection:
    """Concrete `t` mm thick with layers of bars along x and y.

    Forces are Nx, Ny and Nxy in kN/m, positive in tension, and Mx, My and Mxy in kN·m/m, which stretch the bottom.

    Attributes:
        t: Thickness.
        layers: Any number in each direction.
        concrete: Its diagram and strain limit.
        rebar: The steel of the layers and links.
        links: For transverse shear.
    """

    t: float
    layers: Sequence[Layer]
    concrete: Concrete
    rebar: Rebar
    links: Links | None = None

    def __post_init__(self) -> None:
        vars(self).update(layers=check_layers(self.t, self.layers))

    def load_factor(self, non_seismic: ArrayLike, seismic: ArrayLike) -> solver.LoadFactor:
        """The λ at which `non_seismic` + λ·`seismic` exhausts a strip at some angle.

        Both are (n, 6) arrays of Nx, Ny, Nxy, Mx, My and Mxy. Crushing and transverse shear are not included.
        """
        from sections.concrete.pack import ShellSections

        return solver.load_factor(ShellSections([ShellSeries.of(self)]), non_seismic, seismic, FORCES)


@dataclass(frozen=True, eq=False)
class ShellSeries:
    """m sections that differ from `section` in the amount of their reinforcement alone.

    Attributes:
        section: Gives the thickness, the materials, and each layer's direction, depth and diameter.
        areas: (m, layers) steel of each layer, mm²/m. An area of zero is no layer.
        link_areas: (m,) ρw, the links' area in a unit area of the shell, mm²/mm².
    """

    section: ShellSection
    areas: Floats
    link_areas: Floats

    def __post_init__(self) -> None:
        if self.link_areas.ndim != 1 or self.areas.shape != (len(self.link_areas), len(self.section.layers)):
            raise SectionError(f"areas of shape {self.areas.shape} do not go with the layers and links")

    @classmethod
    def of(cls, section: ShellSection) -> "ShellSeries":
        """The series that holds `section` alone."""
        areas = np.array([[layer.area for layer in section.layers]], dtype=float)
        return cls(section, areas, np.array([section.links.ratio if section.links else 0.0]))

    def __len__(self) -> int:
        return len(self.areas)

    def __getitem__(self, position: int) -> ShellSection:
        given = zip(self.section.layers, self.areas[position].tolist(), strict=True)
        layers = tuple(_thinned(layer, layer.area / area, "spacing") for layer, area in given if area > 0)
        links, ratio = self.section.links or _UNKNOWN_LINKS, float(self.link_areas[position])
        member = copy(self.section)
        vars(member).update(layers=layers, links=_thinned(links, links.ratio / ratio, "spacing_x") if ratio else None)
        return member


def _thinned(bars: Bars, times: float, spacing: str) -> Bars:
    """`bars` set `times` further apart. Any area can be stated so, even one too great for real bars of this size."""
    thinned = copy(bars)
    vars(thinned)[spacing] *= times
    return thinned
