"""`rc-shell-axial-bending`: the fibre section of a strip, at the worst angle."""

from itertools import product

import numpy as np

from fepost.checks.rc_axial_bending import RcAxialBending
from sections.arrays import Floats, Ints, Texts
from sections.concrete.fibre.gauges import GaugeStrains
from sections.concrete.shell import FORCES


class RcShellAxialBending(RcAxialBending):
    name = "rc-shell-axial-bending"
    forces = FORCES

    @property
    def signs(self) -> Floats:
        """The four extremes of a strip's force and moment, for strips on either side of the x axis."""
        return np.array([(n, n, n * side, m, m, m * side) for n, m, side in product((1.0, -1.0), repeat=3)])

    def point_names(self, numbers: Ints) -> Texts:
        return np.array(["bottom", "top"], dtype=object)[numbers]

    def columns(self, found: GaugeStrains) -> dict[str, Floats]:
        return {"angle": found.limit.angle.round(2) % 180}
