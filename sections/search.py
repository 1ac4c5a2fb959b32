"""The root search of every check that states a utilisation: the first λ at which it passes 1.

A utilisation is a kernel `utilisation(data, row, forces) -> float`. It may jump, rise and fall. NaN means that the
formula does not reach so far, which ends the search like a failure: nothing is extrapolated.

The search first brackets some failure, and then walks from zero up to it to make sure that there is no earlier one.
Its steps shorten as the utilisation nears 1, and a drop met there is searched for a failure just before it.

These functions are merged into the kernel that calls them, because Numba cannot cache one that takes a function.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from sections.arrays import Floats, Ints
from sections.compiled import kernel

Utilisation = Callable[[Any, int, Floats], float]

_PRECISION = 1e-10  # Relative, on λ.
_UNBOUNDED = 1e18  # A check that holds up to this λ never fails.
_STEPS = 8  # The walk takes at least so many.
_FINEST = 1 / 40  # Its shortest step, as a share of its longest.
_NARROWEST = 1e-6  # The narrowest failure before a drop that is looked for, as a share of λ.
_FAR = 64.0  # Beyond this λ, which decides no verdict, the walk doubles λ with each step.

_merged = numba.njit(inline="always")


@_merged
def evaluate(utilisation: Utilisation, data: Any, forces: Floats) -> Floats:
    """(n,) utilisations under (n, f) forces."""
    values = np.empty(len(forces))
    for row in range(len(forces)):
        values[row] = utilisation(data, row, forces[row])
    return values


@_merged
def load_factors(
    utilisation: Utilisation, data: Any, non_seismic: Floats, seismic: Floats, owner: Ints, least: bool, convex: bool
) -> Floats:
    """(n, k) the first λ at which `non_seismic` + λ·`seismic` fails: 0 if it fails at once, inf if never.

    Args:
        utilisation: See the module. NaN under `non_seismic` alone gives NaN.
        data: Handed to it.
        non_seismic: (n, f).
        seismic: (n, k, f).
        owner: (n,) equal for adjacent rows that belong together.
        least: Only each owner's least factor is needed. One that cannot be the least may come back as inf.
        convex: The forces that pass form a convex set, so that the first failure found is the only one.
    """
    rows, trials, size = seismic.shape
    factors = np.full((rows, trials), np.inf)
    at_rest = np.empty(rows)
    forces = np.empty(size)
    start = 0
    while start < rows:
        stop = start + 1
        while least and stop < rows and owner[stop] == owner[start]:
            stop += 1
        limit = np.inf
        # The first sweep brackets, and the second walks: by then the limit is low and the walks are short.
        for sweep in range(1 if convex else 2):
            for row in range(start, stop):
                if sweep == 0:
                    at_rest[row] = utilisation(data, row, non_seismic[row])
                if not at_rest[row] <= 1:
                    factors[row] = 0.0 if at_rest[row] > 1 else np.nan
                    limit = 0.0 if at_rest[row] > 1 else limit
                    continue
                for trial in range(trials):
                    end = limit if least else factors[row, trial]
                    if end == 0 or _is_idle(seismic, row, trial, least):
                        continue
                    state = _start(at_rest[row], end, sweep == 1)
                    while state[_STAGE] != _DONE:
                        for j in range(size):
                            forces[j] = non_seismic[row, j] + state[_NEXT] * seismic[row, trial, j]
                        state = _advance(state, utilisation(data, row, forces), end)
                    if state[_NEXT] < end:
                        factors[row, trial] = state[_NEXT]
                        limit = min(limit, state[_NEXT])
        start = stop
    return factors


# A search is a tuple of floats: its stage, the λ to try next (at last the answer), the greatest λ known to pass and
# the least known to fail with their utilisations less 1, and what the stage must remember.
State = tuple[float, float, float, float, float, float, float]
_STAGE, _NEXT = 0, 1
_BRACKET, _WALK, _NARROW, _DONE = 0.0, 1.0, 2.0, 3.0


@kernel(inline=True, allocates=False)
def _is_idle(seismic: Floats, row: int, trial: int, least: bool) -> bool:
    """Whether the vector is zero, or can add nothing because it repeats the one before it."""
    zero, repeated = True, least and trial > 0
    for j in range(seismic.shape[2]):
        zero &= seismic[row, trial, j] == 0
        repeated = repeated and seismic[row, trial, j] == seismic[row, trial - 1, j]
    return zero or repeated


@kernel(inline=True)
def _start(at_rest: float, end: float, walk: bool) -> State:
    if walk:
        return _WALK, _longest_step(0.0, end) * min(1.0, max(1 - at_rest, _FINEST)), 0.0, at_rest - 1, np.inf, 0.0, 0.0
    return _BRACKET, end if end < np.inf else 1.0, 0.0, at_rest - 1, np.inf, 0.0, 0.0


@kernel(inline=True)
def _longest_step(factor: float, end: float) -> float:
    return min(end / _STEPS, max(factor, 1.0) / 4 if factor < _FAR else factor)


@kernel(inline=True)
def _advance(state: State, utilisation: float, end: float) -> State:
    """The state after `utilisation` was found at the λ that `state` asked for."""
    stage, factor, low, below, high, above, memory = state
    excess = utilisation - 1
    if stage == _NARROW:
        return _narrow(factor, excess, low, below, high, above, memory)
    if not excess <= 0:
        return _narrow(factor, excess, low, below, high, above, 0.0)
    stride = factor - low
    if stage == _WALK and excess < below and below + 2 * memory * stride > 0 and stride > _NARROWEST * factor:
        # It fell where it was about to reach 1, and may have passed 1 first.
        return stage, low + stride / 2, low, below, high, above, memory
    if factor >= min(end, _UNBOUNDED):
        return _DONE, np.inf, low, below, high, above, memory
    slope = (excess - below) / stride
    if stage == _BRACKET:
        ahead = factor - 1.05 * excess / slope if slope > 0 else np.inf
        return stage, min(max(ahead, 1.2 * factor), 64 * factor), factor, excess, high, above, memory
    steepest = max(slope, 0.7 * memory)
    longest = _longest_step(factor, end)
    step = min(longest, max(-0.4 * excess / steepest, _FINEST * longest)) if steepest > 0 else longest
    return stage, min(factor + step, end), factor, excess, high, above, steepest


@kernel(inline=True)
def _narrow(factor: float, excess: float, low: float, below: float, high: float, above: float, run: float) -> State:
    """One step of the Illinois method, or of bisection where that stalls. `run` counts moves of the same end."""
    if excess <= 0:
        low, below, run = factor, excess, min(run, 0.0) - 1
        above *= 0.5 if run < -1 else 1.0
    else:
        high, above, run = factor, excess, max(run, 0.0) + 1
        below *= 0.5 if run > 1 else 1.0
    margin = 0.5 * _PRECISION * high
    if high - low <= 2 * margin or high < 1 / _UNBOUNDED:
        return _DONE, low, low, below, high, above, run
    factor = low - below * (high - low) / (above - below)
    if abs(run) > 3 or not above < np.inf:
        factor = 0.5 * (low + high)
    return _NARROW, min(max(factor, low + margin), high - margin), low, below, high, above, run
