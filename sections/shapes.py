"""Outlines of cross-sections. Sizes are in mm: `b` along y, `h` along z.

A named shape has its origin at the centre of its bounding box. A polygon keeps the coordinates it was drawn in.
"""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from sections.arrays import Floats
from sections.errors import SectionError
from sections.values import read_only, require_positive, rows_of

ROUND = ("circle", "ring")
MOST_VERTICES = 2000

_CENTRED = ("rectangle", "cross", "box", *ROUND)
_ORIGIN = read_only(np.zeros(2))
# A circle's stand-in has the same area, and with this many sides the same second moment to 2e-6.
_CIRCLE_SIDES = 48


@dataclass(frozen=True, eq=False, repr=False)
class Shape:
    """The gross outline of a section. Make one with `rectangle`, `polygon` and the other functions here.

    Attributes:
        kind: `rectangle`, `tee`, `i`, `cross`, `box`, `circle`, `ring`, `channel`, `angle` or `polygon`.
        sizes: The sizes it was made from, by name; empty for a polygon.
        outline: (n, 2) vertices y, z, anticlockwise and not closed. A circle is a regular polygon of the same area.
        holes: The vertices of each hole, clockwise, so that integrals round all the loops simply add.
        gauge_points: (m, 2) points at which strains are compared for `fs_ratio`.
    """

    kind: str
    sizes: Mapping[str, float]
    outline: Floats
    holes: tuple[Floats, ...]
    gauge_points: Floats

    def __repr__(self) -> str:
        sizes = ", ".join(f"{name}={size:g}" for name, size in self.sizes.items())
        return f"{self.kind}({sizes or f'{len(self.outline)} vertices, {len(self.holes)} holes'})"

    @cached_property
    def edges(self) -> Floats:
        """(n, 2, 2): the start and the end of each edge of the outline and the holes."""
        return read_only(np.concatenate([_edges(loop) for loop in (self.outline, *self.holes)]))

    @cached_property
    def area(self) -> float:
        """Gross area without the holes, mm²."""
        return _signed_area(self.edges)

    @cached_property
    def centroid(self) -> Floats:
        """y and z of the point that moments are taken about."""
        if self.kind in _CENTRED:
            return _ORIGIN
        middle = (self.outline.min(axis=0) + self.outline.max(axis=0)) / 2
        edges = self.edges - middle
        offset = _cross(edges) @ edges.sum(axis=1) / (6 * self.area)
        return read_only(middle + np.where(np.abs(offset) < 1e-12 * math.sqrt(self.area), 0.0, offset))

    @property
    def iy(self) -> float:
        """∫z² dA about the centroid, mm⁴: it resists My."""
        return float(self._second_moments[1, 1])

    @property
    def iz(self) -> float:
        """∫y² dA about the centroid, mm⁴: it resists Mz."""
        return float(self._second_moments[0, 0])

    @property
    def iyz(self) -> float:
        """∫y·z dA about the centroid, mm⁴."""
        return float(self._second_moments[0, 1])

    @cached_property
    def width(self) -> float:
        """Extent along y, mm."""
        return float(np.ptp(self.gauge_points[:, 0]))

    @cached_property
    def depth(self) -> float:
        """Extent along z, mm."""
        return float(np.ptp(self.gauge_points[:, 1]))

    def clearance(self, points: Floats) -> Floats:
        """Distance in mm from each of (n, 2) `points` to the nearest face: positive in the material, else negative."""
        if self.kind == "rectangle":
            return (self.outline[2] - np.abs(points)).min(axis=1)
        if self.kind in ROUND:
            below_surface = self.sizes["d"] / 2 - np.hypot(*points.T)
            return np.minimum(below_surface, self.sizes.get("t", math.inf) - below_surface)
        along = self.edges[:, 1] - self.edges[:, 0]
        offset = points[:, None] - self.edges[:, 0]
        share = np.clip((offset * along).sum(axis=2) / (along * along).sum(axis=1), 0, 1)
        distance = np.linalg.norm(offset - share[..., None] * along, axis=2).min(axis=1)
        straddles = (offset[..., 1] < 0) != (points[:, None, 1] < self.edges[:, 1, 1])
        on_the_left = along[:, 0] * offset[..., 1] > along[:, 1] * offset[..., 0]
        crossings = (straddles & (on_the_left == (along[:, 1] > 0))).sum(axis=1)
        return np.where(crossings % 2 == 1, distance, -distance)

    @cached_property
    def _second_moments(self) -> Floats:
        edges = self.edges - self.centroid
        # Over the triangle (0, a, b), ∫p·pᵀ dA = (a·aᵀ + b·bᵀ + (a + b)(a + b)ᵀ)·area/12.
        corners = np.concatenate([edges, edges.sum(axis=1, keepdims=True)], axis=1)
        return np.einsum("e,eci,ecj->ij", _cross(edges), corners, corners) / 24


