"""The utilisation of an RC column: the fibre section under N, My and Mz with imperfection and second-order moments."""

import math
from typing import Any

import numpy as np

from sections.arrays import Floats, Ints
from sections.compiled import kernel
from sections.concrete.fibre.algebra import Vector, along, store, vector
from sections.concrete.fibre.bars import likely_worst, prepared, utilisation
from sections.concrete.fibre.hull import remoteness, rough_remoteness
from sections.concrete.fibre.scaled import scaled_forces
from sections.concrete.slenderness import design_moment, largest_addition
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


@kernel(inline=True, allocates=False)
def _relieves(plane: Any, moment: float, backwards: int) -> bool:
    """Whether a deflection against the moment cannot govern, because the section is the same on both sides."""
    return plane.mirrored > 0 and (moment < 0) != (backwards > 0)


@kernel(allocates=False)
def _utilisation(data: Any, row: int, forces: Floats) -> float:
    """The greatest over the shapes. If `rough`, one well below 1 is only an upper bound."""
    section, hull, planes, rough = data
    greatest = 0.0
    for shape in range(SHAPES if forces[0] < 0 else 1):
        if forces[0] < 0 and (
            _relieves(planes[row, 0], forces[1], shape & 1) or _relieves(planes[row, 1], forces[2], shape & 2)
        ):
            continue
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
        # For the least factor, one likely combination is searched first. Its factor rules out most of the others.
        tried = _first_choices(own, non_seismic[rows], seismic[rows]) if least else seismic[rows].copy()
        for sweep in range(2 if least else 1):
            if sweep:
                tried = _contenders(own, non_seismic[rows], seismic[rows], owner[rows], factors[rows])
            factors[rows] = load_factors(_utilisation, own, non_seismic[rows], tried, owner[rows], least, False)
    return factors


@kernel
def _first_choices(data: Any, non_seismic: Floats, seismic: Floats) -> Floats:
    """`seismic` with one combination left in each row, and zeros for the rest."""
    tried = np.zeros(seismic.shape)
    for row in range(len(seismic)):
        trial = likely_worst(data[0], data[1], row, row + 1, non_seismic, seismic)[1]
        store(tried[row, trial], vector(seismic[row, trial]))
    return tried


@kernel
def _contenders(data: Any, non_seismic: Floats, seismic: Floats, owner: Ints, found: Floats) -> Floats:
    """`seismic` with zeros for each combination that stays inside the hull up to its owner's least factor in `found`.

    The hull is convex, so it is enough that both ends of the ray lie in it with the largest moments that can be added.
    """
    tried, start = np.zeros(seismic.shape), 0
    while start < len(owner):
        stop, limit = start, math.inf
        while stop < len(owner) and owner[stop] == owner[start]:
            for factor in found[stop]:
                limit = factor if factor < limit else limit
            stop += 1
        for row in range(start, stop):
            origin = vector(non_seismic[row])
            at_rest = limit < math.inf and _is_enclosed(data, row, origin)
            for trial in range(seismic.shape[1]):
                direction = vector(seismic[row, trial])
                if not (at_rest and _is_enclosed(data, row, along(origin, limit, direction))):
                    store(tried[row, trial], direction)
        start = stop
    return tried


@kernel(allocates=False)
def _is_enclosed(data: Any, row: int, forces: Vector) -> bool:
    section, hull, planes = data[0], data[1], data[2]
    compression = max(-forces[0], 0.0)
    my, mz = largest_addition(planes[row, 0], compression), largest_addition(planes[row, 1], compression)
    for corner in range(4):
        reached = forces[0], forces[1] + (1 - 2 * (corner & 1)) * my, forces[2] + (1 - (corner & 2)) * mz
        if not remoteness(hull, scaled_forces(section.frame, reached)) < 1:
            return False
    return True


@kernel
def stability_utilisations(data: Any, forces: Floats) -> Floats:
    arrays, index, starts, planes = data
    values = np.empty(len(forces))
    for run in range(len(starts) - 1):
        rows = slice(starts[run], starts[run + 1])
        section, hull = prepared(arrays, index[starts[run]])
        values[rows] = evaluate(_utilisation, (section, hull, planes[rows], np.bool_(False)), forces[rows])
    return values
