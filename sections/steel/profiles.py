"""Rolled profiles of GOST 8239, 26020, 8240 and 8509: their names, and their outlines with fillets."""

import math
import re
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache

import numpy as np

from sections import shapes
from sections.arrays import Floats
from sections.errors import SectionError
from sections.shapes import Shape
from sections.steel.names import folded, table

_ARC_STEPS = 24
_MAKERS = {
    "GOST 8239": shapes.i_section,
    "GOST 26020": shapes.i_section,
    "GOST 8240": shapes.channel,
    "GOST 8509": shapes.angle,
}
# What may stand before the number, and the standards that it leaves to choose from.
_PREFIXES = (
    (r"(?:двутавр|двотавр|i-?beam|[iіⅠ])", ("GOST 8239", "GOST 26020")),
    (r"(?:швеллер|швелер|channel|\[)", ("GOST 8240",)),
    (r"(?:уголок|кутник|кутик|angle|[l∟∠└])", ("GOST 8509",)),
)
_STANDARD = re.compile(r"[(,/]?\s*(?:gost|гост)\s*(\d+)(?:-\d+)?\s*\)?:?", re.IGNORECASE)


@dataclass(frozen=True)
class Profile:
    """A row of a catalogue, in mm. `tf` is taken at the middle of the outstand, whose inner face has `slope`."""

    name: str
    standard: str
    h: float
    b: float
    tw: float
    tf: float
    r: float
    r_toe: float
    slope: float

    @property
    def shape(self) -> Shape:
        return filleted(_MAKERS[self.standard](self.h, self.b, self.tw, self.tf), self.r, self.r_toe, self.slope)


@cache
def catalogue() -> dict[str, Profile]:
    """Every profile, by its folded name."""
    rows = table("profiles.csv")
    profiles = (Profile(row.pop("name"), row.pop("standard"), *map(float, row.values())) for row in rows)
    return {folded(profile.name): profile for profile in profiles}


def find_profile(name: str) -> Profile:
    """The profile that `name` means, such as `I24`, `30К2`, `35Sh1`, `20П` or `L100x8`, with or without its GOST."""
    text, standards = name, set(_MAKERS)
    if given := _STANDARD.search(text):
        text, standards = _STANDARD.sub("", text), standards & {f"GOST {given[1]}"}
    for prefix, meant in _PREFIXES:
        text, found = re.subn(rf"^\s*{prefix}", "", text, flags=re.IGNORECASE)
        standards &= set(meant) if found else standards
    key = folded(text.replace("№", "")).replace("Y", "U")
    key = re.sub(r"^(\d+)X\1X", r"\1X", key)
    if key.isdigit() and standards != {"GOST 8239"} and standards != {"GOST 8239", "GOST 26020"}:
        raise SectionError(
            f'profile = "{name}" is ambiguous: write "I{key}" for an I-beam, "{key}U" or "{key}P" for a channel'
        )
    for candidate in (key, f"I{key}", f"L{key}"):
        if (profile := catalogue().get(candidate)) and profile.standard in standards:
            return profile
    nearest = [catalogue()[near].name for near in get_close_matches(folded(name), catalogue(), n=3, cutoff=0.5)]
    hint = f"; the nearest are {', '.join(nearest)}" if nearest else ""
    raise SectionError(f'profile = "{name}" is not in {", ".join(sorted(standards or _MAKERS))}{hint}')


def filleted(plates: Shape, r: float, r_toe: float = 0.0, slope: float = 0.0) -> Shape:
    """An I, channel or angle with root radius `r`, toe radius `r_toe`, and inner flange faces that slope."""
    h, b, tw, tf = (plates.sizes[size] for size in ("h", "b", "tw", "tf"))
    outstand = (b - tw) / 2 if plates.kind == "i" else b - tw
    if r + r_toe >= min(outstand, h - tf if plates.kind == "angle" else h / 2 - tf):
        raise SectionError(f"r = {r:g} leaves no flat part of the web or the flange")
    root, rise = b / 2 - outstand, slope * outstand / 2
    # The bottom flange's tip and inner face, anticlockwise, as (y, z, radius).
    low = [(b / 2, -h / 2, 0.0), (b / 2, tf - rise - h / 2, r_toe), (root, tf + rise - h / 2, r)]
    right = low + [(y, -z, radius) for y, z, radius in reversed(low)]
    back = [(-b / 2, h / 2, 0.0), (-b / 2, -h / 2, 0.0)]
    corners = {
        "i": right + [(-y, z, radius) for y, z, radius in reversed(right)],
        "channel": right + back,
        "angle": [*low, (root, h / 2, r_toe), *back],
    }[plates.kind]
    points = np.array(corners)[:, :2]
    arcs = map(_arc, np.roll(points, 1, axis=0), points, np.roll(points, -1, axis=0), np.array(corners)[:, 2])
    return replace(plates, outline=np.concatenate(list(arcs)), sizes={**plates.sizes, "r": r})


def _arc(before: Floats, corner: Floats, after: Floats, radius: float) -> Floats:
    """The points that round off `corner`."""
    if radius == 0:
        return corner[None]
    back, ahead = (complex(*(end - corner)) for end in (before, after))
    back, ahead = back / abs(back), ahead / abs(ahead)
    half = abs(float(np.angle(ahead / back))) / 2
    centre = (back + ahead) / abs(back + ahead) * radius / math.sin(half)
    start, stop = (side * radius / math.tan(half) - centre for side in (back, ahead))
    arc = centre + start * np.exp(1j * np.linspace(0, np.angle(stop / start), _ARC_STEPS + 1))
    return corner + np.column_stack([arc.real, arc.imag])
