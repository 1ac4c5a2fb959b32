"""A slope's cross-section as arrays that kernels can read, turned so that the soil slides towards +x."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from fepost.ground.slopes import waves
from fepost.ground.slopes.errors import GeometryError
from fepost.ground.slopes.soils import saturated
from fepost.project.ground import LayerKeys, Points, ReinforcementKeys, SlopeKeys

TOUCHING = 0.01  # m. Lines that come this near are taken to touch, as coordinates rounded to centimetres do.
STEP = 1e-6  # A vertical face leans by this share of the section's width, so that every line is a function of x.
ABSENT = -1e30  # The level of a firm base or water line that is not given.

# The rows of `Profile.start` and `Profile.gradient`. The tops of the layers follow from GROUND, and last the firm base.
SURCHARGE, SURCHARGE_MASS, FACE_PRESSURE, WATER, GROUND = range(5)
# The columns of `Profile.soils`. PIEZOMETRIC is the pore pressure for each metre below the water line.
UNIT_WEIGHT, COHESION, TAN_PHI, R_U, PIEZOMETRIC = range(5)
# The columns of `Profile.ties`. From TIE_FORCES on: the force where a surface cuts it, at even steps along it.
TIE_Y, TIE_FROM, TIE_TO, TIE_FORCES = range(4)
TIE_STEPS = 512


class Profile(NamedTuple):
    """Lines and pressures, straight between neighbours of `x`: `start[row, i] + gradient[row, i]·(x − x[i])`."""

    x: np.ndarray
    start: np.ndarray
    gradient: np.ndarray
    soils: np.ndarray
    ties: np.ndarray

    def at(self, row: int, x: ArrayLike) -> np.ndarray:
        i = np.clip(np.searchsorted(self.x, x, side="right") - 1, 0, len(self.x) - 2)
        return self.start[row, i] + self.gradient[row, i] * (x - self.x[i])

    def line(self, row: int) -> np.ndarray:
        """The points (x, y) of a row."""
        return np.column_stack([self.x, self.at(row, self.x)])

    @property
    def base_row(self) -> int:
        return len(self.start) - 1


@dataclass(frozen=True)
class Frame:
    """From the user's coordinates to a profile's. `direction` is +1 for sliding towards the user's +x, else −1."""

    origin: tuple[float, float]
    direction: int

    def inward(self, points: ArrayLike) -> np.ndarray:
        return np.subtract(points, self.origin) * (self.direction, 1)

    def outward(self, points: ArrayLike) -> np.ndarray:
        return np.multiply(points, (self.direction, 1)) + self.origin

    def line(self, points: Points | np.ndarray) -> np.ndarray:
        """A line that ran from left to right, and does so again."""
        return self.inward(points)[:: self.direction]

    def table(self, points: ArrayLike) -> np.ndarray:
        """Likewise for points (x, value)."""
        return self.line(np.add(points, (0, self.origin[1])))


def frame_of(keys: SlopeKeys, direction: int) -> Frame:
    return Frame(keys.layers[0].top[0 if direction > 0 else -1], direction)


def build_profile(keys: SlopeKeys, frame: Frame, *, with_waves: bool = False, by_reduction: bool = False) -> Profile:
    """Raises GeometryError where lines cross or stop short. `by_reduction` takes seepage as a loss of friction."""
    levels = _levels(keys, frame)
    x = levels.x
    loads = [
        (SURCHARGE_MASS if strip.inertia else SURCHARGE, frame.table([(strip.x_from, p), (strip.x_to, p)]))
        for strip in keys.surcharges
        for p in [strip.pressure]
    ]
    if keys.waves and with_waves:
        pressures = waves.diagram(keys.waves, np.array(keys.layers[0].top), keys.water_unit_weight)
        loads.append((FACE_PRESSURE, frame.table(pressures)))
    cuts = np.concatenate([x, crossings(x, levels.water - levels.tops[0]), *(load[:, 0] for _, load in loads)])
    cuts = distinct(np.clip(cuts, 0, x[-1]), x[-1])

    lines = np.array([np.interp(cuts, x, y) for y in (levels.water, *levels.tops, levels.base)])
    rows = np.vstack([np.zeros((WATER, len(cuts))), lines])
    rows[FACE_PRESSURE] = keys.water_unit_weight * np.maximum(rows[WATER] - rows[GROUND], 0)
    ends = np.stack([rows[:, :-1], rows[:, 1:]])
    middles = (cuts[:-1] + cuts[1:]) / 2
    for row, load in loads:
        under = (load[0, 0] < middles) & (middles < load[-1, 0])
        ends[:, row] += np.interp([cuts[:-1], cuts[1:]], *load.T) * under

    soils = np.array([_soil(keys, layer, by_reduction) for layer in keys.layers])
    bare = Profile(cuts, ends[0].copy(), (ends[1] - ends[0]) / np.diff(cuts), soils, np.empty(0))
    ties = np.array([_tie(bare, frame, tie) for tie in keys.reinforcement])
    return bare._replace(ties=ties.reshape(-1, TIE_FORCES + TIE_STEPS + 1))


def crossings(x: np.ndarray, gap: np.ndarray) -> np.ndarray:
    """Where `gap`, which is straight between the `x`, changes sign."""
    i = np.flatnonzero(gap[:-1] * gap[1:] < 0)
    return x[i] + (x[i + 1] - x[i]) * gap[i] / (gap[i] - gap[i + 1])


def distinct(x: np.ndarray, width: float) -> np.ndarray:
    """`x` in order, less those that only rounding tells from the one before."""
    x = np.sort(x)
    return x[np.diff(x, prepend=-np.inf) > 0.01 * STEP * width]


