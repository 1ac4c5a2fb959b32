"""Checks of the numbers that describe a section or a material."""

import math
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from sections.arrays import Floats
from sections.errors import SectionError


def require_positive(**values: float) -> None:
    """Refuse, by its name, a value that is not a finite number above zero."""
    for name, value in values.items():
        if isinstance(value, bool) or not isinstance(value, float | int | Real) or not 0 < value < math.inf:
            raise SectionError(f"{name} = {value!r} must be a number above zero")


def rows_of(values: ArrayLike, name: str, columns: tuple[str, ...]) -> Floats:
    """`values` as a new array of finite numbers with one column for each of `columns`."""
    form = f"{name} must be a list of [{', '.join(columns)}]"
    try:
        rows = np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise SectionError(f"{form}, not {str(values)[:80]}") from error
    if rows.size == 0:
        return rows.reshape(0, len(columns))
    if rows.ndim != 2 or rows.shape[1] != len(columns) or not np.isfinite(rows).all():
        raise SectionError(f"{form}, not {str(values)[:80]}")
    return rows


def read_only(array: Floats) -> Floats:
    """`array`, locked, so that sections can share it."""
    array.flags.writeable = False
    return array