def rectangle(b: float, h: float) -> Shape:
    """A rectangle `b` wide and `h` deep."""
    require_positive(b=b, h=h)
    corners = _corners(b, b, h)
    return _named("rectangle", {"b": b, "h": h}, corners, corners)


def tee(h: float, b: float, tw: float, tf: float, flange: Literal["top", "bottom"] = "top") -> Shape:
    """A web `tw` wide with one flange `b` by `tf`. `h` is the whole depth."""
    sizes = _walls(h, b, tw, tf, webs=1, flanges=1)
    if flange not in ("top", "bottom"):
        raise SectionError(f'flange = "{flange}" must be "top" or "bottom"')
    right = [(tw / 2, -h / 2), (tw / 2, h / 2 - tf), (b / 2, h / 2 - tf), (b / 2, h / 2)]
    if flange == "top":
        return _named("tee", sizes, _mirrored(right), _corners(tw, b, h))
    return _named("tee", sizes, _mirrored([(y, -z) for y, z in reversed(right)]), _corners(b, tw, h))


def i_section(
    h: float, b: float, tw: float, tf: float, b_bottom: float | None = None, tf_bottom: float | None = None
) -> Shape:
    """A web `tw` wide between two flanges `b` by `tf`. The bottom flange may have sizes of its own."""
    bottom = {name: size for name, size in (("b_bottom", b_bottom), ("tf_bottom", tf_bottom)) if size is not None}
    require_positive(**bottom)
    sizes = _walls(h, b, tw, tf, webs=1, flanges=1 if tf_bottom else 2) | bottom
    b_bottom, tf_bottom = b_bottom or b, tf_bottom or tf
    _require_less("tw", tw, "b_bottom", b_bottom)
    _require_less("tf + tf_bottom", tf + tf_bottom, "h", h)
    low, high = tf_bottom - h / 2, h / 2 - tf
    right = [(b_bottom / 2, -h / 2), (b_bottom / 2, low), (tw / 2, low), (tw / 2, high), (b / 2, high), (b / 2, h / 2)]
    return _named("i", sizes, _mirrored(right), _corners(b_bottom, b, h))


def cross(h: float, b: float, tw: float, tf: float) -> Shape:
    """An upright arm `tw` by `h` crossed at its middle by a level arm `b` by `tf`."""
    sizes = _walls(h, b, tw, tf, webs=1, flanges=1)
    right = [(tw / 2, -h / 2), (tw / 2, -tf / 2), (b / 2, -tf / 2), (b / 2, tf / 2), (tw / 2, tf / 2), (tw / 2, h / 2)]
    return _named("cross", sizes, _mirrored(right), _mirrored([right[0], right[2], right[3], right[5]]))


def box(h: float, b: float, tw: float, tf: float) -> Shape:
    """A hollow rectangle with side walls `tw` thick, and top and bottom walls `tf` thick."""
    sizes = _walls(h, b, tw, tf, webs=2, flanges=2)
    corners = _corners(b, b, h)
    return _named("box", sizes, corners, corners, hole=_corners(b - 2 * tw, b - 2 * tw, h - 2 * tf))


def channel(h: float, b: float, tw: float, tf: float) -> Shape:
    """A web `tw` thick on the −y side, with two flanges `b` by `tf` that point along +y."""
    sizes = _walls(h, b, tw, tf, webs=1, flanges=2)
    y, z = b / 2, h / 2
    outline = [(-y, -z), (y, -z), (y, tf - z), (tw - y, tf - z), (tw - y, z - tf), (y, z - tf), (y, z), (-y, z)]
    return _named("channel", sizes, np.array(outline), _corners(b, b, h))


def angle(h: float, b: float, tw: float, tf: float) -> Shape:
    """An upright leg `tw` by `h` on the −y side, and a level leg `b` by `tf` at the bottom."""
    sizes = _walls(h, b, tw, tf, webs=1, flanges=1)
    y, z = b / 2, h / 2
    outline = np.array([(-y, -z), (y, -z), (y, tf - z), (tw - y, tf - z), (tw - y, z), (-y, z)])
    return _named("angle", sizes, outline, np.delete(outline, 3, axis=0))


def circle(d: float) -> Shape:
    """A full circle of diameter `d`."""
    require_positive(d=d)
    return _named("circle", {"d": d}, _equal_area_polygon(d), _diameter_ends(d))


