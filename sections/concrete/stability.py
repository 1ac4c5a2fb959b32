"""The utilisation of an RC column: the fibre section under N, My and Mz with imperfection and second-order moments."""

import math
from typing import Any

import numpy as np

from sections.arrays import Floats, Ints
from sections.compiled import kernel
from sections.concrete.fibre.algebra import Vector
from sections.concrete.fibre.bars import prepared, utilisation
from sections.concrete.fibre.hull import rough_remoteness
from sections.concrete.fibre.scaled import scaled_forces
from sections.concrete.slenderness import design_moment
from sections.search import evaluate, load_factors

# The imperfection lies in either plane, and the column deflects to either side in both.
SHAPES = 8
_PLAINLY_CARRIED = 0.9


@kernel(inline=True, allocates=False)
def design_forces(planes: Any, row: int, forces: Floats, shape: int) -> Vector:
    """N, My and Mz in one of the `SHAPES`. Tension adds no moment."""
    compression = max(-forces[0], 0.0)
    my = design_moment(planes[row, 0], compression, forces[1], 1.0 - 2 * (shape & 1), shape < 4)
    mz = design_moment(planes[row, 1], compression, forces[2], 1.0 - (shape & 2), shape >= 4)
    return forces[0], my, mz


@kernel(allocates=False)
def _utilisation(data: Any, row: int, forces: Floats) -> float:
    """The greatest over the shapes. If `rough`, one well below 1 is only an upper bound."""
    section, hull, planes, rough = data
    greatest = 0.0
    for shape in range(SHAPES if forces[0] < 0 else 1):
        design = design_forces(planes, row, forces, shape)
        used = rough_remoteness(hull, scaled_forces(section.frame, design)) if rough else math.inf
        if not used < _PLAINLY_CARRIED:
            used = utilisation(section, hull, design, rough)
        if math.isnan(used):
            return used
        greatest = max(greatest, used)
    return greatest


@kernel
def stability_factors(data: Any, non_seismic: Floats, seismic: Floats, owner: Ints, least: bool) -> Floats:
    """`data` is the pack's arrays, each row's section, where each run of one section starts, and the rows' planes."""
    arrays, index, starts, planes = data
    factors = np.empty(seismic.shape[:2])
    for run in range(len(starts) - 1):
        rows = slice(starts[run], starts[run + 1])
        section, hull = prepared(arrays, index[starts[run]])
        own = section, hull, planes[rows], np.bool_(True)
        factors[rows] = load_factors(_utilisation, own, non_seismic[rows], seismic[rows], owner[rows], least, False)
    return factors


@kernel
def stability_utilisations(data: Any, forces: Floats) -> Floats:
    arrays, index, starts, planes = data
    values = np.empty(len(forces))
    for run in range(len(starts) - 1):
        rows = slice(starts[run], starts[run + 1])
        section, hull = prepared(arrays, index[starts[run]])
        values[rows] = evaluate(_utilisation, (section, hull, planes[rows], np.bool_(False)), forces[rows])
    return values
