"""Trial circles, each known by its two ends on the ground and by how deep it sags between them."""

import math

import numpy as np

from fepost.ground.slopes.methods import solve
from fepost.ground.slopes.profile import ABSENT, GROUND, WATER, Profile
from fepost.ground.slopes.slices import HEIGHT, divide, fill, workspace
from sections.compiled import kernel

# The columns of a trial. SAG is the half-angle over the greatest that neither overhangs nor cuts the row FLOOR.
ENTRY, EXIT, SAG, FLOOR = range(4)
# The columns of a circle.
CENTRE_X, CENTRE_Y, RADIUS = range(3)

_FLATTEST = 0.002  # Half-angle in radians: such an arc is a plane to six digits of F.
_STEEPEST_CLIMB = 0.2  # The exit may lie above the entry by this share of their distance.


@kernel
def try_circles(
    profile: Profile, trials: np.ndarray, goals: np.ndarray, wanted: int, min_depth: float, k: float, v: float
) -> tuple[np.ndarray, np.ndarray]:
    """For `trials[group, member]`, the values of `goals[group]` and the circle. Both are NaN for a rejected trial."""
    groups, members = trials.shape[:2]
    values = np.full((groups, members, goals.shape[1]), np.nan)
    circles = np.full((groups, members, 3), np.nan)
    points, table = workspace(profile, wanted)
    for group in range(groups):
        for member in range(members):
            trial = trials[group, member]
            x, y, radius = _circle(profile, trial[ENTRY], trial[EXIT], trial[SAG], int(trial[FLOOR]))
            if math.isnan(radius):
                continue
            count = slice_circle(profile, x, y, radius, trial[ENTRY], trial[EXIT], wanted, points, table)
            depth = 0.0
            for i in range(count if min_depth > 0 else 0):
                depth = max(depth, table[HEIGHT, i])
            if depth >= min_depth:
                circle = circles[group, member]
                circle[CENTRE_X], circle[CENTRE_Y], circle[RADIUS] = x, y, radius
                for j in range(goals.shape[1]):
                    values[group, member, j] = solve(goals[group, j], table, count, 1 / radius, k, v)[0]
    return values, circles


@kernel(allocates=False)
def slice_circle(
    profile: Profile,
    x0: float,
    y0: float,
    radius: float,
    entry: float,
    exit: float,
    wanted: int,
    points: np.ndarray,
    table: np.ndarray,
) -> int:
    """Slice the arc from `entry` to `exit`, with a cut at each vertex and each line crossed; return how many slices."""
    cuts, x, y = points[0], points[1], points[2]
    cuts[0], found = entry, 1
    for i in range(len(profile.x) - 1):
        left, right = max(profile.x[i], entry), min(profile.x[i + 1], exit)
        if left >= right:
            continue
        for row in range(WATER, len(profile.start) - 1):
            if row == GROUND or profile.start[row, i] <= ABSENT:
                continue
            gradient = profile.gradient[row, i]
            above = profile.start[row, i] + gradient * (left - profile.x[i]) - y0
            for cut in meetings(left - x0, above, gradient, radius):
                if 0 < cut < right - left and above + gradient * cut < 0:
                    j = found
                    while cuts[j - 1] > left + cut:
                        cuts[j], j = cuts[j - 1], j - 1
                    cuts[j], found = left + cut, found + 1
        cuts[found], found = right, found + 1
    count = divide(cuts[:found], wanted, x)
    for i in range(count + 1):
        y[i] = y0 - math.sqrt(max((radius - x[i] + x0) * (radius + x[i] - x0), 0.0))
    fill(profile, x, y, count, table)
    return count


@kernel(allocates=False)
def meetings(x: float, y: float, gradient: float, radius: float) -> tuple[float, float]:
    """How far in x from the point (x, y) a line through it meets a circle about the origin; NaN if it does not."""
    stretch = 1 + gradient * gradient
    nearest, spread = -(x + y * gradient) / stretch, radius * radius * stretch - (y - x * gradient) ** 2
    half = math.sqrt(spread) / stretch if spread > 0 else math.nan
    return nearest - half, nearest + half


@kernel(allocates=False)
def _circle(profile: Profile, entry: float, exit: float, sag: float, floor: int) -> tuple[float, float, float]:
    """The centre and radius of a trial; NaN if its arc leaves the ground, or cannot stay above its floor."""
    rejected = (math.nan, math.nan, math.nan)
    first = last = 0
    for i in range(1, len(profile.x) - 1):
        first, last = i if profile.x[i] <= entry else first, i if profile.x[i] < exit else last
    y1 = profile.start[GROUND, first] + profile.gradient[GROUND, first] * (entry - profile.x[first])
    y2 = profile.start[GROUND, last] + profile.gradient[GROUND, last] * (exit - profile.x[last])
    if exit - entry < 1e-4 * profile.x[-1] or y2 - y1 > _STEEPEST_CLIMB * (exit - entry):
        return rejected

    # The centre stands `offset` above the middle of the chord, along its normal. A smaller offset sags deeper.
    half = math.hypot(exit - entry, y2 - y1) / 2
    xm, ym, nx, ny = (entry + exit) / 2, (y1 + y2) / 2, (y1 - y2) / (2 * half), (exit - entry) / (2 * half)
    offset = half * abs(nx) / ny
    for row in (floor, len(profile.start) - 1):
        for i in range(first, last + 1):
            if profile.start[row, i] > ABSENT:
                left, gradient = max(profile.x[i], entry), profile.gradient[row, i]
                y = profile.start[row, i] + gradient * (left - profile.x[i])
                run = min(profile.x[i + 1], exit) - left
                offset = max(offset, _touching(left - xm, y - ym, run, run * gradient, nx, ny, half))
    angle = sag * math.atan2(half, offset)
    if angle < _FLATTEST:
        return rejected
    offset, radius = half / math.tan(angle), half / math.sin(angle)
    x0, y0 = xm + offset * nx, ym + offset * ny
    for i in range(first + 1, last + 1):
        if profile.start[GROUND, i] < y0 and math.hypot(profile.x[i] - x0, profile.start[GROUND, i] - y0) > radius:
            return rejected
    return x0, y0, radius


@kernel(allocates=False)
def _touching(x: float, y: float, run: float, rise: float, nx: float, ny: float, half: float) -> float:
    """The offset at which the arc first touches a segment, which starts at (x, y) from the middle of the chord.

    The circle through the point at τ along the segment has the offset (a·τ² + 2b·τ + c) / 2(p + q·τ). It is greatest at
    an end of the segment, or where its derivative is zero.
    """
    a, b, c = run * run + rise * rise, x * run + y * rise, x * x + y * y - half * half
    p, q = x * nx + y * ny, run * nx + rise * ny
    near = 1e-7 * half
    if max(p, p + q) > near:
        return math.inf
    constant = 2 * b * p - q * c
    root = -a * p + math.sqrt(max(a * a * p * p - a * q * constant, 0.0))
    offset = -math.inf
    for tau in (0.0, 1.0, constant / root, root / (a * q)):
        if 0 <= tau <= 1 and p + q * tau < -near:
            offset = max(offset, (a * tau * tau + 2 * b * tau + c) / (2 * (p + q * tau)))
    for tau in (0.0, 1.0):  # Where the floor meets the chord, the arc must start above it.
        if p + q * tau >= -near:
            at_end = abs(a * tau * tau + 2 * b * tau + c) < 10 * near * half
            offset = max(offset, (a * tau + b) / q if at_end and abs(q) > near else math.inf)
    return offset
