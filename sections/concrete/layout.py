"""Where the reinforcement lies: bars and stirrups of a member, layers and links of a shell. Sizes are in mm."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from sections.arrays import Floats
from sections.errors import SectionError
from sections.shapes import ROUND, Shape
from sections.values import read_only, require_positive, rows_of

MOST_BARS = 2000

Row = tuple[int, float]
"""So many bars of one diameter."""
_NO_BARS: Row = (0, 0.0)

# A bar may touch a face, and coordinates are typed rounded.
_FITS = 0.999


def bar_area(diameter: float) -> float:
    """Area of one round bar, mm²."""
    return math.pi * diameter**2 / 4


@dataclass(frozen=True)
class Stirrups:
    """Closed stirrups at right angles to the member. `legs_z` counts the legs that run along z and so carry Qz."""

    diameter: float
    spacing: float
    legs_y: float = 2
    legs_z: float = 2

    def __post_init__(self) -> None:
        _require_spaced(self.diameter, spacing=self.spacing)
        for name, legs in (("legs_y", self.legs_y), ("legs_z", self.legs_z)):
            if not 0 <= legs < math.inf:
                raise SectionError(f"{name} = {legs!r} must be a number of legs")

    @property
    def leg(self) -> float:
        """Asw/s of one leg, mm²/mm."""
        return bar_area(self.diameter) / self.spacing

    @property
    def asw_y(self) -> float:
        """Asw/s of the legs that carry Qy, mm²/mm."""
        return self.legs_y * self.leg

    @property
    def asw_z(self) -> float:
        """Asw/s of the legs that carry Qz, mm²/mm."""
        return self.legs_z * self.leg


@dataclass(frozen=True)
class Layer:
    """Parallel bars of a shell that run along `direction`, with their axes at `z` above the mid-plane."""

    direction: Literal["x", "y"]
    z: float
    diameter: float
    spacing: float

    def __post_init__(self) -> None:
        if self.direction not in ("x", "y"):
            raise SectionError(f'direction = "{self.direction}" must be "x" or "y"')
        _require_spaced(self.diameter, spacing=self.spacing)

    @property
    def area(self) -> float:
        """Steel in one metre of width, mm²/m."""
        return 1000 * bar_area(self.diameter) / self.spacing


@dataclass(frozen=True)
class Links:
    """Shear links through a shell's thickness: one leg at each point of a grid `spacing_x` by `spacing_y`."""

    diameter: float
    spacing_x: float
    spacing_y: float

    def __post_init__(self) -> None:
        _require_spaced(self.diameter, spacing_x=self.spacing_x, spacing_y=self.spacing_y)

    @property
    def ratio(self) -> float:
        """ρw, the steel's share of the shell's plan area."""
        return bar_area(self.diameter) / (self.spacing_x * self.spacing_y)


def check_bars(shape: Shape, bars: ArrayLike) -> Floats:
    """`bars` as a locked (n, 3) array of y, z and diameter, once each is found to lie in the concrete, on its own."""
    rows = rows_of(bars, "bars", ("y", "z", "diameter"))
    if len(rows) > MOST_BARS:
        raise SectionError(f"{len(rows)} bars are more than the limit of {MOST_BARS}")
    if len(rows) == 0:
        return read_only(rows)
    radius = rows[:, 2] / 2
    if radius.min() <= 0:
        raise SectionError(f"{_bar(rows, radius.argmin())} needs a diameter above zero")
    room = shape.clearance(rows[:, :2]) - _FITS * radius
    if room.min() < 0:
        worst = room.argmin()
        how = "is outside" if room[worst] < -radius[worst] else "sticks out of"
        origin = "in the outline's coordinates" if shape.kind == "polygon" else "from the centre of the bounding box"
        raise SectionError(f"{_bar(rows, worst)} {how} the concrete of {shape}; y and z are in mm, {origin}")
    # A listed bar may stand for a bundle, and so overlap its neighbour; but it must not be counted twice.
    _require_apart(rows, radius, "lie in the same place")
    return read_only(rows)