def ring(d: float, t: float) -> Shape:
    """A tube of outer diameter `d` with a wall `t` thick."""
    require_positive(d=d, t=t)
    _require_less("2·t", 2 * t, "d", d)
    hole = _equal_area_polygon(d - 2 * t)
    return _named("ring", {"d": d, "t": t}, _equal_area_polygon(d), _diameter_ends(d), hole=hole)


def polygon(outline: ArrayLike, holes: Iterable[ArrayLike] = ()) -> Shape:
    """Any outline of [y, z] vertices, with holes. Either winding will do, and the first vertex may be repeated last."""
    import shapely

    loops = {"the outline": _loop(outline, "outline")}
    loops |= {f"hole {number}": _loop(hole, f"hole {number}") for number, hole in enumerate(holes, 1)}
    for name, loop in loops.items():
        _require_simple(shapely.is_valid_reason(shapely.Polygon(loop)), f"{name} crosses or touches itself")
    outer, *inner = (loop if _signed_area(_edges(loop)) > 0 else loop[::-1] for loop in loops.values())
    whole = shapely.Polygon(outer, inner)
    _require_simple(shapely.is_valid_reason(whole), "a hole is outside the outline, or meets it or another hole")
    on_hull = set(whole.convex_hull.exterior.coords)
    gauge_points = np.array([point for point in outer.tolist() if tuple(point) in on_hull])
    return Shape("polygon", {}, _locked(outer), tuple(_locked(hole[::-1]) for hole in inner), _locked(gauge_points))


def _named(kind: str, sizes: dict[str, float], outline: Floats, gauges: Floats, hole: Floats | None = None) -> Shape:
    holes = () if hole is None else (_locked(hole[::-1]),)
    return Shape(kind, {name: float(size) for name, size in sizes.items()}, _locked(outline), holes, _locked(gauges))


def _locked(points: Floats) -> Floats:
    return read_only(np.ascontiguousarray(points, dtype=float))


def _walls(h: float, b: float, tw: float, tf: float, webs: int, flanges: int) -> dict[str, float]:
    require_positive(h=h, b=b, tw=tw, tf=tf)
    _require_less("tw" if webs == 1 else "2·tw", webs * tw, "b", b)
    _require_less("tf" if flanges == 1 else "2·tf", flanges * tf, "h", h)
    return {"h": h, "b": b, "tw": tw, "tf": tf}


def _require_less(part: str, size: float, whole: str, whole_size: float) -> None:
    if size >= whole_size:
        raise SectionError(f"{part} = {size:g} must be less than {whole} = {whole_size:g}")


def _corners(bottom: float, top: float, h: float) -> Floats:
    return np.array([(-bottom / 2, -h / 2), (bottom / 2, -h / 2), (top / 2, h / 2), (-top / 2, h / 2)])


def _mirrored(right: list[tuple[float, float]]) -> Floats:
    """The whole loop, from its right half listed upwards."""
    return np.array(right + [(-y, z) for y, z in reversed(right)])


def _equal_area_polygon(d: float) -> Floats:
    step = 2 * math.pi / _CIRCLE_SIDES
    angles = step * np.arange(_CIRCLE_SIDES)
    return d / 2 * math.sqrt(step / math.sin(step)) * np.column_stack([np.cos(angles), np.sin(angles)])


def _diameter_ends(d: float) -> Floats:
    return np.array([(0, -d / 2), (d / 2, 0), (0, d / 2), (-d / 2, 0)])


def _loop(vertices: ArrayLike, name: str) -> Floats:
    loop = rows_of(vertices, name, ("y", "z"))
    loop = loop[(loop != np.roll(loop, -1, axis=0)).any(axis=1)]
    if not 3 <= len(loop) <= MOST_VERTICES:
        raise SectionError(f"{name} has {len(loop)} different vertices, and needs from 3 to {MOST_VERTICES}")
    return loop


def _require_simple(reason: str, fault: str) -> None:
    """`reason` is GEOS's verdict, such as `Self-intersection[200 300]`."""
    if reason != "Valid Geometry":
        place = re.search(r"\[(\S+) (\S+)\]", reason)
        raise SectionError(fault + (f" at [{float(place[1]):g}, {float(place[2]):g}]" if place else ""))


def _edges(loop: Floats) -> Floats:
    return np.stack([loop, np.concatenate([loop[1:], loop[:1]])], axis=1)


def _cross(edges: Floats) -> Floats:
    """Twice the signed area of the triangle between the origin and each edge."""
    return edges[:, 0, 0] * edges[:, 1, 1] - edges[:, 1, 0] * edges[:, 0, 1]


def _signed_area(edges: Floats) -> float:
    return float(_cross(edges - edges[0, 0]).sum() / 2)
