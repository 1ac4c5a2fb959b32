"""`rc-shell-crushing`: the struts of the cracked concrete."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from fepost.checks.base import ADVERSE, at_limit
from fepost.checks.batch import Batch
from fepost.checks.utilisation import UtilisationCheck
from fepost.record import Record
from sections.arrays import Floats, Ints
from sections.steps import Step

if TYPE_CHECKING:
    from fepost.project.groups import Group


class RcShellCrushing(UtilisationCheck):
    name = "rc-shell-crushing"
    forces = ("Nx", "Ny", "Nxy", "Mx", "My", "Mxy")

    @property
    def signs(self) -> Floats:
        """Either half, pressed or stretched along x and along y by its force and its moment together."""
        senses = [(x, y, half) for x in (1, -1) for y in (1, -1) for half in (1, -1)]
        return np.array([(x, y, ADVERSE, x * half, y * half, ADVERSE) for x, y, half in senses])

    def declare(self, sections: Any, used: Ints, groups: Sequence["Group"], record: Record) -> None:
        record.assume("Shells get no second-order moments: the buckling of slender walls is not checked.")

    def kernels(self) -> tuple[Any, Any]:
        from sections.concrete.shell_shear import crushing_factors, crushing_utilisations

        return crushing_factors, crushing_utilisations

    def data(self, batch: Batch) -> Any:
        from sections.concrete.shell_shear import halves

        used, section = np.unique(batch.section, return_inverse=True)
        return halves(batch.sections, used), section

    def explain(self, batch: Batch, seismic: Floats, fs_load: float) -> Sequence[Step]:
        from sections.concrete.shear_steps import crushing_steps

        return crushing_steps(self.data(batch)[0][0], at_limit(batch, seismic, fs_load))
