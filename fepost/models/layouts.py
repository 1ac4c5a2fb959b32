"""Sections from LIRA's areas of reinforcement, any number at once.

`areas` has the columns of `reinforcement.AREAS` and one row, named for its element, for each section. Bars of unknown
diameter take the least strength of their class.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from fepost.models.reinforcement import CORNERS, FACES, TRANSVERSE, columns
from fepost.project.concrete import AreaKeys
from fepost.record import Record
from sections.arrays import Floats
from sections.concrete.layout import Layer, Stirrups
from sections.concrete.section import ConcreteSection, SectionSeries
from sections.concrete.shell import ShellSection, ShellSeries
from sections.norms import Unverified
from sections.shapes import Shape

_MM2 = 100.0  # in a cm²
_MOST_STEEL = 0.1
_MOST_TRANSVERSE_STEEL = 0.05

# A series scales bars of some one size to each area.
_ANY_SIZE = {"diameter": 10.0, "spacing": 100.0}

_SOURCE = "LIRA-SAPR's help on reinforcement results"
_LEFT = Unverified("The side of AU1, AU3 and AS3", "−y", _SOURCE, "left")
_STIRRUPS = Unverified("ASW1 and ASW2 of a bar", "the legs along z and along y, cm²/m", _SOURCE, "stirrups")
_Y_LAYERS = Unverified("AS3 and AS4 of a plate", "along y, bottom and top", _SOURCE, "layers")
_LINKS = Unverified("ASW1 and ASW2 of a plate", "the greater is the links' area, cm²/m²", _SOURCE, "links")


def bar_series(plain: ConcreteSection, keys: AreaKeys, areas: pd.DataFrame, record: Record) -> SectionSeries:
    """`plain` with a bar in each corner and two between the corners of each face. Its own stirrups replace ASW."""
    places = _bar_places(plain.shape, *_axis_distances(keys, "bottom", "top", "sides"))
    if keys.left == "+y":
        places[:, 0] *= -1
    steel = _MM2 * np.hstack([columns(areas, CORNERS), np.repeat(columns(areas, FACES) / 2, 2, axis=1)])
    _require_plausible(steel.sum(axis=1) / plain.shape.area, _MOST_STEEL, areas, "bars", "cm²")
    bars = np.empty((*steel.shape, 3))
    bars[..., :2], bars[..., 2] = places, np.sqrt(4 / np.pi * steel)
    if keys.left is None and (columns(areas, ["AU1", "AU3", "AS3"]) != columns(areas, ["AU2", "AU4", "AS4"])).any():
        record.rely_on([_LEFT])
    stirrups = plain.stirrups
    if stirrups:
        stirrup_areas = np.tile([stirrups.asw_y, stirrups.asw_z], (len(areas), 1))
    else:
        stirrup_areas = columns(areas, ["ASW2", "ASW1"]) * _MM2 / 1000
        ratios = stirrup_areas / [plain.shape.depth, plain.shape.width]
        _require_plausible(ratios.max(axis=1), _MOST_TRANSVERSE_STEEL, areas, "stirrups", "cm²/m")
        if stirrup_areas.any():
            legs = keys.legs or 2
            stirrups = Stirrups(**_ANY_SIZE, legs_y=legs, legs_z=legs)
            record.rely_on([_STIRRUPS])
            record.assume(f"In torsion, ASW1 and ASW2 are closed stirrups of {legs} legs each way (key: legs).")
    section = ConcreteSection(plain.shape, [], plain.concrete, replace(plain.rebar, stronger=None), stirrups)
    return SectionSeries(section, bars, stirrup_areas)


def shell_series(plain: ShellSection, keys: AreaKeys, areas: pd.DataFrame, record: Record) -> ShellSeries:
    """`plain` with AS1 and AS2 along x, and AS3 and AS4 along y, bottom then top. Its own links replace ASW."""
    distances = _axis_distances(keys, *FACES)
    if max(distances) > plain.t / 2:
        raise ValueError(f"axis_distance = {max(distances):g} is more than half the thickness t = {plain.t:g}")
    layers = [
        Layer("x" if index < 2 else "y", (plain.t / 2 - distance) * (1 if index % 2 else -1), **_ANY_SIZE)
        for index, distance in enumerate(distances)
    ]
    steel = _MM2 * columns(areas, FACES)
    _require_plausible(steel.sum(axis=1) / (1000 * plain.t), _MOST_STEEL, areas, "layers", "cm²/m")
    if (steel[:, 2] != steel[:, 3]).any():
        record.rely_on([_Y_LAYERS])
    if plain.links:
        link_areas = np.full(len(areas), plain.links.ratio)
    else:
        link_areas = columns(areas, TRANSVERSE).max(axis=1) * _MM2 / 1000**2
        _require_plausible(link_areas, _MOST_TRANSVERSE_STEEL, areas, "links", "cm²/m²")
        if link_areas.any():
            record.rely_on([_LINKS])
    return ShellSeries(replace(plain, layers=layers, rebar=replace(plain.rebar, stronger=None)), steel, link_areas)


def _axis_distances(keys: AreaKeys, *names: str) -> tuple[float, ...]:
    if len(keys.axis_distance) not in (1, len(names)):
        raise ValueError(f"axis_distance = {list(keys.axis_distance)} must be one number or [{', '.join(names)}]")
    return keys.axis_distance * (len(names) // len(keys.axis_distance))


def _bar_places(shape: Shape, bottom: float, top: float, sides: float) -> Floats:
    """(12, 2): AU1 to AU4, then the third points of AS1 to AS4. In a tee or an I they all lie over the web."""
    if shape.kind not in ("rectangle", "box", "tee", "i"):
        raise ValueError(f"LIRA's areas fit a rectangle, a box, a tee or an I; list the bars of {shape}")
    reach = shape.sizes["tw" if shape.kind in ("tee", "i") else "b"] / 2 - sides
    low, high = bottom - shape.depth / 2, shape.depth / 2 - top
    corners = np.array([(-reach, low), (reach, low), (-reach, high), (reach, high)])
    thirds = [np.linspace(corners[start], corners[end], 4)[1:3] for start, end in ((0, 1), (2, 3), (0, 2), (1, 3))]
    places = np.vstack([corners, *thirds])
    if reach <= 0 or low >= high or (shape.clearance(places) <= 0).any():
        raise ValueError(f"axis_distance = {[bottom, top, sides]} leaves no place for the bars in {shape}")
    return places


def _require_plausible(ratios: Floats, greatest: float, areas: pd.DataFrame, what: str, unit: str) -> None:
    """Areas typed in mm² would make any element pass."""
    if (ratios > greatest).any():
        row = int(ratios.argmax())
        given = ", ".join(f"{name} = {area:g}" for name, area in areas.iloc[row].items() if area)
        whose = f' of element "{areas.index[row]}"' if areas.index[row] else ""
        raise ValueError(
            f"the {what}{whose} would be {ratios[row]:.1%} of the concrete, over the limit of {greatest:.0%}; "
            f"areas are in {unit} ({given})"
        )
