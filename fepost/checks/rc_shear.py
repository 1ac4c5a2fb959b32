"""`rc-shear`: shear in both directions, with the axial force that acts at the same λ."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from fepost.checks.base import at_limit, sign_patterns
from fepost.checks.batch import Batch
from fepost.checks.utilisation import UtilisationCheck
from fepost.record import Record
from sections.arrays import Floats, Ints
from sections.concrete.shell import ShellSeries
from sections.norms import Unverified
from sections.steps import Step

if TYPE_CHECKING:
    from fepost.project.groups import Group

_TENSION = Unverified("VRd,c under axial tension", "σcp < 0 lowers it", "DSTU B V.2.6-156 (4.36)", "")
_ALPHA_CW = Unverified("αcw without prestress", "at most 1", "DSTU B V.2.6-156, 4.6.3", "")


class WebCheck(UtilisationCheck):
    """A check that rests on the webs of a bar or a shell."""

    def declare(self, sections: Any, used: Ints, groups: Sequence["Group"], record: Record) -> None:
        record.rely_on((_TENSION, _ALPHA_CW))
        for series in sections.series_used(used):
            record.rely_on(series.section.concrete.unverified_in_shear)
            if (series.link_areas if isinstance(series, ShellSeries) else series.stirrup_areas).any():
                record.rely_on(series.section.rebar.unverified_in_shear)

    def data(self, batch: Batch) -> Any:
        from sections.concrete.webs import webs

        used, section = np.unique(batch.section, return_inverse=True)
        return webs(batch.sections, used), section


class RcShear(WebCheck):
    name = "rc-shear"
    forces = ("N", "Qy", "Qz")

    @property
    def signs(self) -> Floats:
        return sign_patterns(self.forces, either=["N"])

    def kernels(self) -> tuple[Any, Any]:
        from sections.concrete.bar_shear import shear_factors, shear_utilisations

        return shear_factors, shear_utilisations

    def explain(self, batch: Batch, seismic: Floats, fs_load: float) -> Sequence[Step]:
        from sections.concrete.shear_steps import bar_shear_steps

        concrete = batch.sections[batch.section[0]].concrete
        return bar_shear_steps(self.data(batch), concrete, at_limit(batch, seismic, fs_load))
