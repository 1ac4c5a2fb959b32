"""One slip surface with the body above it, whether the user gave it or the search found it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from fepost.ground.slopes import methods, slices
from fepost.ground.slopes.circles import meetings, slice_circle
from fepost.ground.slopes.errors import GeometryError
from fepost.ground.slopes.profile import GROUND, TOUCHING, WATER, Frame, Profile, crossings, distinct
from fepost.project.ground import CircleKeys, Points


class Solution(NamedTuple):
    """F or k_y, and Spencer's θ in radians. Where `value` is NaN, `reason` says why."""

    value: float
    theta: float
    reason: str


@dataclass(frozen=True, eq=False)
class Body:
    """The soil that slides, in the coordinates of `frame`.

    Attributes:
        base: The points (x, y) between the slices.
        table: Its slices, in the rows of the module `slices`.
        circle: Centre x, centre y and radius; None for a polyline.
    """

    profile: Profile
    frame: Frame
    base: np.ndarray
    table: np.ndarray
    circle: tuple[float, float, float] | None

    def solve(self, goal: int, k: float = 0.0, v: float = 0.0) -> Solution:
        """See `methods.solve`."""
        return self._solve(goal, self.table.copy(), k, v)

    def static_table(self) -> np.ndarray:
        """The slices, with S and t without an earthquake."""
        table = self.table.copy()
        self._solve(methods.SOLOVYOV, table, 0.0, 0.0)
        return table

    def _solve(self, goal: int, table: np.ndarray, k: float, v: float) -> Solution:
        value, theta, code = methods.solve(
            goal, table, table.shape[1], 1 / self.circle[2] if self.circle else 0.0, k, v
        )
        return Solution(value, theta, methods.REASONS.get(code, ""))

    def on(self, profile: Profile, wanted: int) -> "Body":
        """The same surface through other soils or under other loads."""
        if self.circle:
            return arc_body(profile, self.frame, np.array([*self.base[[0, -1], 0], *self.circle]), wanted)
        return _line_body(profile, self.frame, self.base, 1)


def arc_body(profile: Profile, frame: Frame, arc: np.ndarray, wanted: int) -> Body:
    """The body above an arc: entry, exit, centre x, centre y and radius."""
    entry, exit, x, y, radius = map(float, arc)
    points, table = slices.workspace(profile, wanted)
    count = slice_circle(profile, x, y, radius, entry, exit, wanted, points, table)
    return Body(profile, frame, points[1:, : count + 1].T.copy(), table[:, :count].copy(), (x, y, radius))


def circle_body(profile: Profile, frame: Frame, keys: CircleKeys, wanted: int) -> Body:
    """The body above a given circle; the one that falls furthest, if it cuts off several."""
    (x0, y0), radius = frame.inward((keys.x, keys.y)), keys.radius
    name = f"the circle about ({keys.x:.10g}, {keys.y:.10g}) of radius {radius:g}"

    def arc(x: np.ndarray | float) -> np.ndarray:
        return y0 - np.sqrt(np.maximum(radius**2 - (x - x0) ** 2, 0))

    met = [
        left + np.array(meetings(left - x0, y - y0, gradient, radius))
        for left, y, gradient in zip(profile.x, profile.start[GROUND], profile.gradient[GROUND], strict=False)
    ]
    x = np.concatenate([*np.clip(met, profile.x[:-1, None], profile.x[1:, None]), profile.x])
    x = np.clip(np.append(x[~np.isnan(x)], [x0 - radius, x0 + radius]), x0 - radius, x0 + radius)
    x = distinct(x[(x >= 0) & (x <= profile.x[-1])], profile.x[-1])
    middles = (x[:-1] + x[1:]) / 2
    # Where the arc runs through a corner of the ground, such as the toe, one body ends and the next begins.
    entry, exit = _stretch(profile, x, arc(x), profile.at(GROUND, middles) - arc(middles), name)
    for end in (entry, exit):
        if _cover(profile, end, float(arc(end))) > TOUCHING:
            cause = "runs past the end of the ground line" if end in profile.x[[0, -1]] else "overhangs"
            raise GeometryError(f"{name} {cause} at x = {frame.outward((end, 0))[0]:.10g}")
    body = arc_body(profile, frame, np.array([entry, exit, x0, y0, radius]), wanted)
    _check_base(body, name)
    return body