def check_layers(t: float, layers: Iterable[Layer]) -> tuple[Layer, ...]:
    """`layers`, once each is found to lie within a shell `t` thick."""
    require_positive(t=t)
    layers = tuple(layers)
    for number, layer in enumerate(layers, 1):
        if not t / 2 - abs(layer.z) >= _FITS * layer.diameter / 2:
            raise SectionError(
                f"layer {number}, with z = {layer.z:g} and diameter = {layer.diameter:g}, is outside the thickness "
                f"t = {t:g}; z is in mm from the mid-plane"
            )
    return layers


def bars_along_faces(
    shape: Shape, cover: float, bottom: Row = _NO_BARS, top: Row = _NO_BARS, sides: Row = _NO_BARS
) -> Floats:
    """Evenly spaced bars, with `cover` of concrete between each face and the surface of its bars.

    `bottom` and `top` include the corner bars. `sides` is the number on each side between those rows: in the web of a
    tee or an I, and along the ends of a cross's level arm.
    """
    require_positive(cover=cover)
    if shape.kind not in ("rectangle", "tee", "i", "box", "cross"):
        raise SectionError(f"bars cannot be laid along the faces of {shape}")
    y, z = shape.gauge_points.T
    bars = []
    levels = []
    for (count, diameter), face in ((bottom, z.min()), (top, z.max())):
        inset = cover + diameter / 2
        levels.append(face - math.copysign(inset, face))
        bars += [(at, levels[-1], diameter) for at in _spread(y[z == face].max() - inset, count)]
    count, diameter = sides
    inset = cover + diameter / 2
    if shape.kind == "cross":
        heights = _spread(shape.sizes["tf"] / 2 - inset, count)
    else:
        heights = np.linspace(levels[0], levels[1], count + 2)[1:-1]
    reach = shape.sizes["tw" if shape.kind in ("tee", "i") else "b"] / 2 - inset
    bars += [(side, at, diameter) for at in heights for side in _spread(reach, 2)]
    return _laid_out(shape, bars)


def bars_round_circle(shape: Shape, cover: float, count: int, diameter: float) -> Floats:
    """Evenly spaced bars in a circle or a ring, the first on the +y axis, with `cover` to their surface."""
    require_positive(cover=cover, count=count, diameter=diameter)
    if shape.kind not in ROUND:
        raise SectionError(f"bars cannot be laid round {shape}")
    radius = shape.sizes["d"] / 2 - cover - diameter / 2
    _require_room(radius)
    angles = 2 * np.pi * np.arange(count) / count
    places = (radius * np.column_stack([np.cos(angles), np.sin(angles)])).round(9) + 0.0
    return _laid_out(shape, np.column_stack([places, np.full(count, diameter)]))


def _laid_out(shape: Shape, bars: ArrayLike) -> Floats:
    rows = check_bars(shape, bars)
    _require_apart(rows, _FITS * (rows[:, None, 2] + rows[:, 2]) / 2, "overlap: so many bars do not fit")
    return rows


def _require_apart(rows: Floats, least_distance: Floats, fault: str) -> None:
    centres = rows[:, 0] + 1j * rows[:, 1]
    close = np.abs(centres[:, None] - centres) < least_distance
    if np.count_nonzero(close) > len(rows):
        np.fill_diagonal(close, False)
        first, second = sorted(np.argwhere(close)[0])
        raise SectionError(f"{_bar(rows, first)} and {_bar(rows, second)} {fault}")


def _spread(reach: float, count: int) -> Floats:
    """`count` even places from −`reach` to `reach`; a single one is in the middle."""
    if count < 2:
        return np.zeros(count)
    _require_room(reach)
    return np.linspace(-reach, reach, count)


def _require_room(reach: float) -> None:
    if reach <= 0:
        raise SectionError("the cover leaves no room for the bars")


def _require_spaced(diameter: float, **spacings: float) -> None:
    require_positive(diameter=diameter, **spacings)
    for name, spacing in spacings.items():
        if spacing < diameter:
            raise SectionError(f"{name} = {spacing:g} is less than the diameter, {diameter:g}; both are in mm")


def _bar(rows: Floats, index: int | np.intp) -> str:
    return f"bar {index + 1} [{', '.join(f'{value:.10g}' for value in rows[index])}]"
