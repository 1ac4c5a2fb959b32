"""`rc-axial-bending`: the fibre section under N, My and Mz."""

from collections.abc import Sequence

import numpy as np

from fepost.checks.base import Check, Details, Strains
from fepost.checks.batch import Batch
from sections.arrays import Floats, Ints, Texts
from sections.concrete.fibre.gauges import GaugeStrains, gauge_strains
from sections.concrete.fibre.solver import load_factors
from sections.concrete.fibre.steps import bending_steps
from sections.concrete.section import FORCES
from sections.steps import Step


class RcAxialBending(Check):
    name = "rc-axial-bending"
    forces: tuple[str, ...] = FORCES
    ductile = True

    def load_factors(self, batch: Batch, seismic: Floats, least: bool) -> Floats:
        return load_factors(batch.sections, batch.section, batch.non_seismic, seismic, batch.element if least else None)

    def details(self, batch: Batch, seismic: Floats, fs_load: Floats) -> Details:
        found = gauge_strains(batch.sections, batch.section, batch.non_seismic, seismic)
        y, z = found.points.T
        strains = Strains(found.row, self.point_names(found.number), y, z, found.c, found.d_ns, found.d_s, found.ratio)
        reached = ~np.isnan(found.limit.plane[:, 0])
        return Details(
            found.least, brittle=reached & (found.stretch < 1 - 1e-5), strains=strains, columns=self.columns(found)
        )

    def explain(self, batch: Batch, seismic: Floats, fs_load: float) -> Sequence[Step]:
        return bending_steps(batch.sections, batch.section[0], batch.non_seismic[0], seismic)

    def point_names(self, numbers: Ints) -> Texts:
        """The names of gauge points, from their places in a section."""
        return np.arange(1, numbers.max() + 2).astype(str).astype(object)[numbers]

    def columns(self, found: GaugeStrains) -> dict[str, Floats]:
        """Further columns of `checks.csv`."""
        return {}
