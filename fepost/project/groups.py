"""The `[[groups]]` tables: elements that share a section and settings."""

import re
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, PlainSerializer, PlainValidator, field_validator

from fepost.project.base import Label, NotNegative, Number, Positive, as_list
from fepost.project.steel import SteelGroupKeys
from fepost.tables import fold

MOST_ELEMENTS = 10_000_000

_DASH = re.compile(r"\s*[-‐-―−]\s*")
_NUMBER = r"(0|[1-9][0-9]{0,17})"
_RANGE = re.compile(rf"{_NUMBER}(?:-{_NUMBER})?")


@dataclass(frozen=True)
class Selection:
    """The elements that a group names: all of its kind, or `ranges` of numbers (ends included) and `labels`."""

    everything: bool = False
    ranges: tuple[tuple[int, int], ...] = ()
    labels: tuple[str, ...] = ()

    def typed(self) -> str | list[str]:
        """As the project file would give it."""
        if self.labels and not self.ranges:
            return list(self.labels)
        return ", ".join([*(f"{first}-{last}" for first, last in self.ranges), *self.labels]) or "all"


def _selection(value: Any) -> Selection:
    if isinstance(value, Selection):
        return value
    if isinstance(value, str):
        selection = Selection(everything=True) if value.strip().casefold() == "all" else _parse(value)
    else:
        labels = value.tolist() if hasattr(value, "tolist") else value
        labels = list(labels) if isinstance(labels, list | tuple | range) else [labels]
        for label in labels:
            if isinstance(label, bool) or not isinstance(label, str | int | np.integer) or not str(label).strip():
                raise ValueError(f'{label!r} is no label; write "1-36, 40", a list of labels, or "all"')
        selection = Selection(labels=tuple(str(label).strip() for label in labels))
    if selection == Selection():
        raise ValueError("no element is named")
    return selection


def _parse(text: str) -> Selection:
    ranges, labels = [], []
    for part in re.split("[,;]", _DASH.sub("-", text)):
        matches = [_RANGE.fullmatch(word) for word in part.split()]
        if all(matches):
            ranges += [(int(match[1]), int(match[2] or match[1])) for match in matches if match]
        elif len(matches) == 1 and "-" not in part:
            labels.append(part.strip())
        else:
            raise ValueError(
                f'"{part.strip()}" is no number or range; other labels go in a list, such as ["B-1", "B-2"]'
            )
    for first, last in ranges:
        if last < first:
            raise ValueError(f'the range "{first}-{last}" runs backwards')
        if last - first >= MOST_ELEMENTS:
            raise ValueError(
                f'the range "{first}-{last}" holds more than {MOST_ELEMENTS:,} elements; "all" takes every one'
            )
    return Selection(ranges=tuple(ranges), labels=tuple(labels))


Elements = Annotated[Selection, PlainValidator(_selection), PlainSerializer(Selection.typed)]
Ductility = Annotated[Number, Field(gt=0, le=10)]
CheckName = Annotated[str, AfterValidator(fold)]


class Group(SteelGroupKeys):
    """`length_y` and `length_z` are effective lengths in m, for buckling about that axis."""

    name: Label
    elements: Elements
    section: Label
    f_mu: Ductility | dict[CheckName, Ductility] = 1.0
    checks: Annotated[list[CheckName], BeforeValidator(as_list), Field(min_length=1)] | None = None
    beta_r: NotNegative | None = None
    beta_u: NotNegative | None = None
    length_y: Positive | None = None
    length_z: Positive | None = None
    members: Annotated[list[Elements], BeforeValidator(as_list)] | None = None
    phi_ef: Annotated[NotNegative, Field(le=10)] | None = None
    torsion: Literal["equilibrium", "compatibility"] = "equilibrium"

    @field_validator("length_y", "length_z")
    @classmethod
    def _in_metres(cls, value: float | None) -> float | None:
        if value is not None and value > 300:
            raise ValueError(f"{value:g} is too long for an effective length in m")
        return value

    @property
    def place(self) -> str:
        """Where it stands in the project file, for an error message."""
        return f'[[groups]] "{self.name}"'

    def ductility(self, check: str, ductile: bool) -> float:
        """Fμ for a check. One number reaches only the ductile checks."""
        if isinstance(self.f_mu, dict):
            return self.f_mu.get(check, 1.0)
        return self.f_mu if ductile else 1.0
