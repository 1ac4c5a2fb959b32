"""The factor of safety F and the yield coefficient k_y of one table of slices, by each method.

With g = 1 + tan²α, a slice holds S = (P + (N − Q)·tan α − u·b·g)·tan φ + c·b·g + N and drives t = P·tan α + Q.
An earthquake k adds k·W to Q and takes v·k·W from P.
"""

import math
from typing import Any

import numpy as np

from fepost.ground.slopes.slices import (
    COHESION,
    COS_ALPHA,
    DRIVING,
    HOLDING,
    LOAD,
    MASS,
    MASS_MOMENT,
    PORE,
    PUSH,
    PUSH_MOMENT,
    TAN_ALPHA,
    TAN_PHI,
    TIE,
    WIDTH,
    X,
    Y,
)
from fepost.project.ground import SLOPE_METHODS
from sections.compiled import kernel

METHODS = len(SLOPE_METHODS)
SOLOVYOV, TERZAGHI, MASLOV_CLASSICAL, MASLOV_HYDROSTATIC, SHAKHUNYANTS, DORFMAN, BISHOP, SPENCER = range(METHODS)
YIELD = METHODS  # A goal is a method, for its F, or a method + YIELD, for its k_y.

SOLVED, POLE, SMALL_Q, SMALL_M, NOT_A_CIRCLE, NOT_CONVERGED = range(6)
REASONS = {
    POLE: "Not applicable: a slice with a rising base has P + S·tan α < 0.2·P, near the formula's pole",
    SMALL_Q: "Not applicable: a slice has q < 0.2",
    SMALL_M: "Not applicable: the solution leaves a slice with m < 0.2",
    NOT_A_CIRCLE: "Not applicable: the method needs a circle or a single plane",
    NOT_CONVERGED: "The iteration did not converge",
}

_LEAST_DIVISOR = 0.2
_TOLERANCE = 1e-8
_ITERATIONS = 40
_ROUNDING = 1e-9

Answer = tuple[float, float, int]  # The value or NaN; Spencer's θ in radians or NaN; SOLVED or the reason why not.


@kernel(allocates=False)
def solve(goal: int, s: np.ndarray, n: int, curvature: float, k: float, v: float) -> Answer:
    """F under the seismic coefficient `k`, or k_y, for the first `n` slices of `s`.

    `curvature` is 1/R, or 0 for a polyline. The vertical coefficient is `v`·k, up or down, whichever is worse.
    F is infinite where nothing drives the body, and k_y is negative where it slides without an earthquake.
    """
    method, at_yield = goal % METHODS, goal >= YIELD
    if at_yield:
        k = 0.0
    worst = (math.inf, math.nan, SOLVED)
    for sense in range(2 if v != 0 and (at_yield or k != 0) else 1):
        up = v if sense == 0 else -v
        _shake(s, n, k, up)
        if method >= BISHOP:
            answer = _rigorous(method, at_yield, s, n, curvature, k, up)
        elif method in (MASLOV_CLASSICAL, MASLOV_HYDROSTATIC):
            answer = _maslov_berer(method, at_yield, s, n, k, up)
        else:
            answer = _weighted(method, at_yield, s, n, up)
        if answer[2] != SOLVED:
            return answer
        if math.isnan(answer[0]):
            return math.nan, math.nan, NOT_CONVERGED
        if answer[0] < worst[0]:
            worst = answer
    return worst


@kernel(allocates=False)
def _shake(s: np.ndarray, n: int, k: float, v: float) -> None:
    for i in range(n):
        a, tie = s[TAN_ALPHA, i], s[TIE, i]
        p, q, bg = s[LOAD, i] - v * k * s[MASS, i], s[PUSH, i] + k * s[MASS, i], s[WIDTH, i] * (1 + a * a)
        s[HOLDING, i] = (p + (tie - q) * a - s[PORE, i] * bg) * s[TAN_PHI, i] + s[COHESION, i] * bg + tie
        s[DRIVING, i] = p * a + q


