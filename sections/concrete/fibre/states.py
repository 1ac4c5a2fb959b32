"""From forces to strain planes and back, row by row. `angles` holds θ of a shell's strip, and NaN for a bar."""

import math

import numpy as np

from sections.arrays import Floats, Ints
from sections.compiled import kernel
from sections.concrete.fibre.algebra import UNKNOWN, ZERO, store, vector
from sections.concrete.fibre.equilibrium import equilibrium
from sections.concrete.fibre.integral import integrate
from sections.concrete.fibre.scaled import (
    FREE,
    HELD,
    TRACE,
    ScaledSection,
    real_forces,
    real_plane,
    scaled_forces,
    scaled_plane,
    scaled_section,
    turn,
    usage,
)
from sections.concrete.pack import FibreArrays

_ROUNDING = 1e-6  # By which a plane at capacity may pass a strain limit.


@kernel
def planes_under(arrays: FibreArrays, index: Ints, angles: Floats, forces: Floats) -> Floats:
    """(n, k, 3) planes under (n, k, 3) forces that act one after another; NaN where they are not carried."""
    planes = np.empty_like(forces)
    for row in range(len(forces)):
        section, plane = _section(arrays, index[row], angles[row]), ZERO
        for step in range(forces.shape[1]):
            used, found = equilibrium(section, scaled_forces(section.frame, vector(forces[row, step])), plane)
            carried = used <= 1 + _ROUNDING
            plane = found if carried else ZERO
            store(planes[row, step], real_plane(section.frame, found if carried else UNKNOWN))
    return planes


@kernel
def forces_of(arrays: FibreArrays, index: Ints, angles: Floats, planes: Floats) -> Floats:
    """(n, 6) the fields of a `Response` to (n, 3) planes."""
    found = np.empty((len(planes), 6))
    for row in range(len(planes)):
        section = _section(arrays, index[row], angles[row])
        plane, bars, steel, stretch = scaled_plane(section.frame, vector(planes[row])), section.bars, 0.0, 0.0
        forces = integrate(section, plane)[0]
        for i in range(len(bars)):
            eta = plane[0] + plane[1] * bars[i, 0] + plane[2] * bars[i, 1]
            steel += bars[i, 2] * min(max(eta, bars[i, 3]), bars[i, 4])
            if bars[i, 2] > 1e4 * TRACE:
                stretch = max(stretch, eta / bars[i, 3])
        store(found[row], real_forces(section.frame, forces))
        store(found[row, 3:], ((steel - forces[0]) * section.frame.force, usage(section, plane)[0], stretch))
    return found


@kernel
def _section(arrays: FibreArrays, index: int, angle: float) -> ScaledSection:
    section = scaled_section(arrays, index, FREE if math.isnan(angle) else HELD)
    if not math.isnan(angle):
        turn(section, section.bars, math.cos(2 * angle))
    return section
