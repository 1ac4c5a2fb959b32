"""Torsion on a thin-walled tube, EN 1992-1-1, 6.3. Forces are in N, sizes in mm and stresses in MPa."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from sections.arrays import Floats, Ints
from sections.compiled import kernel
from sections.concrete.pack import ConcreteSections
from sections.concrete.shear import FLATTEST
from sections.concrete.webs import link_forces
from sections.shapes import ROUND, Shape

# `leg` is Asw/s·fywd of one leg of a closed stirrup, and `bars` is ΣAs·fyd.
TUBE = np.dtype([(name, float) for name in ("tef", "ak", "uk", "fctd", "leg", "bars")])

CentreLine = Callable[[Floats], tuple[Floats, Floats]]


@kernel(inline=True)
def TRd_c(ak: float, tef: float, fctd: float) -> float:
    """The cracking torque."""
    return 2 * ak * tef * fctd


@kernel(inline=True)
def cracking_factor(sigma_cp: float, fctd: float) -> float:
    """What axial tension leaves of TRd,c, with the principal tension held to fctd. Compression is given no credit."""
    return math.sqrt(min(max(1 + sigma_cp / fctd, 0.0), 1.0))


@kernel(inline=True)
def TRd_max(strut: float, ak: float, tef: float, cot: float) -> float:
    """(6.30), where `strut` is αcw·ν·fcd."""
    return 2 * strut * ak * tef / (cot + 1 / cot)


@kernel(inline=True)
def leg_force(torque: float, ak: float, cot: float) -> float:
    """The Asw/s·fywd that torsion needs of one leg."""
    return abs(torque) / (2 * ak * cot)


@kernel(inline=True)
def bar_force(torque: float, ak: float, uk: float, cot: float) -> float:
    """(6.28): the ΣAsl·fyd that torsion needs."""
    return abs(torque) * uk * cot / (2 * ak)


@kernel(inline=True)
def common_cot(struts: float, links: float, bars: float) -> float:
    """The cot θ that makes the greatest of three utilisations least, given each of them at cot θ = 1."""
    with_struts = math.sqrt(max(2 * links / struts - 1, 1.0)) if struts > 0 else FLATTEST
    with_bars = math.sqrt(max(links / bars, 1.0)) if bars > 0 else FLATTEST
    return min(with_struts, with_bars, FLATTEST)


def tubes(pack: ConcreteSections, indices: Ints) -> Any:
    """(n,) records of `TUBE` for `indices` that never fall."""
    table = np.zeros(len(indices), dtype=TUBE)
    links = link_forces(pack, indices)
    for rows, series, positions in pack.by_series(indices):
        section, bars, part = series.section, series.bars[positions], table[rows]
        depths = section.shape.clearance(bars[..., :2].reshape(-1, 2)).reshape(bars.shape[:2])
        cover = np.where(bars[..., 2] > 0, depths, np.inf).min(axis=1, initial=np.inf)
        nominal, thickest, centre_line = _wall(section.shape)
        part["tef"] = np.minimum(np.maximum(nominal, np.where(np.isinf(cover), 0, 2 * cover)), thickest)
        part["ak"], part["uk"] = centre_line(part["tef"])
        legs = np.array([section.stirrups.legs_y, section.stirrups.legs_z] if section.stirrups else [2.0, 2.0])
        part["leg"] = (links[rows] / legs).min(axis=1) if legs.min() >= 2 else 0.0
        part["bars"] = (np.pi / 4 * bars[..., 2] ** 2 * section.rebar.tension_strength(bars[..., 2])).sum(axis=1)
        part["fctd"] = section.concrete.fctd
    return table


def _wall(shape: Shape) -> tuple[float, float, CentreLine]:
    """A/u of the outline that carries torsion, the greatest tef that it has room for, and its Ak and uk by tef.

    Of a tee, an I and the like only the web counts: the stirrups that a section gives are the web's.
    """
    sizes = shape.sizes
    if shape.kind in ROUND:
        return sizes["d"] / 4, sizes.get("t", sizes["d"] / 2), partial(_round, sizes["d"])
    if shape.kind == "polygon":
        return _polygon_wall(shape)
    b, h = sizes["b" if shape.kind in ("rectangle", "box") else "tw"], sizes["h"]
    thickest = min(sizes["tw"], sizes["tf"]) if shape.kind == "box" else min(b, h) / 2
    return b * h / (2 * (b + h)), thickest, partial(_rectangular, b, h)


def _round(d: float, tef: Floats) -> tuple[Floats, Floats]:
    return np.pi / 4 * (d - tef) ** 2, np.pi * (d - tef)


def _rectangular(b: float, h: float, tef: Floats) -> tuple[Floats, Floats]:
    return (b - tef) * (h - tef), 2 * (b + h - 2 * tef)


def _polygon_wall(shape: Shape) -> tuple[float, float, CentreLine]:
    import shapely

    outline = shapely.Polygon(shape.outline - shape.centroid)
    walls = [outline.exterior.distance(shapely.LinearRing(hole - shape.centroid)) for hole in shape.holes]

    def centre_line(tef: Floats) -> tuple[Floats, Floats]:
        distinct, which = np.unique(tef, return_inverse=True)
        cores = shapely.buffer(outline, -distinct / 2, join_style="mitre")
        largest = [max(shapely.get_parts(core), key=shapely.area) for core in cores]
        return shapely.area(largest)[which], shapely.length(largest)[which]

    # A wall thinner than the largest inscribed circle's radius always leaves a core.
    inradius = shapely.maximum_inscribed_circle(outline, 1e-6 * outline.length).length
    return outline.area / outline.length, min([inradius, *walls]), centre_line
