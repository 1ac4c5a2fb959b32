"""Linear interpolation that never extrapolates: beyond an end, the value at that end holds."""

from typing import Any

from sections.steel.clause import jitable


@jitable
def clamped(x: float, least: float, most: float) -> float:
    return min(max(x, least), most)


@jitable
def between(x: float, x0: float, y0: float, x1: float, y1: float) -> float:
    """The value at `x` on the line from (x0, y0) to (x1, y1)."""
    return y0 + (y1 - y0) * clamped((x - x0) / (x1 - x0), 0.0, 1.0)


@jitable
def _cell(x: float, xs: Any) -> int:
    index = 0
    for inner in range(1, len(xs) - 1):  # Counting has no branch to mispredict.
        index += x > xs[inner]
    return index


@jitable
def along(x: float, xs: Any, ys: Any) -> float:
    """The value at `x` in a table of one row."""
    i = _cell(x, xs)
    return between(x, xs[i], ys[i], xs[i + 1], ys[i + 1])


@jitable
def across(x: float, xs: Any, y: float, ys: Any, table: Any) -> float:
    """The value at row `x` and column `y` of a table."""
    i, j = _cell(x, xs), _cell(y, ys)
    upper = between(y, ys[j], table[i, j], ys[j + 1], table[i, j + 1])
    lower = between(y, ys[j], table[i + 1, j], ys[j + 1], table[i + 1, j + 1])
    return between(x, xs[i], upper, xs[i + 1], lower)
