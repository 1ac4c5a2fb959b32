"""`rc-torsion`: torsion together with shear."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from fepost.checks.base import Details, at_limit, sign_patterns, texts
from fepost.checks.batch import Batch
from fepost.checks.rc_axial_bending import RcAxialBending
from fepost.checks.rc_shear import WebCheck
from fepost.record import Record
from sections.arrays import Bools, Floats, Ints, Texts
from sections.norms import Unverified
from sections.steps import Step

if TYPE_CHECKING:
    from fepost.project.groups import Group

_AS_EN = Unverified(
    "Torsion", "as EN 1992-1-1, 6.3, with tef ≥ twice the bars' depth", "DSTU B V.2.6-156, 4.7", "torsion"
)
_SHARED_BARS = "the longitudinal bars do not carry torsion and bending together at the required PGA"
_SLIGHT = 0.02  # Torsion that takes less of the longitudinal bars leaves the bending check as it is.


class RcTorsion(WebCheck):
    name = "rc-torsion"
    forces = ("N", "Qy", "Qz", "Mx")

    @property
    def signs(self) -> Floats:
        return sign_patterns(self.forces, either=["N"])

    def waiver(self, group: "Group") -> str:
        return (
            "torsion is declared as compatibility torsion, and not checked" if group.torsion == "compatibility" else ""
        )

    def declare(self, sections: Any, used: Ints, groups: Sequence["Group"], record: Record) -> None:
        super().declare(sections, used, groups, record)
        record.rely_on([_AS_EN])

    def doubts(self, batch: Batch) -> Texts:
        return texts(self._overloads_bars(batch), _SHARED_BARS)

    def kernels(self) -> tuple[Any, Any]:
        from sections.concrete.bar_shear import torsion_factors, torsion_utilisations

        return torsion_factors, torsion_utilisations

    def data(self, batch: Batch) -> Any:
        from sections.concrete.torsion import tubes

        return *super().data(batch), tubes(batch.sections, np.unique(batch.section))

    def details(self, batch: Batch, seismic: Floats, fs_load: Floats) -> Details:
        # Where only one of the two parts has a torque, the other's shear still counts in its utilisation.
        trace = np.outer((batch.non_seismic[:, -1] != 0) | (seismic[:, -1] != 0), (0, 0, 0, np.finfo(float).tiny))
        return super().details(replace(batch, non_seismic=batch.non_seismic + trace), seismic + trace, fs_load)

    def explain(self, batch: Batch, seismic: Floats, fs_load: float) -> Sequence[Step]:
        from sections.concrete.shear_steps import torsion_steps

        return torsion_steps(self.data(batch), at_limit(batch, seismic, fs_load))

    def _overloads_bars(self, batch: Batch) -> Bools:
        """Where the bending check fails once it is given the tension that torsion adds to the bars.

        That failure is ductile, so it cannot be part of this check's margin, which Fμ does not reach.
        """
        from sections.concrete.bar_shear import torsion_tension

        own, bending = batch.only(self.forces), RcAxialBending()
        data, (least, greatest) = self.data(own), own.seismic.bounds()
        ends = [own.non_seismic + batch.required * bound for bound in (least, greatest)]
        sizes = np.maximum(np.abs(own.non_seismic), np.maximum(*np.abs(ends)))
        for end in ends:
            end[:, 1:] = sizes[:, 1:]
        tension = torsion_tension(data, *ends)
        rows = np.flatnonzero(1e3 * tension > _SLIGHT * data[2]["bars"][data[1]])
        overloaded = np.zeros(len(batch), dtype=bool)
        if len(rows):
            pulled = batch.take(rows).only(bending.forces)
            pulled = replace(pulled, non_seismic=pulled.non_seismic + np.outer(tension[rows], (1, 0, 0)))
            factors = pulled.seismic.trials(bending, pulled, least=True)[1].min(axis=1)
            f_mu = np.array([group.ductility(bending.name, bending.ductile) for group in batch.groups])[pulled.group]
            overloaded[rows] = ~(factors * f_mu > batch.required)
        return overloaded
