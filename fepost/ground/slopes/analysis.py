"""One slope by every method: the least F and the least k_y, each on its own surface."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fepost.ground.slopes import slices
from fepost.ground.slopes.errors import GeometryError
from fepost.ground.slopes.methods import METHODS, YIELD
from fepost.ground.slopes.profile import Frame, Profile, build_profile, frame_of
from fepost.ground.slopes.search import critical_circles
from fepost.ground.slopes.surfaces import Body, Solution, arc_body, circle_body, polyline_body
from fepost.project.ground import SlopeKeys
from sections.threads import in_order


class Critical(NamedTuple):
    """The least value of one goal, and the body that gives it."""

    solution: Solution
    body: Body


@dataclass(frozen=True)
class Analysis:
    """`factors` and `yields` follow `SLOPE_METHODS`. `tried` and `rejected` count the circles of a search."""

    keys: SlopeKeys
    factors: Sequence[Critical]
    yields: Sequence[Critical]
    tried: int
    rejected: int


def analyse(keys: SlopeKeys, k: float = 0.0) -> Analysis:
    """F is taken under the seismic coefficient `k`. Raises GeometryError for a section or surface that cannot be."""
    v = keys.vertical_share
    frames = [frame_of(keys, direction) for direction in (1, -1)]
    # Waves may steady a slope, so it is also taken without them.
    cases = [
        (build_profile(keys, frame, with_waves=waves), frame)
        for waves in ([False, True] if keys.waves else [False])
        for frame in frames
    ]
    if keys.circle or keys.polyline:
        bodies = [_given(keys, *case) for case in cases]
        direction = max(bodies[:2], key=_drive).frame.direction
        bodies = [body for body in bodies if body.frame.direction == direction]
        # Every case must be solved: one that is not may be the worse.
        least = [min(_solutions(bodies, goal, k, v), key=_unsolved_first) for goal in range(2 * METHODS)]
        return Analysis(keys, least[:YIELD], least[YIELD:], 0, 0)

    goals = range(2 * METHODS)
    found = list(in_order(lambda case: critical_circles(case[0], goals, keys.slices, keys.min_depth, k, v), cases))
    bodies = [
        arc_body(*case, arc, keys.slices)
        for case, each in zip(cases, found, strict=True)
        for arc in each.arcs[~np.isnan(each.arcs[:, 0])]
    ]
    if not bodies:
        depth = f" and is at least min_depth = {keys.min_depth:g} m deep" if keys.min_depth else ""
        raise GeometryError(f"no circle fits between the ground and the firm base{depth}")
    # Each goal also tries the circles that the others found.
    least = [min(_solutions(bodies, goal, k, v), key=_unsolved_last) for goal in goals]
    tried, rejected = sum(each.tried for each in found), sum(each.rejected for each in found)
    return Analysis(keys, least[:YIELD], least[YIELD:], tried, rejected)


def _given(keys: SlopeKeys, profile: Profile, frame: Frame) -> Body:
    if keys.circle:
        return circle_body(profile, frame, keys.circle, keys.slices)
    return polyline_body(profile, frame, keys.polyline or [], keys.slices)


def _drive(body: Body) -> float:
    """The force along the surface, whose sign tells which way a given surface slides."""
    table = body.static_table()
    curvature = 1 / body.circle[2] if body.circle else 0.0
    return float(table[slices.DRIVING] @ table[slices.COS_ALPHA] - table[slices.PUSH_MOMENT].sum() * curvature)


def _solutions(bodies: Sequence[Body], goal: int, k: float, v: float) -> list[Critical]:
    return [Critical(body.solve(goal, k, v), body) for body in bodies]


def _unsolved_first(critical: Critical) -> float:
    return -math.inf if critical.solution.reason else critical.solution.value


def _unsolved_last(critical: Critical) -> tuple[bool, float]:
    return bool(critical.solution.reason), critical.solution.value
