"""The reinforced concrete section of a bar."""

from copy import copy
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from sections.arrays import Floats, Ints
from sections.concrete.fibre import solver
from sections.concrete.layout import Stirrups, check_bars
from sections.concrete.materials import Concrete, Rebar
from sections.errors import SectionError
from sections.shapes import Shape

if TYPE_CHECKING:
    from sections.concrete.pack import ConcreteSections

FORCES = ("N", "My", "Mz")

# Where only Asw/s is known, it is stated as a number of these legs.
_UNKNOWN_STIRRUPS = Stirrups(diameter=10, spacing=100)


@dataclass(frozen=True, eq=False, init=False)
class ConcreteSection:
    """An outline of concrete with bars in it.

    Forces are N, My and Mz in kN and kN·m, about the centroid of the gross outline. N is positive in tension, My
    stretches the bottom and Mz the +y side.

    Attributes:
        shape: The gross outline.
        bars: (k, 3) y, z and diameter in mm, in the shape's coordinates.
        concrete: Its diagram and strain limit.
        rebar: The steel of the bars and stirrups.
        stirrups: For shear and torsion.
    """

    shape: Shape
    bars: Floats
    concrete: Concrete
    rebar: Rebar
    stirrups: Stirrups | None

    def __init__(
        self, shape: Shape, bars: ArrayLike, concrete: Concrete, rebar: Rebar, stirrups: Stirrups | None = None
    ) -> None:
        vars(self).update(shape=shape, bars=check_bars(shape, bars), concrete=concrete, rebar=rebar, stirrups=stirrups)

    def load_factor(self, non_seismic: ArrayLike, seismic: ArrayLike) -> solver.LoadFactor:
        """The λ at which `non_seismic` + λ·`seismic` exhausts the section, for (n, 3) arrays of N, My and Mz."""
        return solver.load_factor(self._pack, non_seismic, seismic, FORCES)

    def strain_plane(self, forces: ArrayLike) -> Floats:
        """(n, 3) the strain at the centroid and its gradients along y and z in 1/mm, under (n, 3) N, My and Mz.

        It is NaN where the section does not carry the forces.
        """
        rows = solver.table(forces, "forces", FORCES)
        return solver.strain_planes(self._pack, *_alone(rows), rows[:, None])[:, 0]

    def resultants(self, plane: ArrayLike) -> Floats:
        """(n, 3) N, My and Mz of (n, 3) strain planes, given as `strain_plane` returns them."""
        rows = solver.table(plane, "plane", ("strain", "gradient along y", "gradient along z"))
        return solver.response(self._pack, *_alone(rows), rows).forces

    @property
    def _pack(self) -> "ConcreteSections":
        from sections.concrete.pack import ConcreteSections

        return ConcreteSections([SectionSeries.of(self)])


def _alone(rows: Floats) -> tuple[Ints, Floats]:
    """The solver's `index` and `angle` for rows that all have one bar section."""
    return np.zeros(len(rows), dtype=np.int64), np.full(len(rows), np.nan)


@dataclass(frozen=True, eq=False)
class SectionSeries:
    """m sections that differ from `section` in their reinforcement alone.

    Attributes:
        section: Gives the shape and the materials.
        bars: (m, k, 3) y, z and diameter. A diameter of zero is no bar. The caller has checked their places.
        stirrup_areas: (m, 2) Asw/s of the legs that carry Qy and Qz, mm²/mm.
    """

    section: ConcreteSection
    bars: Floats
    stirrup_areas: Floats

    def __post_init__(self) -> None:
        if self.bars.shape[2:] != (3,) or self.stirrup_areas.shape != (len(self.bars), 2):
            raise SectionError(f"bars of shape {self.bars.shape} do not go with stirrups {self.stirrup_areas.shape}")

    @classmethod
    def of(cls, section: ConcreteSection) -> "SectionSeries":
        """The series that holds `section` alone."""
        stirrups = section.stirrups
        return cls(
            section, section.bars[None], np.array([(stirrups.asw_y, stirrups.asw_z) if stirrups else (0.0, 0.0)])
        )

    def __len__(self) -> int:
        return len(self.bars)

    def __getitem__(self, position: int) -> ConcreteSection:
        bars, (asw_y, asw_z) = self.bars[position], self.stirrup_areas[position]
        stirrups = None
        if asw_y > 0 or asw_z > 0:
            pattern = self.section.stirrups or _UNKNOWN_STIRRUPS
            stirrups = replace(pattern, legs_y=round(asw_y / pattern.leg, 12), legs_z=round(asw_z / pattern.leg, 12))
        member = copy(self.section)
        vars(member).update(bars=bars[bars[:, 2] > 0], stirrups=stirrups)
        return member
