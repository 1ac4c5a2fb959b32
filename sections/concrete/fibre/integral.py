"""The forces of a strain plane and their tangent stiffness (DSTU B V.2.6-156, 4.1).

Concrete is summed in fibres parallel to the neutral axis: u runs across them and v along them. Each reaches from the
u axis to the outline, so by Green's theorem the sum round all edges is the integral over the area. The edges are cut
where the diagram has a kink. Between cuts the integrand is a polynomial, which Gauss points integrate exactly.
"""

import math

import numpy as np

from sections.compiled import kernel
from sections.concrete.fibre.algebra import Matrix, Vector, small
from sections.concrete.fibre.scaled import Law, ScaledSection

Sums = tuple[float, float, float, float, float, float, float, float, float]
"""The integrals of s times 1, u and v, and of ds/dη times 1, u, v, u², u·v and v²."""


def _gauss(count: int) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Places and weights on [0, 1]."""
    places, weights = np.polynomial.legendre.leggauss(count)
    return tuple(((1 + places) / 2).tolist()), tuple((weights / 2).tolist())


_PLACES, _WEIGHTS = _gauss(4)  # Exact up to degree 7: the quintic diagram times two levers.
_ARC_PLACES, _ARC_WEIGHTS = _gauss(12)  # In the angle round a circle; good to 1e-7.


@kernel(allocates=False)
def integrate(section: ScaledSection, plane: Vector) -> tuple[Vector, Matrix]:
    """The forces, and their derivatives by the plane."""
    curvature = math.sqrt(plane[1] * plane[1] + plane[2] * plane[2])
    c, s = (plane[1] / curvature, plane[2] / curvature) if curvature > 0 else (0.0, 1.0)
    sums = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    edges = section.edges
    for i in range(len(edges)):
        u0, v0 = c * edges[i, 0] + s * edges[i, 1], c * edges[i, 1] - s * edges[i, 0]
        u1, v1 = c * edges[i, 2] + s * edges[i, 3], c * edges[i, 3] - s * edges[i, 2]
        if u0 < u1:
            sums = _add_edge(sums, section.law, plane[0], curvature, u0, v0, u1, v1, -section.density)
        elif u1 < u0:
            sums = _add_edge(sums, section.law, plane[0], curvature, u1, v1, u0, v0, section.density)
    if section.outer > 0:
        sums = _add_disc(sums, section.law, plane[0], curvature, section.outer, section.density)
        if section.inner > 0:
            sums = _add_disc(sums, section.law, plane[0], curvature, section.inner, -section.density)

    n, su, sv, k, ku, kv, kuu, kuv, kvv = sums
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
def _add_edge(
    sums: Sums, law: Law, centre: float, curvature: float, u0: float, v0: float, u1: float, v1: float, weight: float
) -> Sums:
    """The fibres that end on an edge with u0 < u1, where η = `centre` + `curvature`·u."""
    if centre + curvature * u1 < 0:
        return sums
    start, kink = _cuts(law, centre, curvature, u0, u1)
    slope = (v1 - v0) / (u1 - u0)
    if kink > start:
        for i in range(4):
            u = start + (kink - start) * _PLACES[i]
            stress, tangent = _diagram(law, centre + curvature * u)
            sums = _add_fibre(sums, u, v0 + slope * (u - u0), weight * (kink - start) * _WEIGHTS[i], stress, tangent)
    if u1 > kink:
        v = v0 + slope * (kink - u0)
        force = weight * (u1 - kink) * _diagram(law, law.kink)[0] / 6
        su, sv = kink * (2 * v + v1) + u1 * (v + 2 * v1), v * v + v * v1 + v1 * v1
        n = 3 * (v + v1)
        return sums[0] + force * n, sums[1] + force * su, sums[2] + force * sv, *sums[3:]
    return sums


@kernel(allocates=False)
def _add_disc(sums: Sums, law: Law, centre: float, curvature: float, radius: float, weight: float) -> Sums:
    """The fibres of a full circle, spaced by the angle φ of u = radius·sin φ, in which their length is smooth."""
    if centre + curvature * radius < 0:
        return sums
    start, kink = _cuts(law, centre, curvature, -radius, radius)
    angles = (math.asin(start / radius), math.asin(kink / radius), math.pi / 2)
    for piece in range(2):
        span = angles[piece + 1] - angles[piece]
        for i in range(len(_ARC_PLACES) if span > 0 else 0):
            sine = math.sin(angles[piece] + span * _ARC_PLACES[i])
            u, v = radius * sine, radius * math.sqrt(1 - sine * sine)
            stress, tangent = _diagram(law, law.kink if piece else centre + curvature * u)
            width = weight * v * span * _ARC_WEIGHTS[i]
            sums = _add_fibre(sums, u, v, width, stress, 0.0 if piece else tangent)
            sums = _add_fibre(sums, u, -v, -width, stress, 0.0 if piece else tangent)
    return sums


@small
def _cuts(law: Law, centre: float, curvature: float, low: float, high: float) -> tuple[float, float]:
    """Where between u = `low` and `high` compression starts, and where the diagram reaches its kink."""
    if curvature == 0:
        return low, (high if centre <= law.kink else low)
    return min(max(-centre / curvature, low), high), min(max((law.kink - centre) / curvature, low), high)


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