def polyline_body(profile: Profile, frame: Frame, points: Points, wanted: int) -> Body:
    """The body above a given polyline, less any part in the air. Raises GeometryError if it is no slip surface."""
    line, name = frame.line(points), "the polyline"
    x = np.concatenate([line[:, 0], profile.x])
    x = distinct(x[(x >= max(line[0, 0], 0)) & (x <= min(line[-1, 0], profile.x[-1]))], profile.x[-1])
    x = distinct(np.append(x, crossings(x, profile.at(GROUND, x) - np.interp(x, *line.T))), profile.x[-1])
    middles = (x[:-1] + x[1:]) / 2
    depths = profile.at(GROUND, middles) - np.interp(middles, *line.T)
    entry, exit = _stretch(profile, x, np.interp(x, *line.T), depths, name)
    x = x[(x >= entry) & (x <= exit)]
    base = np.column_stack([x, np.interp(x, *line.T)])
    for end in base[[0, -1]]:
        if (cover := _cover(profile, *end)) > TOUCHING:
            raise GeometryError(f"{name} ends {cover:.3g} m below the ground, at x = {frame.outward(end)[0]:.10g}")
    body = _line_body(profile, frame, base, wanted)
    _check_base(body, name)
    return body


def _line_body(profile: Profile, frame: Frame, line: np.ndarray, wanted: int) -> Body:
    x = np.union1d(line[:, 0], np.clip(profile.x, line[0, 0], line[-1, 0]))
    rows = [WATER, *range(GROUND + 1, profile.base_row)]
    cuts = np.concatenate([x, *(crossings(x, profile.at(row, x) - np.interp(x, *line.T)) for row in rows)])
    edges = np.empty(wanted + len(cuts))
    count = slices.divide(np.sort(cuts), wanted, edges)
    x = edges[: count + 1]
    y, table = np.interp(x, *line.T), np.zeros((slices.ROWS, count))
    slices.fill(profile, x, y, count, table)
    return Body(profile, frame, np.column_stack([x, y]), table, None)


def _stretch(profile: Profile, x: np.ndarray, y: np.ndarray, depths: np.ndarray, name: str) -> tuple[float, float]:
    """The ends of the stretch under ground that falls furthest, given the `depths` between the points (x, y)."""
    rounding = 1e-9 * profile.x[-1]
    buried = depths > rounding
    if not buried.any():
        raise GeometryError(f"{name} misses the slope: it lies nowhere below the ground")
    parted = (profile.at(GROUND, x[1:-1]) - y[1:-1] <= rounding) | ~buried[:-1] | ~buried[1:]
    firsts = np.flatnonzero(buried & np.append(True, parted))
    lasts = np.flatnonzero(buried & np.append(parted, True)) + 1
    chosen = np.argmax(np.abs(y[firsts] - y[lasts]) + 1e-6 * (x[lasts] - x[firsts]))
    return x[firsts[chosen]], x[lasts[chosen]]


def _cover(profile: Profile, x: float, y: float) -> float:
    """How far a point lies below the ground, measured square to it."""
    return float(shapely.LineString(profile.line(GROUND)).distance(shapely.Point(x, y)))


def _check_base(body: Body, name: str) -> None:
    x, y = body.base.T
    below = body.profile.at(body.profile.base_row, x) - y
    if below.max() > TOUCHING:
        place = body.frame.outward(body.base[below.argmax()])[0]
        raise GeometryError(f"{name} cuts {below.max():.3g} m into the firm base, at x = {place:.10g}")