@kernel(inline=True, allocates=False)
def _ratio(above: float, below: float, scale: float) -> float:
    return above / below if below > _ROUNDING * scale else math.inf


@kernel(allocates=False)
def _weighted(method: int, at_yield: bool, s: np.ndarray, n: int, v: float) -> Answer:
    """Solovyov, Terzaghi, Shakhunyants and Dorfman: Σw·S / Σw·t, each with its own weight w."""
    holding = driving = rising = shaking = scale = 0.0
    carried = 1.0
    for i in range(n - 1, -1, -1):
        a, f = s[TAN_ALPHA, i], s[TAN_PHI, i]
        q, w = 1 + a * f, 1.0
        if method == SHAKHUNYANTS:
            if q < _LEAST_DIVISOR:
                return math.nan, math.nan, SMALL_Q
            w = 1 / q
            rising += w * max(-s[DRIVING, i], 0.0)
        elif method != SOLOVYOV:
            w = carried * s[COS_ALPHA, i]
        if method == DORFMAN and i > 0:
            above = s[TAN_ALPHA, i - 1]  # A = cos(α' − α) − sin(α' − α)·tan φ
            carried *= s[COS_ALPHA, i - 1] * s[COS_ALPHA, i] * (1 + above * a - (above - a) * f)
        holding += w * s[HOLDING, i]
        driving += w * s[DRIVING, i]
        shaking += w * s[MASS, i] * (q + v * (f - a))
        scale += s[LOAD, i]
    if at_yield:
        return _ratio(holding - driving, shaking, scale), math.nan, SOLVED
    if driving <= _ROUNDING * scale:
        return math.inf, math.nan, SOLVED
    return max(holding + rising, 0.0) / (driving + rising), math.nan, SOLVED


@kernel(allocates=False)
def _maslov_berer(method: int, at_yield: bool, s: np.ndarray, n: int, k: float, v: float) -> Answer:
    """ΣT / Σt with T = P·g·S0 / (P + S0·tan α), where S0 is S without the horizontal inertia."""
    for _ in range(_ITERATIONS):
        holding = driving = shaking = scale = 0.0
        for i in range(n):
            a, mass = s[TAN_ALPHA, i], s[MASS, i]
            p, s0 = s[LOAD, i] - v * k * mass, s[HOLDING, i] + k * mass * a * s[TAN_PHI, i]
            if method == MASLOV_HYDROSTATIC:
                s0 -= s[COHESION, i] * s[WIDTH, i] * a * a
            if p + s0 * a < _LEAST_DIVISOR * p:
                return math.nan, math.nan, POLE
            if p > 0:
                holding += p * (1 + a * a) * s0 / (p + s0 * a)
                shaking += mass * (1 - v * a + v * (1 + a * a) * s0 / (p + s0 * a))
            driving += s[DRIVING, i]
            scale += p
        if not at_yield:
            return _ratio(max(holding, 0.0), driving, scale), math.nan, SOLVED
        step = _ratio(holding - driving, shaking, scale)
        k += step
        if v == 0 or math.isinf(k) or abs(step) < _TOLERANCE:
            return k, math.nan, SOLVED
        _shake(s, n, k, v)
    return math.nan, math.nan, NOT_CONVERGED


