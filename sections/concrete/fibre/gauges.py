"""The strains C, D_NS and D_S at a section's gauge points, and their ratio.

These are formulas 31 and 32 of Henzerskyi et al. (2023), doi:10.32347/2410-2547.2023.111.125-139.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sections.arrays import Floats, Ints
from sections.concrete.fibre.solver import LoadFactor, limit_states, on_strip, response, strain_planes
from sections.concrete.pack import Sections

_NO_CHANGE = 1e-7  # A D_S so far below the section's largest is rounding.


@dataclass(frozen=True)
class GaugeStrains:
    """The m gauge points of n rows. A strain is NaN where the section does not carry the forces.

    Attributes:
        limit: The n states at capacity.
        stretch: (n,) the greatest tensile strain of a bar there, over its yield strain.
        least: (n,) fs_ratio: the least `ratio` of each row, or NaN.
        row: (m,) the row of each point.
        number: (m,) its place among the row's points, from 0.
        points: (m, 2) its y and z, in the shape's coordinates.
        c: (m,) the strain at capacity.
        d_ns: (m,) that under F_ns.
        d_s: (m,) what F_s adds to it.
        ratio: (m,) |(C − D_NS)/D_S|, or NaN where D_S is zero.
    """

    limit: LoadFactor
    stretch: Floats
    least: Floats
    row: Ints
    number: Ints
    points: Floats
    c: Floats
    d_ns: Floats
    d_s: Floats
    ratio: Floats


def strain_ratio(c: Floats, d_ns: Floats, d_s: Floats) -> Floats:
    """FS at one gauge point, formula 32."""
    return np.abs((c - d_ns) / d_s)


def gauge_strains(pack: Sections[Any, Any], index: Ints, non_seismic: Floats, seismic: Floats) -> GaugeStrains:
    """For one or more rows of forces, each with its own section `pack[index[row]]`."""
    limit = limit_states(pack, index, non_seismic, seismic)
    loads = [non_seismic, non_seismic + seismic]
    if pack.strips:
        loads = [on_strip(forces, limit.angle) for forces in loads]
    planes = strain_planes(pack, index, limit.angle, np.stack(loads, axis=1))
    planes[~(limit.factor >= 1), 1] = np.nan

    starts, row, points, arms = _gauge_points(pack, index)
    c, d_ns, d_s = (
        plane[:, 0][row] + plane[:, 1][row] * arms[:, 0] + plane[:, 2][row] * arms[:, 1]
        for plane in (limit.plane, planes[:, 0], planes[:, 1] - planes[:, 0])
    )
    changes = np.abs(d_s) > _NO_CHANGE * np.maximum.reduceat(np.abs(d_s), starts)[row]
    ratio = strain_ratio(c, d_ns, np.where(changes, d_s, np.nan))
    stretch = response(pack, index, limit.angle, limit.plane).stretch
    number = np.arange(len(row)) - starts[row]
    return GaugeStrains(limit, stretch, np.fmin.reduceat(ratio, starts), row, number, points, c, d_ns, d_s, ratio)


def _gauge_points(pack: Sections[Any, Any], index: Ints) -> tuple[Ints, Ints, Floats, Floats]:
    """Where each row's points start; and for each point its row, its place, and its place from the centroid."""
    used, which = np.unique(pack.arrays.series[index], return_inverse=True)
    shapes = [pack.shapes[series] for series in used]
    # A strip's two faces are the middles of its bottom and its top.
    own = [shape.gauge_points[1:3] * (0, 1) if pack.strips else shape.gauge_points for shape in shapes]
    sizes = np.array([len(points) for points in own])
    starts = np.cumsum(sizes[which]) - sizes[which]
    row = np.repeat(np.arange(len(index)), sizes[which])
    points = np.concatenate(own)[((np.cumsum(sizes) - sizes)[which] - starts)[row] + np.arange(len(row))]
    return starts, row, points, points - np.array([shape.centroid for shape in shapes])[which[row]]
