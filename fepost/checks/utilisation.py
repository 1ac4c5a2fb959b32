"""Both margins for a check that can state its utilisation."""

from abc import abstractmethod
from typing import Any

import numpy as np

from fepost.checks.base import Check, Details
from fepost.checks.batch import Batch
from sections.arrays import Floats


class UtilisationCheck(Check):
    """A check made of two kernels, each one line around `sections.search`:

    @kernel
    def factors(data, non_seismic, seismic, owner, least):
        return load_factors(utilisation, data, non_seismic, seismic, owner, least, False)

    @kernel
    def utilisations(data, forces):
        return evaluate(utilisation, data, forces)
    """

    @abstractmethod
    def kernels(self) -> tuple[Any, Any]:
        """`factors` and `utilisations`, imported on first use."""

    @abstractmethod
    def data(self, batch: Batch) -> Any:
        """What `utilisation(data, row, forces)` needs to know of each row: an array, or a tuple of arrays."""

    def utilisations(self, batch: Batch, forces: Floats) -> Floats:
        """(n,) under (n, f) `forces`; 1 at the limit."""
        return self.kernels()[1](self.data(batch), np.ascontiguousarray(forces))

    def load_factors(self, batch: Batch, seismic: Floats, least: bool) -> Floats:
        return self.kernels()[0](
            self.data(batch), np.ascontiguousarray(batch.non_seismic), seismic, batch.element, least
        )

    def details(self, batch: Batch, seismic: Floats, fs_load: Floats) -> Details:
        p_ns, p_s = self.utilisations(batch, batch.non_seismic), self.utilisations(batch, seismic)
        return Details(ratio_margin(p_ns, p_s), columns={"p_ns": 100 * p_ns, "p_s": 100 * p_s})


def ratio_margin(p_ns: Floats, p_s: Floats) -> Floats:
    """(1 − P_ns)/P_s, formulas 33 and 34, from utilisations that are 1 at the limit.

    It has no meaning, and is NaN, where F_s alone uses nothing or meets no resistance at all.
    """
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        ratio = np.where((p_s > 0) & np.isfinite(p_s), (1 - p_ns) / p_s, np.nan)
    return np.where(p_ns >= 1, 0.0, ratio)
