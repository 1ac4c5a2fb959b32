"""`rc-shell-shear`: transverse shear, with or without links."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fepost.checks.base import ADVERSE, at_limit
from fepost.checks.batch import Batch
from fepost.checks.rc_shear import WebCheck
from sections.arrays import Floats
from sections.steps import Step


class RcShellShear(WebCheck):
    name = "rc-shell-shear"
    forces = ("Nx", "Ny", "Nxy", "Qx", "Qy")

    @property
    def signs(self) -> Floats:
        """In tension Qx and Qy take either sign: the lesser of two shears can turn the resultant towards Nxy."""
        stretched = [(1, 1, ADVERSE, x, y) for x in (1, -1) for y in (1, -1)]
        return np.array([*stretched, *((x, y, ADVERSE, ADVERSE, ADVERSE) for x, y in ((1, -1), (-1, 1), (-1, -1)))])

    def kernels(self) -> tuple[Any, Any]:
        from sections.concrete.shell_shear import shear_factors, shear_utilisations

        return shear_factors, shear_utilisations

    def explain(self, batch: Batch, seismic: Floats, fs_load: float) -> Sequence[Step]:
        from sections.concrete.shear_steps import shell_shear_steps

        concrete = batch.sections[batch.section[0]].concrete
        return shell_shear_steps(self.data(batch), concrete, at_limit(batch, seismic, fs_load))