@kernel(allocates=False)
def _rigorous(method: int, at_yield: bool, s: np.ndarray, n: int, curvature: float, k: float, v: float) -> Answer:
    """Bishop and Spencer. On a single plane both give the rigid wedge."""
    terzaghi: Any = np.int64(TERZAGHI)  # For a bare constant, Numba would compile `_weighted` once more.
    plane = curvature == 0
    for i in range(1, n if plane else 0):
        plane &= abs(s[TAN_ALPHA, i] - s[TAN_ALPHA, 0]) < 1e-6
    if plane:
        return _weighted(terzaghi, at_yield, s, n, v)
    if method == BISHOP and curvature == 0:
        return math.nan, math.nan, NOT_A_CIRCLE

    value = _bishop_yield(s, n, curvature, v) if at_yield else _bishop_factor(s, n, curvature, k, v)
    if math.isinf(value) or (value == 0 and not at_yield):
        return value, math.nan, SOLVED
    if method == BISHOP:
        if not math.isnan(value) and _least_m(s, n, 1.0 if at_yield else 1 / value, 0.0) < _LEAST_DIVISOR:
            return math.nan, math.nan, SMALL_M
        return value, math.nan, SOLVED

    if math.isnan(value):
        value = _weighted(terzaghi, at_yield, s, n, v)[0]
    reason = NOT_CONVERGED
    for theta in (0.3 + 0.4 * min(abs(value) if at_yield else k, 1.0), 0.0, 0.9):
        unknown, theta = _spencer(at_yield, s, n, k, v, value if at_yield else 1 / value, theta)
        if not math.isnan(unknown):
            if _least_m(s, n, 1.0 if at_yield else unknown, theta) >= _LEAST_DIVISOR:
                return unknown if at_yield else 1 / unknown, theta, SOLVED
            reason = SMALL_M
    frictionless = curvature > 0
    for i in range(n):
        frictionless &= s[TAN_PHI, i] == 0 and s[COS_ALPHA, i] >= _LEAST_DIVISOR
    if frictionless:  # The moments about the centre then fix F, whatever the forces between the slices.
        return value, math.nan, SOLVED
    return math.nan, math.nan, reason


@kernel(allocates=False)
def _least_m(s: np.ndarray, n: int, mobilised: float, theta: float) -> float:
    """m = cos(α − θ) + sin(α − θ)·tan φ/F, with `mobilised` = 1/F."""
    least, cos, sin = math.inf, math.cos(theta), math.sin(theta)
    for i in range(n):
        a = s[TAN_ALPHA, i]
        least = min(least, s[COS_ALPHA, i] * (cos + a * sin + (a * cos - sin) * s[TAN_PHI, i] * mobilised))
    return least


@kernel(inline=True, allocates=False)
def _bishop_strength(s: np.ndarray, i: int, p: float) -> float:
    """(c·b + (P − u·b)·tan φ) / cos α"""
    b = s[WIDTH, i]
    return (s[COHESION, i] * b + (p - s[PORE, i] * b) * s[TAN_PHI, i]) / s[COS_ALPHA, i]


@kernel(allocates=False)
def _bishop_factor(s: np.ndarray, n: int, curvature: float, k: float, v: float) -> float:
    """Newton's method on the reciprocal of the resisting moment, which is nearly straight in F."""
    driving = tied = holding = scale = pole = 0.0
    for i in range(n):
        cos = s[COS_ALPHA, i]
        driving += s[DRIVING, i] * cos - (s[PUSH_MOMENT, i] + k * s[MASS_MOMENT, i]) * curvature
        tied += s[TIE, i] * cos
        holding += _bishop_strength(s, i, s[LOAD, i] - v * k * s[MASS, i])
        scale += s[LOAD, i]
        pole = max(pole, -s[TAN_ALPHA, i] * s[TAN_PHI, i])
    if driving <= _ROUNDING * scale:
        return math.inf
    if holding + tied <= 0:
        return 0.0

    factor = max((holding + tied) / driving, 1.5 * pole)
    for _ in range(_ITERATIONS):
        moment, fall = tied / factor, tied / factor**2
        for i in range(n):
            inverse = 1 / (factor + s[TAN_ALPHA, i] * s[TAN_PHI, i])
            share = _bishop_strength(s, i, s[LOAD, i] - v * k * s[MASS, i]) * inverse
            moment += share
            fall += share * inverse
        step = moment * (moment - driving) / (driving * fall)
        if abs(step) < _TOLERANCE * factor and abs(moment - driving) < 1e-6 * driving:
            return factor + step
        factor = max(factor + step, (factor + 3 * pole) / 4)
    return math.nan


