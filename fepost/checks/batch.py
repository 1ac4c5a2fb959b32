"""What a check is given: some thousand stations as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from sections.arrays import Bools, Floats, Ints

if TYPE_CHECKING:
    from fepost.demand.seismic import Seismic
    from fepost.project.groups import Group

_BY_ROW = ("section", "group", "element", "member", "station", "variant", "non_seismic", "without_shear")


@dataclass(frozen=True)
class Batch:
    """One row for each station and non-seismic combination. It holds whole members, and it pickles.

    Attributes:
        sections: The family's sections, as its `build` made them.
        section: (n,) each row's index into `sections`.
        groups: The groups that these rows belong to.
        group: (n,) each row's index into `groups`.
        element: (n,) a number for each element. It never falls from one row to the next.
        member: (n,) equal for the elements of one member, which are adjacent. Without members it is `element`.
        station: (n,) the code of the station's label.
        variant: (n,) which non-seismic combination. The rows of one station are adjacent.
        forces: The names of the f force components. A check sees only those that it asked for, in its order.
        non_seismic: (n, f) F_ns, γn included.
        seismic: The F_s that can act at each row, γn included.
        required: The factor on F_s that the required PGA stands for, at Fμ = 1.
        without_shear: (n,) where the shear forces are zero only because the input does not give them.
    """

    sections: Any
    section: Ints
    groups: Sequence["Group"]
    group: Ints
    element: Ints
    member: Ints
    station: Ints
    variant: Ints
    forces: tuple[str, ...]
    non_seismic: Floats
    seismic: "Seismic"
    required: float
    without_shear: Bools

    def __len__(self) -> int:
        return len(self.element)

    def setting(self, key: str, default: float = np.nan) -> Floats:
        """(n,) the number or flag that each row's group gives for `key`, or `default` where it gives none."""
        values = (getattr(group, key) for group in self.groups)
        return np.array([default if value is None else value for value in values], dtype=float)[self.group]

    def take(self, rows: Ints) -> "Batch":
        """These rows, which may repeat."""
        return replace(self, seismic=self.seismic.take(rows), **{name: getattr(self, name)[rows] for name in _BY_ROW})

    def mix(self, rows: Ints, sources: Ints) -> "Batch":
        """`rows`, with force j of row i taken from row `sources[i, j]`: a member's largest moment, for instance."""
        non_seismic = self.non_seismic[sources, np.arange(len(self.forces))]
        return replace(self.take(rows), non_seismic=non_seismic, seismic=self.seismic.mix(sources))

    def only(self, forces: tuple[str, ...]) -> "Batch":
        """The same rows with fewer force components."""
        columns = [self.forces.index(force) for force in forces]
        non_seismic = self.non_seismic.take(columns, axis=1)
        return replace(self, forces=forces, non_seismic=non_seismic, seismic=self.seismic.only(columns))
