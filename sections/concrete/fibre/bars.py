"""Load factors of bars' sections: the loops over rows and combinations."""

import math

from sections.arrays import Floats, Ints
from sections.compiled import kernel
from sections.concrete.fibre.algebra import ZERO, Vector, along, norm, small, store, vector
from sections.concrete.fibre.capacity import NEAR_SURFACE, capacity
from sections.concrete.fibre.hull import Hull, build, empty_hulls, guess, remoteness, rough_remoteness
from sections.concrete.fibre.scaled import FREE, ScaledSection, real_plane, scaled_forces, scaled_section
from sections.concrete.pack import FibreArrays

_TURNS = 12
_WELL_WITHIN = 1.12


@kernel
def bar_factors(
    arrays: FibreArrays, runs: Ints, non_seismic: Floats, seismic: Floats, least: bool, factors: Floats, states: Floats
) -> None:
    """Fill in the (n, k) `factors`, and in `states` the plane of each row's last exact one.

    Args:
        runs: (r, 3) a section, its first row and its end. Those of one section should be adjacent.
        least: Only the least factor of each run has to be exact. The others may be infinite.
    """
    first = 0
    while first < len(runs):
        (section, hull), end = prepared(arrays, runs[first, 0]), first
        while end < len(runs) and runs[end, 0] == runs[first, 0]:
            _solve_rows(section, hull, runs[end, 1], runs[end, 2], non_seismic, seismic, least, factors, states)
            end += 1
        first = end


@small
def _solve_rows(
    section: ScaledSection,
    hull: Hull,
    start: int,
    stop: int,
    non_seismic: Floats,
    seismic: Floats,
    least: bool,
    factors: Floats,
    states: Floats,
) -> None:
    frame, trials, enough = section.frame, seismic.shape[1], math.inf
    row, trial = likely_worst(section, hull, start, stop, non_seismic, seismic) if least else (start, 0)
    for _ in range(start, stop):
        origin = scaled_forces(frame, vector(non_seismic[row]))
        remote = remoteness(hull, origin)
        reserve = math.inf if remote < 1 else 1 / utilisation(section, hull, vector(non_seismic[row]), False)
        wary = reserve < NEAR_SURFACE
        for _ in range(trials):
            direction = scaled_forces(frame, vector(seismic[row, trial]))
            if not reserve > 1:
                factor = 0.0 if reserve <= 1 else math.nan
            elif enough < math.inf and not wary and remoteness(hull, along(origin, enough, direction)) < 1:
                factor = math.inf
            else:
                carried, plane = guess(hull, origin, remote, direction)
                factor, plane = capacity(section, origin, direction, plane, carried, reserve)
                store(states[row], real_plane(frame, plane))
            factors[row, trial] = factor
            if least and factor < enough:
                enough = factor
            trial = trial + 1 if trial + 1 < trials else 0
        row = row + 1 if row + 1 < stop else start


@small
def likely_worst(
    section: ScaledSection, hull: Hull, start: int, stop: int, non_seismic: Floats, seismic: Floats
) -> tuple[int, int]:
    """The row and combination to solve first, so that most others can be ruled out."""
    most, worst = 0.0, (start, 0)
    for row in range(start, stop):
        for trial in range(seismic.shape[1]):
            forces = along(vector(non_seismic[row]), 1.0, vector(seismic[row, trial]))
            remote = rough_remoteness(hull, scaled_forces(section.frame, forces))
            if remote > most:
                most, worst = remote, (row, trial)
    return worst


@kernel
def prepared(arrays: FibreArrays, index: int) -> tuple[ScaledSection, Hull]:
    """Section `index` and its hull, for `utilisation`. It costs as much as ten calls of that."""
    section, room = scaled_section(arrays, index, FREE), empty_hulls(1, _TURNS)
    hull = Hull(room.points[0], room.planes[0], room.axes[0])
    build(hull, section)
    return section, hull


@kernel(allocates=False)
def utilisation(section: ScaledSection, hull: Hull, forces: Vector, rough: bool) -> float:
    """One over the factor on N, My and Mz together; NaN if the solver does not converge.

    With `rough`, forces well within the hull get an upper bound below 0.9, which is about 5 % too high.
    """
    scaled = scaled_forces(section.frame, forces)
    if norm(scaled) == 0:
        return 0.0
    carried, plane = guess(hull, ZERO, remoteness(hull, ZERO), scaled)
    return 1 / (
        carried if rough and carried > _WELL_WITHIN else capacity(section, ZERO, scaled, plane, carried, math.inf)[0]
    )
