"""`rc-stability`: bending with the imperfection and second-order moments of a compressed bar."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from fepost.checks.base import Screen, at_limit, texts
from fepost.checks.batch import Batch
from fepost.checks.utilisation import UtilisationCheck
from fepost.record import Record
from sections.arrays import Floats, Ints
from sections.concrete.fibre.solver import kernel_arrays
from sections.concrete.section import FORCES
from sections.steps import Step

if TYPE_CHECKING:
    from fepost.project.groups import Group

# What A = 0.7, the norm's value where creep is not known, stands for.
_PHI_EF = (1 / 0.7 - 1) / 0.2
_COLUMN = 0.1  # A bar whose compression passes this share of fc·A needs effective lengths.
_NO_LENGTHS = "its compression passes 0.1·fc·A, and stability needs both length_y and length_z"


class RcStability(UtilisationCheck):
    name = "rc-stability"
    forces = FORCES

    def declare(self, sections: Any, used: Ints, groups: Sequence["Group"], record: Record) -> None:
        columns = [group for group in groups if group.length_y or group.length_z]
        if any(group.phi_ef is None for group in columns):
            record.assume(f"RC stability takes the creep ratio as {_PHI_EF:.2f} where a group gives no phi_ef.")
        if any(not isinstance(group.f_mu, dict) and group.f_mu > 1 for group in columns):
            record.assume("A single f_mu does not reach rc-stability, so it gains nothing in an RC group with lengths.")

    def screen(self, batch: Batch) -> Screen:
        given, pack = _lengths(batch) > 0, batch.sections
        used, which = np.unique(pack.arrays.series[batch.section], return_inverse=True)
        squash = np.array([pack.shapes[one].area * pack.series[one].section.concrete.fc for one in used])[which] / 1e3
        least = batch.non_seismic[:, 0] + max(batch.required, 1.0) * batch.seismic.bounds()[0][:, 0].clip(max=0)
        return Screen(given[:, 0] | given[:, 1], texts(~given.all(axis=1) & (-least > _COLUMN * squash), _NO_LENGTHS))

    def kernels(self) -> tuple[Any, Any]:
        from sections.concrete.stability import stability_factors, stability_utilisations

        return stability_factors, stability_utilisations

    def data(self, batch: Batch) -> Any:
        from sections.concrete.slenderness import planes

        starts = np.flatnonzero(np.diff(batch.section, prepend=-1, append=-1))
        table = planes(batch.sections, batch.section, _lengths(batch), batch.setting("phi_ef", _PHI_EF))
        return kernel_arrays(batch.sections), batch.section.copy(), starts, table

    def explain(self, batch: Batch, seismic: Floats, fs_load: float) -> Sequence[Step]:
        from sections.concrete.stability_steps import stability_steps

        return stability_steps(batch.sections, batch.section[0], self.data(batch)[3], at_limit(batch, seismic, fs_load))


def _lengths(batch: Batch) -> Floats:
    return np.column_stack([batch.setting("length_y", 0.0), batch.setting("length_z", 0.0)])
