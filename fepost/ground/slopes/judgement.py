"""Which of a slope's results gives its HCLPF, and how far each can be trusted."""

import math
from typing import NamedTuple

import numpy as np

from fepost.ground.slopes import slices
from fepost.ground.slopes.analysis import Analysis, Critical
from fepost.ground.slopes.methods import BISHOP, DORFMAN, YIELD
from fepost.ground.slopes.profile import GROUND, TOUCHING
from fepost.ground.slopes.surfaces import Body
from fepost.project.ground import SLOPE_METHODS

_SKIN = 0.02  # Of the slope's height.
_SHARP_BEND = 10.0  # Degrees.
_SAME_YIELD = 0.005  # Spencer's k_y is commonly this much above Bishop's on one and the same circle.
_SAME_FACTOR = 1.01
_UNSTABLE = "Statically unstable"
_AT_AN_END = "reaches the end of the ground line, and a longer one may be worse: extend the section"


class Judgement(NamedTuple):
    """The `method` whose k_y stands for the slope. If it is `incomplete`, the true k_y may be lower."""

    method: int
    k_y: float
    notes: list[str]
    incomplete: bool


def yield_coefficient(analysis: Analysis, method: int) -> float:
    """k_y, which is 0 for a slope that does not stand without an earthquake."""
    return 0.0 if _unstable(analysis, method) else analysis.yields[method].solution.value


def judge(analysis: Analysis) -> Judgement:
    method, notes, incomplete = SLOPE_METHODS.index(analysis.keys.method), [], False
    if _misses(analysis, method):
        method, incomplete = BISHOP, not analysis.tried
        notes.append("The chosen method has no solution on Bishop's critical circle, so Bishop's gives the margin")
    k_y, factor = yield_coefficient(analysis, method), analysis.factors[method].solution
    notes += method_notes(analysis, method)
    if math.isnan(k_y):
        notes.append("The key method chooses another method")
    incomplete |= bool(factor.reason) or (k_y > 0 and _at_an_end(analysis, analysis.yields[method]))
    return Judgement(method, k_y, notes, incomplete)


def method_notes(analysis: Analysis, method: int) -> list[str]:
    """What a reader of one method's F and k_y should know."""
    static, seismic = analysis.factors[method], analysis.yields[method]
    if static.solution.reason == seismic.solution.reason != "":
        return [static.solution.reason]
    unstable = _unstable(analysis, method)
    notes = [_UNSTABLE] if unstable else []
    for name, critical in [("static", static)] if unstable else [("static", static), ("seismic", seismic)]:
        if critical.solution.reason:
            notes.append(f"{critical.solution.reason} ({name})")
        elif _at_an_end(analysis, critical):
            notes.append(f"The {name} circle {_AT_AN_END}")
    if static.solution.reason:
        return notes
    bishop = analysis.factors[BISHOP]
    if static.solution.value > _SAME_FACTOR * bishop.solution.value and bishop.body.solve(method).reason:
        notes.append("There is no solution on Bishop's static circle, whose F is lower")
    if math.isinf(static.solution.value):
        notes.append("Nothing drives the body without an earthquake")
    elif analysis.tried and _is_skin(static.body):
        notes.append("The critical surface is a shallow skin, and min_depth finds deeper ones")
    table = static.body.static_table()
    bend = np.degrees(np.abs(np.diff(np.arctan(table[slices.TAN_ALPHA])))).max(initial=0)
    if method == DORFMAN and bend > _SHARP_BEND:
        notes.append(f"The base bends by {bend:.0f}°, and at sharp bends this method overestimates F")
    if method < BISHOP and (negative := _pulled(table)):
        notes.append(f"Slices with a negative effective normal force: {negative}")
    return notes


def _unstable(analysis: Analysis, method: int) -> bool:
    return analysis.factors[method].solution.value < 1 or analysis.yields[method].solution.value <= 0


def _misses(analysis: Analysis, method: int) -> bool:
    """Whether Bishop finds a worse circle, on which `method` gives no number.

    So it is with Spencer behind a steep face, and with Maslov and Berer on a deep circle.
    """
    bishop, own = yield_coefficient(analysis, BISHOP), yield_coefficient(analysis, method)
    goal, critical = (method, analysis.factors[BISHOP]) if bishop == 0 else (method + YIELD, analysis.yields[BISHOP])
    worse = math.isnan(own) or bishop < own - _SAME_YIELD or bishop == 0 < own
    return worse and not math.isnan(bishop) and bool(critical.body.solve(goal, v=analysis.keys.vertical_share).reason)


def _is_skin(body: Body) -> bool:
    return bool(body.table[slices.HEIGHT].max() < _SKIN * np.ptp(body.profile.start[GROUND]))


def _at_an_end(analysis: Analysis, critical: Critical) -> bool:
    """Whether a circle that the search found is held back by the section's end, rather than by the firm base."""
    body = critical.body
    if not analysis.tried or _is_skin(body):
        return False
    profile, ends = body.profile, body.profile.x[[0, -1]]
    soil_goes_on = profile.at(GROUND, ends) - profile.at(profile.base_row, ends) > TOUCHING
    return bool(((np.abs(body.base[[0, -1], 0] - ends) < 1e-3 * np.ptp(body.base[:, 0])) & soil_goes_on).any())


def _pulled(table: np.ndarray) -> int:
    a, b = table[slices.TAN_ALPHA], table[slices.WIDTH]
    normal = table[slices.LOAD] + (table[slices.TIE] - table[slices.PUSH]) * a - table[slices.PORE] * b * (1 + a * a)
    return int(np.count_nonzero((normal < 0) & (table[slices.TAN_PHI] > 0)))