class _Levels(NamedTuple):
    x: np.ndarray
    tops: list[np.ndarray]
    base: np.ndarray
    water: np.ndarray


def _levels(keys: SlopeKeys, frame: Frame) -> _Levels:
    """Every line at the vertices of all."""
    width = keys.layers[0].top[-1][0] - keys.layers[0].top[0][0]
    given = [layer.top for layer in keys.layers] + [keys.firm_base, keys.water_line]
    lines = [_leaning(frame.line(points), STEP * width) if points else None for points in given]
    ground, *lower = (line for line in lines[:-2] if line is not None)
    x = np.concatenate([line[:, 0] for line in lines if line is not None])
    x = distinct(np.clip(x, 0, ground[-1, 0]), width)

    def place(at: float) -> str:
        return f"x = {frame.outward((at, 0))[0]:.10g}"

    def spanning(name: str, line: np.ndarray | None) -> np.ndarray:
        if line is None:
            return np.full_like(x, ABSENT)
        for end, short in ((line[0, 0], line[0, 0]), (line[-1, 0], x[-1] - line[-1, 0])):
            if short > TOUCHING:
                raise GeometryError(f"{name} stops at {place(end)}; draw it to the end of the ground line")
        return np.interp(x, *line.T)

    def below(name: str, y: np.ndarray, upper: str, above: np.ndarray) -> np.ndarray:
        worst = np.argmax(y - above)
        if y[worst] - above[worst] > TOUCHING:
            raise GeometryError(
                f"{name} crosses {upper}: at {place(x[worst])} it lies {y[worst] - above[worst]:.3g} m above it. "
                "Layers go from the top down, and lines may touch but not cross"
            )
        return np.minimum(y, above)

    tops = [np.interp(x, *ground.T)]
    for number, line in enumerate(lower, start=2):
        name, y = f"the top of layer {number}", np.interp(x, *line.T)
        above = shapely.LineString(np.column_stack([x, tops[-1]]))
        for end, outwards in ((line[0], -1), (line[-1], 1)):
            beyond = (x - end[0]) * outwards
            if above.distance(shapely.Point(end)) <= TOUCHING:  # The layer above wedges out here.
                y = np.where(beyond > 0, tops[-1], np.where(beyond > -2 * STEP * width, np.minimum(y, tops[-1]), y))
            elif beyond.max() > TOUCHING:
                raise GeometryError(
                    f"{name} stops at {place(end[0])}; draw it to the line above or to the section's end"
                )
        tops.append(below(name, y, f"that of layer {number - 1}", tops[-1]))
    base = below("firm_base", spanning("firm_base", lines[-2]), "the ground", tops[0])
    return _Levels(x, tops, base, spanning("water_line", lines[-1]))


def _leaning(line: np.ndarray, step: float) -> np.ndarray:
    """The line with each vertical piece `step` wide."""
    x, first = np.unique(line[:, 0], return_index=True)
    last = np.append(first[1:], len(line)) - 1
    vertical = line[first, 1] != line[last, 1]
    points = np.vstack([line[first], np.column_stack([x + step, line[last, 1]])[vertical]])
    return points[np.argsort(points[:, 0])]


def _soil(keys: SlopeKeys, layer: LayerKeys, by_reduction: bool) -> tuple[float, ...]:
    tan_phi, gamma_w = math.tan(math.radians(layer.friction_angle)), keys.water_unit_weight
    r_u = keys.r_u if layer.r_u is None else layer.r_u
    if not layer.seepage:
        return layer.unit_weight, layer.cohesion, tan_phi, r_u or 0.0, gamma_w
    wet = saturated(layer.unit_weight, layer.seepage, gamma_w)
    if by_reduction:
        return wet.unit_weight, layer.seepage.cohesion, wet.reduction * tan_phi, 0.0, 0.0
    if r_u is None and not keys.water_line:
        r_u = gamma_w / wet.unit_weight
    return wet.unit_weight, layer.seepage.cohesion, tan_phi, r_u or 0.0, gamma_w


def _tie(profile: Profile, frame: Frame, keys: ReinforcementKeys) -> np.ndarray:
    """N = 2·σv·tan ψ·L over the length behind the surface, with the effective σv, and at most the strength."""
    (x_from, y), (x_to, _) = frame.line([(keys.x_from, keys.y), (keys.x_to, keys.y)])
    step = (x_to - x_from) / TIE_STEPS
    x = x_from + step * (np.arange(TIE_STEPS) + 0.5)
    cover = np.array([np.maximum(profile.at(GROUND + i, x) - y, 0) for i in range(len(profile.soils))])
    buried = (cover[0] > 0) & (x > 0) & (x < profile.x[-1])
    if not buried.any():
        raise GeometryError(f"the reinforcement at y = {keys.y:g}, from x = {keys.x_from:g}, is nowhere in the soil")
    overburden = profile.soils[:, UNIT_WEIGHT] @ -np.diff(cover, axis=0, append=0)
    soil = profile.soils[np.maximum((cover > 0).sum(axis=0) - 1, 0)]
    head = np.clip(profile.at(WATER, x) - y, 0, None) - np.clip(profile.at(WATER, x) - y - cover[0], 0, None)
    effective = np.maximum(overburden * (1 - soil[:, R_U]) - soil[:, PIEZOMETRIC] * head, 0) * buried
    pull_out = 2 * math.tan(math.radians(keys.interface_friction_angle)) * np.cumsum(effective) * step
    return np.concatenate([[y, x_from, x_to, 0.0], np.minimum(pull_out, keys.strength)])
