"""The properties of a steel section, in mm."""

import math
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from sections.arrays import Floats
from sections.errors import SectionError
from sections.shapes import Shape
from sections.steel.grades import Product
from sections.steel.profiles import find_profile
from sections.values import require_positive


class Kind(IntEnum):
    """The types of section that the clauses tell apart."""

    I = 0  # noqa: E741
    CHANNEL = 1
    BOX = 2
    PIPE = 3
    TEE = 4
    ANGLE = 5
    ROUND_BAR = 6
    FLAT_BAR = 7
    UNEQUAL_I = 8
    PROPERTIES = 9

    @property
    def title(self) -> str:
        """Its name in a sentence."""
        special = {Kind.I: "an I", Kind.ANGLE: "an angle", Kind.UNEQUAL_I: "an I with unequal flanges"}
        special[Kind.PROPERTIES] = "a section given by its properties"
        return special.get(self, f"a {self.name.lower().replace('_', ' ')}")


OPEN = (Kind.I, Kind.CHANNEL, Kind.TEE, Kind.ANGLE, Kind.UNEQUAL_I, Kind.PROPERTIES)
ROUND = (Kind.PIPE, Kind.ROUND_BAR)

_KINDS = {
    "i": Kind.I,
    "channel": Kind.CHANNEL,
    "box": Kind.BOX,
    "ring": Kind.PIPE,
    "tee": Kind.TEE,
    "angle": Kind.ANGLE,
    "circle": Kind.ROUND_BAR,
    "rectangle": Kind.FLAT_BAR,
}
# k in It = k·Σb·t³/3. For an I the sources give 1.29 or 1, and the safer holds.
_IT_FACTORS = {Kind.CHANNEL: 1.12, Kind.TEE: 1.2}


@dataclass(frozen=True, eq=False, kw_only=True)
class SteelSection:
    """Make one with `of_shape`, `of_profile` or `of_properties`. What is not known is NaN.

    Attributes:
        kind: Which clauses cover it.
        shape: Its outline, unless it is given by its properties.
        name: The profile's name and standard, if it has one.
        area: Gross area. `iy`, `iz` and `iyz` are the second moments about the centroid.
        corners: (k, 2) y and z, from the centroid, of the points where the normal stress can peak.
        shear_area_z: Qz over the greatest shear stress that it causes; `shear_area_y` likewise.
        it: The torsion constant.
        wt: Mx over the greatest shear stress of free torsion.
        curves: The buckling curves about y and z.
        net: The shares of the area and of the moduli about y and z that holes leave.
        etas: η about y and z, where it is given and not taken from the table.
    """

    kind: Kind
    shape: Shape | None = None
    name: str = ""
    area: float
    iy: float
    iz: float
    iyz: float = 0.0
    corners: Floats
    shear_area_z: float = math.nan
    shear_area_y: float = math.nan
    it: float = math.nan
    wt: float = math.nan
    curves: tuple[str, str] = ("c", "c")
    net: tuple[float, float, float] = (1.0, 1.0, 1.0)
    etas: tuple[float | None, float | None] = (None, None)

    def size(self, name: str) -> float:
        """One of the shape's sizes, or 0 if it has none of that name."""
        return self.shape.sizes.get(name, 0.0) if self.shape else 0.0

    @property
    def plates(self) -> tuple[float, float, float, float]:
        """h, b, tw and tf."""
        return self.size("h"), self.size("b"), self.size("tw"), self.size("tf")

    @property
    def rolled(self) -> bool:
        return self.size("r") > 0

    @property
    def product(self) -> Product:
        return "tube" if self.kind is Kind.PIPE else "shape" if self.rolled else "plate"

    @property
    def thickness(self) -> float:
        """The thickness by which a grade's strength goes: that of the thickest part."""
        walls = max(self.size(name) for name in ("tw", "tf", "tf_bottom", "t"))
        return walls or self.size("d") or min(self.size("b"), self.size("h"))

    @property
    def i_min(self) -> float:
        """The lesser principal second moment."""
        return (self.iy + self.iz) / 2 - math.hypot((self.iy - self.iz) / 2, self.iyz)

    def moduli(self, points: Floats) -> Floats:
        """(k, 2) signed Wy and Wz, such that the stress at each of (k, 2) `points` is N/A + My/Wy + Mz/Wz."""
        y, z = points.T
        slopes = np.column_stack([self.iyz * y - self.iz * z, self.iy * y - self.iyz * z])
        with np.errstate(divide="ignore"):
            return (self.iy * self.iz - self.iyz**2) / (slopes + 0.0)

    def compressed_moduli(self, axis: int) -> tuple[float, float]:
        """Wc about y (0) or z (1): of the most compressed fibre under a positive and under a negative moment."""
        slopes = 1 / self.moduli(self.corners)[:, axis]
        return -1 / slopes.min(), 1 / slopes.max()


def of_profile(name: str, it_factor: float | None = None) -> SteelSection:
    """A rolled profile by name. Its properties follow from its outline, fillets included."""
    profile = find_profile(name)
    return replace(of_shape(profile.shape, it_factor), name=f"{profile.name} ({profile.standard})")


