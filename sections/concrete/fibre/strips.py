"""Load factors of shells: the least over strips cut at every angle θ (Capra and Maury).

A strip's forces and its steel are both linear in (cos 2θ, sin 2θ), which runs round a circle. A polygon is drawn
about that circle, and each of its sides stands for a sector of angles. Where the hulls at both ends of a side hold the
forces, so does every strip of the sector. The other sectors are solved, and each dip among them is followed down.
"""

import math
from typing import NamedTuple

import numpy as np

from sections.arrays import Bools, Floats, Ints
from sections.compiled import kernel
from sections.concrete.fibre.algebra import UNKNOWN, Vector, along, small, store, vector
from sections.concrete.fibre.capacity import NEAR_SURFACE, capacity
from sections.concrete.fibre.hull import Hull, build, empty_hulls, guess, remoteness, rough_remoteness
from sections.concrete.fibre.scaled import HELD, TRACE, ScaledSection, real_plane, scaled_forces, scaled_section, turn
from sections.concrete.pack import FibreArrays

# Sector i is centred on θ = i·_STEP, between corners i − 1 and i.
_SECTORS = 24
_STEP = math.pi / _SECTORS
_CORNER_COSINES = tuple(math.cos((2 * i + 1) * _STEP) / math.cos(_STEP) for i in range(_SECTORS))
_CORNER_SINES = tuple(math.sin((2 * i + 1) * _STEP) / math.cos(_STEP) for i in range(_SECTORS))
_ANGLE_PRECISION = 1e-4
_MOST_RUNGS = 6
_UNSOLVED = (math.nan, math.nan, UNKNOWN)

Forces = tuple[Vector, Vector, Vector]
"""A strip carries the first, plus cos 2θ times the second, plus sin 2θ times the third."""
Found = tuple[float, float, Vector]
"""A factor, with its θ and its plane."""


class Strips(NamedTuple):
    """A shell's section, and room to work in.

    Attributes:
        strip: The strip at the angle last solved.
        layers: Its bars before any turning.
        hulls: One for each corner of half the polygon; the other half has the same steel.
        held: For each corner, whether its hull holds the forces.
        angles: The strips that may have to be solved: the centre of each sector, and more in some.
        factors: The factor of each, or −1 before it is solved.
        planes: The planes that go with those.
    """

    strip: ScaledSection
    layers: Floats
    hulls: Hull
    held: Bools
    angles: Floats
    factors: Floats
    planes: Floats


