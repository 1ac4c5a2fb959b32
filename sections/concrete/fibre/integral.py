"""The forces of a strain plane and their tangent stiffness (DSTU B V.2.6-156, 4.1).

Concrete is summed in fibres parallel to the neutral axis: u runs across them and v along them. Each reaches from the
u axis to the outline, so by Green's theorem the sum round all edges is the integral over the area. The edges are cut
where the diagram has a kink. Between cuts the integrand is a polynomial, which Gauss points integrate exactly.
"""

import math
from typing import NamedTuple

import numpy as np

from sections.compiled import kernel
from sections.concrete.fibre.algebra import Matrix, Vector, small, times
from sections.concrete.fibre.scaled import Law, ScaledSection

Sums = tuple[float, float, float, float, float, float, float, float, float]
"""The integrals of s times 1, u and v, and of ds/dη times 1, u, v, u², u·v and v²."""


class Field(NamedTuple):
    """η = `centre` + `curvature`·u. Compression starts at u = `neutral`, and s = `plateau` beyond u = `kink`."""

    centre: float
    curvature: float
    neutral: float
    kink: float
    plateau: float


def _gauss(count: int) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Places and weights on [0, 1]."""
    places, weights = np.polynomial.legendre.leggauss(count)
    return tuple(((1 + places) / 2).tolist()), tuple((weights / 2).tolist())


_PLACES, _WEIGHTS = _gauss(4)  # Exact up to degree 7: the quintic diagram times two levers.
_FEW_PLACES, _FEW_WEIGHTS = _gauss(3)  # Exact up to degree 5, which is enough for a line or a parabola.
_ARC_PLACES, _ARC_WEIGHTS = _gauss(12)  # In the angle round a circle; good to 1e-7.


@kernel(allocates=False)
def integrate(section: ScaledSection, plane: Vector) -> tuple[Vector, Matrix]:
    """The forces, and their derivatives by the plane."""
    curvature = math.sqrt(plane[1] * plane[1] + plane[2] * plane[2])
    c, s = (plane[1] / curvature, plane[2] / curvature) if curvature > 0 else (0.0, 1.0)
    field = _field(section.law, plane[0], curvature)
    sums = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    edges = section.edges
    for i in range(len(edges)):
        u0, v0 = c * edges[i, 0] + s * edges[i, 1], c * edges[i, 1] - s * edges[i, 0]
        u1, v1 = c * edges[i, 2] + s * edges[i, 3], c * edges[i, 3] - s * edges[i, 2]
        sums = _add_edge(sums, section.law, field, u0, v0, u1, v1)
    if section.outer > 0:
        sums = _add_disc(sums, section.law, field, section.outer, 1.0)
        if section.inner > 0:
            sums = _add_disc(sums, section.law, field, section.inner, -1.0)

    n, su, sv = times(sums[:3], section.density)
    (k, ku, kv), (kuu, kuv, kvv) = times(sums[3:6], section.density), times(sums[6:], section.density)
    my, mz, ky, kz = c * su - s * sv, s * su + c * sv, c * ku - s * kv, s * ku + c * kv
    kyy = c * c * kuu - 2 * c * s * kuv + s * s * kvv + section.restraint
    kyz = c * s * (kuu - kvv) + (c * c - s * s) * kuv
    kzz = s * s * kuu + 2 * c * s * kuv + c * c * kvv

    bars = section.bars
    for i in range(len(bars)):
        y, z = bars[i, 0], bars[i, 1]
        eta = plane[0] + plane[1] * y + plane[2] * z
        elastic = min(max(eta, bars[i, 3]), bars[i, 4])
        force, stiffness = bars[i, 2] * elastic, bars[i, 2] * (elastic == eta)
        n, my, mz = n + force, my + force * y, mz + force * z
        k, ky, kz = k + stiffness, ky + stiffness * y, kz + stiffness * z
        kyy, kyz, kzz = kyy + stiffness * y * y, kyz + stiffness * y * z, kzz + stiffness * z * z
    return (n, my, mz), (k, ky, kz, kyy, kyz, kzz)


@small
def _field(law: Law, centre: float, curvature: float) -> Field:
    if curvature > 0:
        neutral, kink = -centre / curvature, (law.kink - centre) / curvature
    else:
        neutral, kink = -math.inf if centre >= 0 else math.inf, -math.inf if centre > law.kink else math.inf
    return Field(centre, curvature, neutral, kink, _diagram(law, law.kink)[0])


@small
def _add_edge(sums: Sums, law: Law, field: Field, u0: float, v0: float, u1: float, v1: float) -> Sums:
    """The fibres that end on the edge from (u0, v0) to (u1, v1)."""
    if max(u0, u1) <= field.neutral or u0 == u1:
        return sums
    slope = (v1 - v0) / (u1 - u0)
    start, end = min(max(u0, field.neutral), field.kink), min(max(u1, field.neutral), field.kink)
    if start != end:
        if law.a[2] == law.a[3] == law.a[4] == 0:
            # Written out: sharing the loop below, or `_diagram`, makes a margin about 4 % slower.
            a1, a2 = law.a[:2]
            for i in range(3):
                u = start + (end - start) * _FEW_PLACES[i]
                eta, width = field.centre + field.curvature * u, (start - end) * _FEW_WEIGHTS[i]
                sums = _add_fibre(sums, u, v0 + slope * (u - u0), width, eta * (a1 + eta * a2), a1 + 2 * a2 * eta)
        else:
            for i in range(4):
                u = start + (end - start) * _PLACES[i]
                stress, tangent = _diagram(law, field.centre + field.curvature * u)
                sums = _add_fibre(sums, u, v0 + slope * (u - u0), (start - end) * _WEIGHTS[i], stress, tangent)
    start, end = max(u0, field.kink), max(u1, field.kink)
    if start == end:
        return sums
    # Under a constant stress the fibres make a trapezium.
    a, b, force = v0 + slope * (start - u0), v0 + slope * (end - u0), (start - end) * field.plateau * (1 / 6)
    n, su, sv = 3 * (a + b), start * (2 * a + b) + end * (a + 2 * b), a * a + a * b + b * b
    return sums[0] + force * n, sums[1] + force * su, sums[2] + force * sv, *sums[3:]


@kernel(allocates=False)
def _add_disc(sums: Sums, law: Law, field: Field, radius: float, sign: float) -> Sums:
    """The fibres of a full circle, spaced by the angle φ of u = radius·sin φ, in which their length is smooth."""
    neutral, kink = min(max(field.neutral / radius, -1.0), 1.0), min(max(field.kink / radius, -1.0), 1.0)
    angles = (math.asin(neutral), math.asin(kink), math.pi / 2)
    for piece in range(2):
        span = angles[piece + 1] - angles[piece]
        for i in range(len(_ARC_PLACES) if span > 0 else 0):
            sine = math.sin(angles[piece] + span * _ARC_PLACES[i])
            u, v = radius * sine, radius * math.sqrt(1 - sine * sine)
            stress, tangent = (field.plateau, 0.0) if piece else _diagram(law, field.centre + field.curvature * u)
            width = sign * v * span * _ARC_WEIGHTS[i]
            sums = _add_fibre(_add_fibre(sums, u, v, width, stress, tangent), u, -v, -width, stress, tangent)
    return sums


@small
def _diagram(law: Law, eta: float) -> tuple[float, float]:
    """s and ds/dη between zero and the kink."""
    a1, a2, a3, a4, a5 = law.a
    stress = eta * (a1 + eta * (a2 + eta * (a3 + eta * (a4 + eta * a5))))
    return stress, a1 + eta * (2 * a2 + eta * (3 * a3 + eta * (4 * a4 + eta * (5 * a5))))


@small
def _add_fibre(sums: Sums, u: float, v: float, width: float, stress: float, tangent: float) -> Sums:
    """One fibre from (u, 0) to (u, v)."""
    force, stiffness, middle = width * v * stress, width * v * tangent, v / 2
    return (
        sums[0] + force,
        sums[1] + force * u,
        sums[2] + force * middle,
        sums[3] + stiffness,
        sums[4] + stiffness * u,
        sums[5] + stiffness * middle,
        sums[6] + stiffness * u * u,
        sums[7] + stiffness * u * middle,
        sums[8] + stiffness * v * v * (1 / 3),
    )
