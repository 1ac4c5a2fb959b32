"""A section in the solver's own units, in which every section looks alike.

Places y and z are stretched and sheared until both radii of gyration are 1 and the axes are principal, so that a thin
skew pier is solved as easily as a square. Compression is positive. A *plane* p gives η = −ε/eps_c = p0 + p1·y + p2·z.
*Forces* are the means over the gross area of s, s·y and s·z, where s = −σ/fc.
"""

import math
from typing import NamedTuple

import numpy as np

from sections.arrays import Floats
from sections.compiled import kernel
from sections.concrete.fibre.algebra import Vector, small
from sections.concrete.pack import FibreArrays

# Plain concrete gets a trace of steel, as a share of its own strength, so that zero force lies inside its surface.
TRACE = 1e-9
_NO_LIMIT = 1.0  # The strain limit of that trace.

# The `restraint` of a bar, and of a shell's strip.
FREE, HELD = 0.0, 1000.0


class Frame(NamedTuple):
    """From mm to the solver's places: y/`radius_y` and (z − `skew`·y)/`radius_z`. `force` is fc·A in kN."""

    radius_y: float
    radius_z: float
    skew: float
    force: float
    eps_c: float


class Law(NamedTuple):
    """Concrete's s = Σ a_k·η^k up to η = `kink`, and constant beyond.

    Attributes:
        falls: The diagram has a falling branch.
        concrete_usage: The share of eps_cu that η = 1 takes.
        steel_usage: The same of eps_su.
    """

    a: tuple[float, float, float, float, float]
    kink: float
    falls: bool
    concrete_usage: float
    steel_usage: float


class ScaledSection(NamedTuple):
    """A bar's section, or a shell's strip.

    Attributes:
        edges: (e, 4) y and z of the start and the end of each edge.
        bars: (k, 6) y, z, force for each unit of η, η at yield in tension and in compression, and 1 for a y layer.
        outer: The radius of a round shape, or 0.
        inner: The radius of its hole, or 0.
        density: One over the gross area.
        restraint: A stiffness that keeps a strip of a shell from bending sideways; 0 for a bar.
    """

    edges: Floats
    bars: Floats
    outer: float
    inner: float
    density: float
    restraint: float
    law: Law
    frame: Frame


@kernel
def scaled_section(arrays: FibreArrays, index: int, restraint: float) -> ScaledSection:
    """Section `index` of a pack; for a shell, a strip that has yet to be turned. Bars of no area are left out."""
    series = arrays.series[index]
    material, outer, inner = arrays.materials[series], arrays.radii[series, 0], arrays.radii[series, 1]
    fc, eps_c, eps_cu, kink, es, eps_su = material[0], material[1], material[2], material[3], material[9], material[10]
    outline = arrays.edges[arrays.edge_starts[series] : arrays.edge_starts[series + 1]]
    area, yy, yz, zz = _second_moments(outline, outer, inner)
    frame = Frame(math.sqrt(yy / area), math.sqrt((zz - yz * yz / yy) / area), yz / yy, fc * area / 1000, eps_c)

    edges = np.empty((len(outline), 4))
    for i in range(len(outline)):
        edges[i, 0], edges[i, 1] = _place(frame, outline[i, 0], outline[i, 1])
        edges[i, 2], edges[i, 3] = _place(frame, outline[i, 2], outline[i, 3])

    given = arrays.bars[arrays.bar_starts[index] : arrays.bar_starts[index + 1]]
    bars, count, stress = np.empty((len(given) + 1, 6)), 0, es * eps_c
    for i in range(len(given)):
        if given[i, 2] > 0:
            bar, count = bars[count], count + 1
            bar[0], bar[1] = _place(frame, given[i, 0], given[i, 1])
            bar[2], bar[3], bar[4] = given[i, 2] * stress / (fc * area), -given[i, 3] / stress, given[i, 4] / stress
            bar[5] = given[i, 5]
    if count == 0:
        bar, count, eps_su = bars[0], 1, _NO_LIMIT
        bar[0], bar[1], bar[2], bar[3], bar[4], bar[5] = 0.0, 0.0, TRACE, -1.0, 1.0, 0.0

    a = (material[4], material[5], material[6], material[7], material[8])
    law = Law(a, kink, kink > 1, eps_c / eps_cu, eps_c / eps_su)
    density = frame.radius_y * frame.radius_z / area
    outer, inner = outer / frame.radius_y, inner / frame.radius_y
    return ScaledSection(edges, bars[:count], outer, inner, density, restraint, law, frame)


