"""Vectors of three numbers and symmetric matrices, as tuples, which stay in the processor's registers."""

import math

from sections.arrays import Floats
from sections.compiled import kernel

Vector = tuple[float, float, float]
Matrix = tuple[float, float, float, float, float, float]
"""The elements 00, 01, 02, 11, 12 and 22."""

ZERO = (0.0, 0.0, 0.0)
UNKNOWN = (math.nan, math.nan, math.nan)

small = kernel(inline=True, allocates=False)


@small
def vector(row: Floats) -> Vector:
    return row[0], row[1], row[2]


@small
def store(row: Floats, a: Vector) -> None:
    row[0], row[1], row[2] = a


@small
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@small
def norm(a: Vector) -> float:
    return math.sqrt(dot(a, a))


@small
def times(a: Vector, factor: float) -> Vector:
    return a[0] * factor, a[1] * factor, a[2] * factor


@small
def along(a: Vector, factor: float, b: Vector) -> Vector:
    """a + factor·b."""
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]


@small
def minus(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@small
def stiffened(m: Matrix, spring: float, a: Vector, everywhere: float) -> Matrix:
    """m + spring·a·aᵀ + everywhere·I."""
    b = times(a, spring)
    return (
        m[0] + b[0] * a[0] + everywhere,
        m[1] + b[0] * a[1],
        m[2] + b[0] * a[2],
        m[3] + b[1] * a[1] + everywhere,
        m[4] + b[1] * a[2],
        m[5] + b[2] * a[2] + everywhere,
    )


@small
def factorised(m: Matrix) -> tuple[Vector, Vector]:
    """m = L·D·Lᵀ, as the elements 10, 20 and 21 of L, and the diagonal of D⁻¹."""
    first = 1 / m[0]
    l10, l20 = m[1] * first, m[2] * first
    second = 1 / (m[3] - l10 * m[1])
    rest = m[4] - l10 * m[2]
    l21 = rest * second
    return (l10, l20, l21), (first, second, 1 / (m[5] - l20 * m[2] - l21 * rest))


@small
def solve(lower: Vector, inverse: Vector, b: Vector) -> Vector:
    """m⁻¹·b, from the two results of `factorised(m)`."""
    b1 = b[1] - lower[0] * b[0]
    x2 = (b[2] - lower[1] * b[0] - lower[2] * b1) * inverse[2]
    x1 = b1 * inverse[1] - lower[2] * x2
    return b[0] * inverse[0] - lower[0] * x1 - lower[1] * x2, x1, x2