@kernel
def shell_factors(
    arrays: FibreArrays, runs: Ints, non_seismic: Floats, seismic: Floats, least: bool, factors: Floats, states: Floats
) -> None:
    """As `bar_factors`. The fourth number of a state is θ in radians."""
    hulls, held, first = empty_hulls(_SECTORS // 2, 2), np.empty(_SECTORS, np.bool_), 0
    while first < len(runs):
        strip, end = scaled_section(arrays, runs[first, 0], HELD), first
        angles = _angles(strip.bars)
        room = np.empty(len(angles)), np.empty((len(angles), 3))
        strips = Strips(strip, strip.bars.copy(), hulls, held, angles, *room)
        _build_hulls(strips)
        while end < len(runs) and runs[end, 0] == runs[first, 0]:
            _solve_rows(strips, runs[end, 1], runs[end, 2], non_seismic, seismic, least, factors, states)
            end += 1
        first = end


@kernel
def _angles(layers: Floats) -> Floats:
    """The centres of the sectors, and rungs that close in on both axes where a face has far more steel one way.

    The weak direction then holds its own only within about √(As,weak/As,strong) of its axis, and dips are as narrow.
    """
    balance = 1.0
    for face in (-1.0, 1.0):
        along_x = along_y = TRACE
        for i in range(len(layers)):
            if layers[i, 1] * face >= 0:
                along_x, along_y = along_x + layers[i, 2] * (1 - layers[i, 5]), along_y + layers[i, 2] * layers[i, 5]
        balance = min(balance, along_x / along_y, along_y / along_x)
    rungs = 0
    while rungs < _MOST_RUNGS and _STEP / 3**rungs > 0.3 * math.sqrt(balance):
        rungs += 1
    angles, count = np.empty(_SECTORS + 4 * rungs), 0
    for sector in range(_SECTORS):
        reach = rungs if sector % (_SECTORS // 2) == 0 else 0
        for rung in range(-reach, reach + 1):
            angles[count] = _STEP * (sector + np.sign(rung) / 3 ** (reach + 1 - abs(rung)))
            count += 1
    return angles


@small
def _build_hulls(strips: Strips) -> None:
    for corner in range(_SECTORS // 2):
        turn(strips.strip, strips.layers, _CORNER_COSINES[corner])
        build(_hull(strips, corner), strips.strip)


@small
def _solve_rows(
    strips: Strips,
    start: int,
    stop: int,
    non_seismic: Floats,
    seismic: Floats,
    least: bool,
    factors: Floats,
    states: Floats,
) -> None:
    trials, enough, nothing = seismic.shape[1], math.inf, (0.0, 0.0, 0.0)
    for row in range(start, stop):
        origin = _forces(strips, non_seismic[row])
        reserve, angle, _ = _least(strips, (nothing, nothing, nothing), origin, NEAR_SURFACE, math.inf)
        trial, most = 0, 0.0
        for other in range(trials if least else 0):
            remote = _likely_worst(strips, origin, _forces(strips, seismic[row, other]))[1]
            if remote > most:
                trial, most = other, remote
        for _ in range(trials):
            factor, plane = 0.0 if reserve <= 1 else math.nan, UNKNOWN
            if reserve > 1:
                factor, angle, plane = _least(strips, origin, _forces(strips, seismic[row, trial]), enough, reserve)
            store(states[row], real_plane(strips.strip.frame, plane))
            factors[row, trial], states[row, 3] = factor, angle % math.pi
            if least and factor < enough:
                enough = factor
            trial = trial + 1 if trial + 1 < trials else 0


@kernel(allocates=False)
def _least(strips: Strips, origin: Forces, direction: Forces, enough: float, reserve: float) -> Found:
    """The least factor over all angles. One above `enough` need not be exact."""
    held, angles, factors = strips.held, strips.angles, strips.factors
    count = len(angles)
    for i in range(count):
        factors[i] = -1.0
    if enough == math.inf:
        angle, first = _likely_worst(strips, origin, direction)[0] * _STEP, 0
        while angles[first] < angle:
            first += 1
        enough = _sample(strips, first, origin, direction, reserve)
    prunes = enough < math.inf and reserve >= NEAR_SURFACE
    for corner in range(_SECTORS):
        forces = along(_at_corner(origin, corner), enough, _at_corner(direction, corner))
        held[corner] = prunes and remoteness(_hull(strips, corner), forces) < 1
    for i in range(count):
        sector = _sector(angles[i])
        if not (held[sector - 1] and held[sector]):
            _sample(strips, i, origin, direction, reserve)

    best = (math.inf, 0.0, UNKNOWN)
    for i in range(count):
        factor, before, after = factors[i], i - 1 if i else count - 1, i + 1 if i + 1 < count else 0
        if math.isnan(factor):
            return _UNSOLVED
        if not 0 <= factor < math.inf or 0 <= factors[before] < factor or 0 <= factors[after] < factor:
            continue
        left, right = (
            _sample(strips, before, origin, direction, reserve),
            _sample(strips, after, origin, direction, reserve),
        )
        if math.isnan(left + right):
            return _UNSOLVED
        behind, ahead = (angles[i] - angles[before]) % math.pi, (angles[after] - angles[i]) % math.pi
        found = (factor, angles[i], vector(strips.planes[i]))
        # A dip curves upwards, so it stays above the lines from its neighbours through its lowest sample.
        bottom = factor - max((left - factor) * ahead / behind, (right - factor) * behind / ahead)
        if bottom < min(enough, best[0]):
            found = _descend(strips, origin, direction, reserve, (left, behind), found, (right, ahead))
        if math.isnan(found[0]):
            return _UNSOLVED
        if found[0] < best[0] * (1 - 1e-9):
            best = found
    return best


@kernel(allocates=False)
def _descend(
    strips: Strips,
    origin: Forces,
    direction: Forces,
    reserve: float,
    before: tuple[float, float],
    found: Found,
    after: tuple[float, float],
) -> Found:
    """The bottom of a dip, by parabolas and golden sections. Each neighbour is a factor and its distance in θ."""
    (left, behind), (factor, angle, plane), (right, ahead) = before, found, after
    for step in range(60):
        if max(behind, ahead) < 1.5 * _ANGLE_PRECISION or max(left, right) - factor < 1e-7 * factor:
            break
        rise, fall = (right - factor) * behind, (left - factor) * ahead
        move = (fall * ahead - rise * behind) / (2 * (rise + fall))
        if not -behind < move < ahead or step % 4 == 3:
            move = 0.382 * (ahead if ahead > behind else -behind)
        if abs(move) < _ANGLE_PRECISION:
            move = math.copysign(_ANGLE_PRECISION, ahead - behind)
        trial, at_trial = _strip_factor(strips, angle + move, origin, direction, plane, reserve)
        if math.isnan(trial):
            return _UNSOLVED
        if trial < factor:
            if move > 0:
                left, behind, ahead = factor, move, ahead - move
            else:
                right, behind, ahead = factor, behind + move, -move
            factor, angle, plane = trial, angle + move, at_trial
        elif move > 0:
            right, ahead = trial, move
        else:
            left, behind = trial, -move
    return factor, angle, plane


@kernel(allocates=False)
def _sample(strips: Strips, i: int, origin: Forces, direction: Forces, reserve: float) -> float:
    """The factor at `strips.angles[i]`, which is solved only once."""
    if strips.factors[i] < 0:
        angle, hull = strips.angles[i], _hull(strips, _sector(strips.angles[i]))
        cosine, sine = math.cos(2 * angle), math.sin(2 * angle)
        start = _on_strip(origin, cosine, sine)
        plane = guess(hull, start, remoteness(hull, start), _on_strip(direction, cosine, sine))[1]
        strips.factors[i], plane = _strip_factor(strips, angle, origin, direction, plane, reserve)
        store(strips.planes[i], plane)
    return strips.factors[i]


@kernel(allocates=False)
def _strip_factor(
    strips: Strips, angle: float, origin: Forces, direction: Forces, plane: Vector, reserve: float
) -> tuple[float, Vector]:
    cosine, sine = math.cos(2 * angle), math.sin(2 * angle)
    turn(strips.strip, strips.layers, cosine)
    return capacity(
        strips.strip, _on_strip(origin, cosine, sine), _on_strip(direction, cosine, sine), plane, 0.0, reserve
    )


@small
def _likely_worst(strips: Strips, origin: Forces, direction: Forces) -> tuple[int, float]:
    """The sector to solve first, and how remote `origin` + `direction` is there."""
    worst, most = 0, 0.0
    for corner in range(0, _SECTORS, 2):
        forces = along(_at_corner(origin, corner), 1.0, _at_corner(direction, corner))
        remote = rough_remoteness(_hull(strips, corner), forces)
        if remote > most:
            worst, most = corner, remote
    return worst, most


@small
def _sector(angle: float) -> int:
    return int(angle / _STEP + 0.5)


@small
def _hull(strips: Strips, corner: int) -> Hull:
    hulls, index = strips.hulls, min(corner, _SECTORS - 1 - corner)
    return Hull(hulls.points[index], hulls.planes[index], hulls.axes[index])


@small
def _forces(strips: Strips, row: Floats) -> Forces:
    """From Nx, Ny, Nxy, Mx, My and Mxy."""
    mean = scaled_forces(strips.strip.frame, ((row[0] + row[1]) / 2, (row[3] + row[4]) / 2, 0.0))
    difference = scaled_forces(strips.strip.frame, ((row[0] - row[1]) / 2, (row[3] - row[4]) / 2, 0.0))
    return mean, difference, scaled_forces(strips.strip.frame, (row[2], row[5], 0.0))


@small
def _on_strip(forces: Forces, cosine: float, sine: float) -> Vector:
    return along(along(forces[0], cosine, forces[1]), sine, forces[2])


@small
def _at_corner(forces: Forces, corner: int) -> Vector:
    return _on_strip(forces, _CORNER_COSINES[corner], _CORNER_SINES[corner])