def of_shape(shape: Shape, it_factor: float | None = None) -> SteelSection:
    """A section from its outline. It counts as rolled if that has fillets, and as welded otherwise."""
    if shape.kind not in _KINDS:
        raise SectionError(f'a steel section cannot have shape = "{shape.kind}": give it by its properties')
    kind, sizes = _KINDS[shape.kind], shape.sizes
    if any(sizes.get(f"{size}_bottom", sizes.get(size)) != sizes.get(size) for size in ("b", "tf")):
        kind = Kind.UNEQUAL_I
    it, wt = _torsion(kind, shape, it_factor or _IT_FACTORS.get(kind, 1.0))
    shear_area_z, shear_area_y = _shear_areas(kind, shape)
    return SteelSection(
        kind=kind,
        shape=shape,
        area=shape.area,
        iy=shape.iy,
        iz=shape.iz,
        iyz=shape.iyz if kind is Kind.ANGLE else 0.0,
        corners=_corners(kind, shape) - shape.centroid,
        shear_area_z=shear_area_z,
        shear_area_y=shear_area_y,
        it=it,
        wt=wt,
        curves=_curves(kind, shape),
    )


def of_properties(area: float, iy: float, iz: float, wy: float, wz: float) -> SteelSection:
    """A section known only by its properties about its principal axes. `wy` and `wz` are the least moduli."""
    require_positive(area=area, iy=iy, iz=iz, wy=wy, wz=wz)
    for axis, second_moment, modulus in (("y", iy, wy), ("z", iz, wz)):
        # No fibre is nearer than the radius of gyration, and real sections end within a few of them.
        if not 0.999 <= second_moment / modulus / math.sqrt(second_moment / area) <= 6:
            raise SectionError(
                f"no section has A = {area / 1e2:g} cm², I{axis} = {second_moment / 1e4:g} cm⁴ and "
                f"W{axis} = {modulus / 1e3:g} cm³: check the units and the axes"
            )
    corners = np.array([(y * iz / wz, z * iy / wy) for y in (-1, 1) for z in (-1, 1)])
    return SteelSection(kind=Kind.PROPERTIES, area=area, iy=iy, iz=iz, corners=corners)


def _corners(kind: Kind, shape: Shape) -> Floats:
    if kind is Kind.UNEQUAL_I or kind is Kind.TEE:
        return shape.outline
    return shape.gauge_points


def _curves(kind: Kind, shape: Shape) -> tuple[str, str]:
    """DBN table 8.1. Where the sources differ (an I about z, an angle, a box), the safer curve."""
    if kind is Kind.I:
        return "a" if shape.sizes.get("r") and shape.sizes["h"] > 500 else "b", "c"
    curve = {Kind.PIPE: "a", Kind.BOX: "b", Kind.FLAT_BAR: "b"}.get(kind, "c")
    return curve, curve


def _torsion(kind: Kind, shape: Shape, k: float) -> tuple[float, float]:
    """It and Wt."""
    sizes = shape.sizes
    if kind in ROUND:
        return 2 * shape.iy, 4 * shape.iy / sizes["d"]
    h, b = sizes["h"], sizes["b"]
    if kind is Kind.FLAT_BAR:
        long, short = max(h, b), min(h, b)
        return long * short**3 * (1 / 3 - 0.21 * short / long), long * short**2 / (3 + 1.8 * short / long)
    tw, tf = sizes["tw"], sizes["tf"]
    if kind is Kind.BOX:
        enclosed = (h - tf) * (b - tw)
        return 2 * enclosed**2 / ((h - tf) / tw + (b - tw) / tf), 2 * enclosed * min(tw, tf)
    flanges = [(b, tf)]
    if kind not in (Kind.TEE, Kind.ANGLE):
        flanges.append((sizes.get("b_bottom", b), sizes.get("tf_bottom", tf)))
    strips = [*flanges, (h - sum(t for _, t in flanges), tw)]
    it = k * sum(width * t**3 for width, t in strips) / 3
    return it, it / max(t for _, t in strips)


def _shear_areas(kind: Kind, shape: Shape) -> tuple[float, float]:
    """I·t/S of formula (18), for Qz and for Qy."""
    sizes = shape.sizes
    if kind in ROUND:
        area = shape.iy * 2 * sizes.get("t", sizes["d"] / 2) / _first_moment(shape, 1)
        return area, area
    if kind is Kind.FLAT_BAR:
        return shape.area / 1.5, shape.area / 1.5
    h, b, tw, tf = (sizes[size] for size in ("h", "b", "tw", "tf"))
    if kind is Kind.ANGLE:
        return h * tw / 1.5, b * tf / 1.5
    along_z = shape.iy * tw * (2 if kind is Kind.BOX else 1) / _first_moment(shape, 1)
    if kind in (Kind.BOX, Kind.CHANNEL):
        return along_z, shape.iz * 2 * tf / _first_moment(shape, 0)
    return along_z, 8 * shape.iz / max(b, sizes.get("b_bottom", 0.0)) ** 2


def _first_moment(shape: Shape, along: int) -> float:
    """S: the first moment about the centroid of the part on its positive side, along y (0) or z (1)."""
    edges = shape.edges - shape.centroid
    u, v = edges[..., along], edges[..., 1 - along]
    # Green's theorem on max(u, 0)²/2, integrated exactly along each edge.
    start, stop = u.clip(min=0).T
    run = u[:, 1] - u[:, 0]
    share = np.divide(stop - start, run, out=np.ones_like(run), where=run != 0)
    return abs(float(share * (v[:, 1] - v[:, 0]) @ (start**2 + start * stop + stop**2))) / 6