@kernel(allocates=False)
def turn(strip: ScaledSection, layers: Floats, cosine: float) -> None:
    """Give `strip` the steel of a shell's `layers` at the angle θ from x for which cos 2θ is `cosine`."""
    for i in range(len(layers)):
        share = (1 - cosine if layers[i, 5] else 1 + cosine) / 2
        strip.bars[i, 2] = max(share * layers[i, 2], TRACE)


@small
def scaled_forces(frame: Frame, forces: Vector) -> Vector:
    """From N, My and Mz in kN and kN·m."""
    y, z = _place(frame, -1000 * forces[2], 1000 * forces[1])
    return -forces[0] / frame.force, y / frame.force, z / frame.force


@small
def real_forces(frame: Frame, forces: Vector) -> Vector:
    """N, My and Mz in kN and kN·m."""
    y = forces[1] * frame.radius_y
    z = forces[2] * frame.radius_z + frame.skew * y
    return -forces[0] * frame.force, z * frame.force / 1000, -y * frame.force / 1000


@small
def scaled_plane(frame: Frame, plane: Vector) -> Vector:
    """From the strain at the centroid and its gradients along y and z in 1/mm."""
    along_y, along_z = (plane[1] + frame.skew * plane[2]) * frame.radius_y, plane[2] * frame.radius_z
    return -plane[0] / frame.eps_c, -along_y / frame.eps_c, -along_z / frame.eps_c


@small
def real_plane(frame: Frame, plane: Vector) -> Vector:
    """The strain at the centroid and its gradients along y and z in 1/mm."""
    along_z = -plane[2] * frame.eps_c / frame.radius_z
    return -plane[0] * frame.eps_c, -plane[1] * frame.eps_c / frame.radius_y - frame.skew * along_z, along_z


@small
def furthest(section: ScaledSection, y: float, z: float) -> tuple[float, float]:
    """The point of the outline that lies furthest in the direction (y, z)."""
    if section.outer > 0:
        length = math.sqrt(y * y + z * z)
        return (section.outer * y / length, section.outer * z / length) if length > 0 else (0.0, 0.0)
    edges, reach, best = section.edges, -math.inf, 0
    for i in range(len(edges)):
        distance = y * edges[i, 0] + z * edges[i, 1]
        best = i if distance > reach else best
        reach = max(reach, distance)
    return edges[best, 0], edges[best, 1]


@kernel(allocates=False)
def usage(section: ScaledSection, plane: Vector) -> tuple[float, Vector]:
    """The greatest share of a strain limit that `plane` takes, and the gradient g for which it is g·plane."""
    bars, strain, best = section.bars, 0.0, 0
    for i in range(len(bars)):
        eta = abs(plane[0] + plane[1] * bars[i, 0] + plane[2] * bars[i, 1])
        best = i if eta > strain else best
        strain = max(strain, eta)
    y, z = furthest(section, plane[1], plane[2])
    share = section.law.concrete_usage
    if strain * section.law.steel_usage > (plane[0] + plane[1] * y + plane[2] * z) * share:
        y, z = bars[best, 0], bars[best, 1]
        share = math.copysign(section.law.steel_usage, plane[0] + plane[1] * y + plane[2] * z)
    return (plane[0] + plane[1] * y + plane[2] * z) * share, (share, share * y, share * z)


@small
def _place(frame: Frame, y: float, z: float) -> tuple[float, float]:
    return y / frame.radius_y, (z - frame.skew * y) / frame.radius_z


@small
def _second_moments(edges: Floats, outer: float, inner: float) -> tuple[float, float, float, float]:
    """A, ∫y² dA, ∫y·z dA and ∫z² dA."""
    area = math.pi * (outer * outer - inner * inner)
    yy = zz = area * (outer * outer + inner * inner) / 4
    yz = 0.0
    for i in range(len(edges)):
        y0, z0, y1, z1 = edges[i, 0], edges[i, 1], edges[i, 2], edges[i, 3]
        triangle = (y0 * z1 - y1 * z0) / 2
        area += triangle
        yy += triangle * (y0 * y0 + y0 * y1 + y1 * y1) / 6
        yz += triangle * (2 * y0 * z0 + y0 * z1 + y1 * z0 + 2 * y1 * z1) / 12
        zz += triangle * (z0 * z0 + z0 * z1 + z1 * z1) / 6
    return area, yy, yz, zz
