"""The strain plane under given forces.

It is where the potential energy is least. Without a falling branch that energy is convex, so Newton's method with a
line search reaches the plane from any start. With one, short steps keep it on the near side of the peak.
"""

import math

from sections.compiled import kernel
from sections.concrete.fibre.algebra import (
    UNKNOWN,
    ZERO,
    Vector,
    along,
    dot,
    factorised,
    minus,
    norm,
    solve,
    stiffened,
)
from sections.concrete.fibre.integral import integrate
from sections.concrete.fibre.scaled import ScaledSection, usage

_PRECISION = 1e-9  # Of the forces.
_MOST_STEPS = 200
_RUNAWAY = 100.0  # A plane that takes the strain limits so many times over is on its way to infinity.
_SHORT_STEP = 0.1  # Of the strain limits.


@kernel(allocates=False)
def equilibrium(section: ScaledSection, target: Vector, plane: Vector) -> tuple[float, Vector]:
    """The share of the strain limits that the forces `target` take, and their plane, searched from `plane`.

    The share is above 1 where the section does not carry them, and NaN where the search did not converge.
    """
    if norm(target) == 0:
        return 0.0, ZERO
    forces, tangent = integrate(section, plane)
    for _ in range(_MOST_STEPS):
        residual, used = minus(target, forces), usage(section, plane)[0]
        if norm(residual) <= _PRECISION * norm(target) or used > _RUNAWAY:
            return used, plane
        # Yielded steel and cracked concrete leave the tangent singular; softening concrete makes it indefinite.
        lower, inverse = factorised(stiffened(tangent, 0.0, ZERO, 1e-4 * norm(residual) + 1e-15 * abs(tangent[0])))
        step = solve(lower, (abs(inverse[0]), abs(inverse[1]), abs(inverse[2])), residual)
        allowed = _SHORT_STEP if section.law.falls and used < 1 else 1 + used
        longest = allowed / usage(section, step)[0]

        # The energy's slope along the step starts at `descent`. Look for a length at which it has shrunk.
        descent = dot(residual, step)
        short, at_short, long, at_long = 0.0, descent, math.inf, 0.0
        length = min(1.0, longest)
        for trial in range(60):
            forces, tangent = integrate(section, along(plane, length, step))
            slope = dot(minus(target, forces), step)
            if -0.1 * descent <= slope <= 0.5 * descent or (slope > 0 and length >= longest) or trial == 59:
                break
            if slope > 0:
                short, at_short = length, slope
            else:
                long, at_long = length, slope
            if long == math.inf:
                length = min(4 * length, longest)
            else:
                length = short + (long - short) * min(max(at_short / (at_short - at_long), 0.1), 0.9)
        plane = along(plane, length, step)
    return math.nan, UNKNOWN