@kernel(allocates=False)
def _bishop_yield(s: np.ndarray, n: int, curvature: float, v: float) -> float:
    spare = shaking = scale = 0.0
    for i in range(n):
        a, f, cos = s[TAN_ALPHA, i], s[TAN_PHI, i], s[COS_ALPHA, i]
        inverse = 1 / (1 + a * f)
        spare += _bishop_strength(s, i, s[LOAD, i]) * inverse
        spare += (s[TIE, i] - s[DRIVING, i]) * cos + s[PUSH_MOMENT, i] * curvature
        shaking += s[MASS, i] * (cos + v * (f * inverse / cos - a * cos)) - s[MASS_MOMENT, i] * curvature
        scale += s[LOAD, i]
    return _ratio(spare, shaking, scale)


@kernel(allocates=False)
def _spencer(
    at_yield: bool, s: np.ndarray, n: int, k: float, v: float, unknown: float, theta: float
) -> tuple[float, float]:
    """Newton's method on the balance of forces and of moments, for θ and the `unknown`: k_y, or else 1/F.

    E = (S/F − t) / (1 + tan α·tan θ + (tan α − tan θ)·tan φ/F) is the horizontal part of a slice's side forces.
    """
    for _ in range(_ITERATIONS):
        mobilised, extra = (1.0, unknown) if at_yield else (unknown, 0.0)
        tan = math.tan(theta)
        force = force_u = force_t = moment = moment_u = moment_t = 0.0
        for i in range(n):
            a, f = s[TAN_ALPHA, i], s[TAN_PHI, i]
            shaking = s[MASS, i] * (1 + a * f + v * (f - a))
            inverse = 1 / (1 + a * tan + (a - tan) * f * mobilised)
            e = (mobilised * s[HOLDING, i] - s[DRIVING, i] - extra * shaking) * inverse
            e_u = (-shaking if at_yield else s[HOLDING, i] - e * (a - tan) * f) * inverse
            e_t = -e * (a - f * mobilised) * inverse
            x = s[X, i] - s[X, 0]
            lever = x * tan + s[Y, i] - s[Y, 0]
            force, force_u, force_t = force + e, force_u + e_u, force_t + e_t
            moment += e * lever - s[PUSH_MOMENT, i] - (k + extra) * s[MASS_MOMENT, i]
            moment_u += e_u * lever - (s[MASS_MOMENT, i] if at_yield else 0.0)
            moment_t += e_t * lever + e * x
        determinant = force_u * moment_t - force_t * moment_u
        step = (force_t * moment - moment_t * force) / determinant
        turn = (moment_u * force - force_u * moment) / determinant / (1 + tan * tan)
        size = 1 + abs(unknown) if at_yield else unknown
        if abs(step) < _TOLERANCE * size and abs(turn) < 1e-6:
            return unknown + step, theta + turn
        damping = 1 / max(1.0, abs(turn) / 0.25, abs(step) / (0.4 * size))
        unknown, theta = unknown + damping * step, theta + damping * turn
        if not abs(theta) < 1.5:
            break
    return math.nan, math.nan


def thrust(s: np.ndarray, factor: float) -> np.ndarray:
    """The horizontal force of each slice on the next, with the driving forces times `factor`. NaN once q < 0.2."""
    q = 1 + s[TAN_ALPHA] * s[TAN_PHI]
    driving = np.maximum(s[DRIVING], 0) * factor + np.minimum(s[DRIVING], 0)
    total = np.cumsum((driving - s[HOLDING]) / np.where(q < _LEAST_DIVISOR, np.nan, q))
    return total - np.minimum.accumulate(np.minimum(total, 0))
