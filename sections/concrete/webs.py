"""What resists shear in each direction of a section: bw, d and ρl, with either face in tension."""

import math
from typing import Any

import numpy as np

from sections.arrays import Floats, Ints
from sections.compiled import kernel
from sections.concrete.layout import Links, Stirrups
from sections.concrete.pack import STRIP_WIDTH, ConcreteSections, FibreArrays, ShellSections
from sections.concrete.shear import LEVER_ARM, VRd_truss, nu, v_rd_c
from sections.concrete.shell import ShellSeries
from sections.shapes import ROUND, Shape

# `v` is `v_rd_c`, `strut` is ν·fcd, `links` is Asw/s·fywd, `truss` is `VRd_truss` at αcw = 1, `area` is Ac.
WEB = np.dtype([(name, float) for name in ("bw", "d", "rho_l", "v", "fcd", "strut", "links", "truss", "area")])

_BAND = 1 / 8  # A face's bars lie within this share of the depth from its outermost bar.
_HOOP = math.pi / 4  # The mean share of a round hoop's force that acts along the shear.
_NUDGE = 1e-9  # Widths are taken just beside a vertex, where they may jump.


def webs(pack: ConcreteSections | ShellSections, indices: Ints) -> Any:
    """(n, 2, 2) records of `WEB` for these sections: by direction, and by the face that is in tension.

    The directions are y and z for a bar, and x and y for a strip of a shell.
    """
    used, series = np.unique(pack.arrays.series[indices], return_inverse=True)
    concretes = [pack.series[one].section.concrete for one in used]
    constants = np.array(
        [(c.fc, c.fck, c.gamma_c, pack.shapes[one].area) for c, one in zip(concretes, used, strict=True)]
    )
    links = link_forces(pack, indices) * np.array([_link_shares(pack.shapes[one]) for one in used])[series]
    table = np.zeros((len(indices), 2, 2), dtype=WEB)
    _fill(table, pack.arrays, indices, constants[series], links, isinstance(pack, ShellSections))
    return table


def link_forces(pack: ConcreteSections | ShellSections, indices: Ints) -> Floats:
    """(n, 2) Asw/s·fywd in each direction, N/mm, for `indices` that never fall."""
    forces = np.empty((len(indices), 2))
    for rows, series, positions in pack.by_series(indices):
        bars: Links | Stirrups | None
        if isinstance(series, ShellSeries):
            areas, bars = STRIP_WIDTH * series.link_areas[positions, None], series.section.links
        else:
            areas, bars = series.stirrup_areas[positions], series.section.stirrups
        forces[rows] = areas * series.section.rebar.stirrup_strength(bars.diameter if bars else np.nan)
    return forces


def _link_shares(shape: Shape) -> tuple[float, float]:
    """How much of the stirrups counts along y and z. Those of a tee or an I are its web's, and span no flange."""
    if shape.kind in ROUND:
        return _HOOP, _HOOP
    return (shape.sizes["tw"] / shape.width if shape.kind in ("tee", "i") else 1.0), 1.0


@kernel
def _fill(table: Any, arrays: FibreArrays, indices: Ints, constants: Floats, links: Floats, shell: bool) -> None:
    for row in range(len(indices)):
        index, series = indices[row], arrays.series[indices[row]]
        bars = arrays.bars[arrays.bar_starts[index] : arrays.bar_starts[index + 1]]
        edges = arrays.edges[arrays.edge_starts[series] : arrays.edge_starts[series + 1]]
        outer, inner = arrays.radii[series, 0], arrays.radii[series, 1]
        fcd, fck, gamma_c, area = constants[row, 0], constants[row, 1], constants[row, 2], constants[row, 3]
        for direction in range(2):
            axis, layer = (1, direction) if shell else (direction, 0)
            for face in range(2):
                side = 2.0 * face - 1
                front, back = _reach(edges, outer, axis, side), _reach(edges, outer, axis, -side)
                band = math.inf if outer > 0 else _BAND * (front + back)
                steel, level = _chord(bars, axis, layer, side, (front - back) / 2, band)
                if steel == 0:  # A bare face: its d is that of the other one, or half the depth.
                    level = _chord(bars, axis, layer, -side, (back - front) / 2, band)[1] + front - back
                web = table[row, direction, face]
                web.d = back + level
                ends = side * level, side * (level - LEVER_ARM * web.d)
                web.bw = _least_width(edges, outer, inner, axis, min(ends), max(ends))
                web.rho_l = steel / (web.bw * web.d)
                web.v = v_rd_c(web.d, web.rho_l, fck, gamma_c)
                web.fcd, web.strut, web.area, web.links = fcd, nu(fck) * fcd, area, links[row, direction]
                web.truss = VRd_truss(web.links, web.strut, web.bw, LEVER_ARM * web.d)


@kernel(allocates=False)
def _reach(edges: Floats, radius: float, axis: int, side: float) -> float:
    """From the centroid to the farthest fibre on one side."""
    reach = radius
    for edge in range(len(edges)):
        reach = max(reach, side * edges[edge, axis])
    return reach


@kernel(allocates=False)
def _chord(bars: Floats, axis: int, layer: int, side: float, middle: float, band: float) -> tuple[float, float]:
    """The area of one face's bars, and the level of their centroid measured towards it; `middle` if it has none."""
    outermost = middle
    for bar in range(len(bars)):
        if bars[bar, 2] > 0 and bars[bar, 5] == layer:
            outermost = max(outermost, side * bars[bar, axis])
    area, moment = 0.0, 0.0
    for bar in range(len(bars)):
        level = side * bars[bar, axis]
        if bars[bar, 5] == layer and level >= max(outermost - band, middle) - 1e-6:
            area += bars[bar, 2]
            moment += bars[bar, 2] * level
    return area, moment / area if area > 0 else middle


@kernel(allocates=False)
def _least_width(edges: Floats, outer: float, inner: float, axis: int, low: float, high: float) -> float:
    """The least width of concrete between two levels along `axis`."""
    if outer > 0:
        farthest = max(abs(low), abs(high))
        return 2 * min(math.sqrt(outer**2 - farthest**2), outer - inner)
    nudge = _NUDGE * (high - low)
    least = min(_width(edges, axis, low + nudge), _width(edges, axis, high - nudge))
    for edge in range(len(edges)):
        level = edges[edge, axis]
        if low + 2 * nudge < level < high - 2 * nudge:
            least = min(least, _width(edges, axis, level - nudge), _width(edges, axis, level + nudge))
    return least


@kernel(allocates=False)
def _width(edges: Floats, axis: int, level: float) -> float:
    width = 0.0
    for edge in range(len(edges)):
        start, end = edges[edge, axis], edges[edge, axis + 2]
        if (start <= level) != (end <= level):
            first, last = edges[edge, 1 - axis], edges[edge, 3 - axis]
            width += math.copysign(1.0, end - start) * (first + (last - first) * (level - start) / (end - start))
    return abs(width)
