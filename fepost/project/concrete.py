"""The `[concrete.NAME]` and `[rebar.NAME]` tables, and the `[sections.NAME]` of RC bars and shells."""

from collections.abc import Callable
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, model_validator

from fepost.project.base import Count, Keys, Label, NotNegative, Number, Positive, as_list, matching
from fepost.project.shapes import ShapeKeys, Size, exactly
from sections.arrays import Floats
from sections.concrete.classes import concrete_class, rebar_class
from sections.concrete.layout import MOST_BARS, Layer, Links, Stirrups, bars_along_faces, bars_round_circle
from sections.concrete.materials import Concrete, Rebar
from sections.shapes import ROUND, Shape

Material = TypeVar("Material", Concrete, Rebar)


def _between(least: float, greatest: float, what: str) -> AfterValidator:
    """Catches a value typed in another unit."""

    def check(value: float) -> float:
        if not least <= value <= greatest:
            raise ValueError(f"{value:g} cannot be {what}, which lies between {least:g} and {greatest:g}")
        return value

    return AfterValidator(check)


ConcreteStrength = Annotated[Number, _between(1, 120, "a concrete's strength in MPa")]
SteelStrength = Annotated[Number, _between(50, 1600, "a rebar's strength in MPa")]
Diameter = Annotated[Number, _between(3, 200, "a bar's diameter in mm")]
Spacing = Annotated[Number, _between(25, 5000, "a spacing in mm")]
Cover = Annotated[Number, _between(8, 1000, "a distance from the face in mm")]
BarCount = Annotated[Count, Field(le=MOST_BARS)]


class MaterialKeys(Keys):
    """A class, values, or a class with some of its values replaced."""

    class_: str | None = Field(None, alias="class")

    def _material(self, by_class: Callable[..., Material], by_values: type[Material], *needed: str) -> Material:
        given = self.model_dump(exclude_none=True, exclude={"class_"})
        if self.class_ is not None:
            return by_class(self.class_, **given)
        if missing := [key for key in needed if key not in given]:
            raise ValueError(f"give a class, or all of {', '.join(needed)}; missing: {', '.join(missing)}")
        return by_values(**given)


class ConcreteKeys(MaterialKeys):
    """`[concrete.NAME]`. The keys are the fields of `sections.Concrete`."""

    fc: ConcreteStrength | None = None
    eps_c: Positive | None = None
    eps_cu: Positive | None = None
    diagram: Literal["parabola-rectangle", "polynomial", "bilinear"] | None = None
    coefficients: tuple[Number, ...] | None = None
    fck: ConcreteStrength | None = None
    gamma_c: Annotated[Number, _between(1, 3, "a partial factor")] | None = None
    fctd: Annotated[Number, _between(0.05, 6, "a concrete's tensile strength in MPa")] | None = None

    @model_validator(mode="after")
    def _can_exist(self) -> Self:
        self.build()
        return self

    def build(self) -> Concrete:
        return self._material(concrete_class, Concrete, "fc", "eps_c", "eps_cu")


class RebarKeys(MaterialKeys):
    """`[rebar.NAME]`. The keys are the fields of `sections.Rebar`."""

    fy: SteelStrength | None = None
    es: Annotated[Number, _between(30_000, 300_000, "a rebar's modulus in MPa")] | None = None
    eps_su: Positive | None = None
    fyw: SteelStrength | None = None
    fyc: SteelStrength | None = None

    @model_validator(mode="after")
    def _can_exist(self) -> Self:
        self.build()
        return self

    def build(self) -> Rebar:
        return self._material(rebar_class, Rebar, "fy", "es", "eps_su")


class ConcreteTables(Keys):
    """The top-level tables of reinforced concrete."""

    concrete: dict[str, ConcreteKeys] = Field(default_factory=dict)
    rebar: dict[str, RebarKeys] = Field(default_factory=dict)


class RowKeys(Keys):
    """The bars along one face. A plain number stands for `count`."""

    count: BarCount
    diameter: Diameter | None = None


def _row(value: Any) -> Any:
    return value if isinstance(value, dict | RowKeys) else {"count": value}


Row = Annotated[RowKeys, BeforeValidator(_row)]


class BarLayoutKeys(Keys):
    """`bars` as a table: so many along each face, or `count` round a circle, with `cover` to their surface."""

    cover: Cover
    diameter: Diameter | None = None
    bottom: Row | None = None
    top: Row | None = None
    sides: Row | None = None
    count: BarCount | None = None

    def build(self, shape: Shape) -> Floats:
        rows = {face: row for face in ("bottom", "top", "sides") if (row := getattr(self, face)) is not None}
        if shape.kind in ROUND:
            if rows or self.count is None or self.diameter is None:
                raise ValueError(f"the bars of a {shape.kind} take count, diameter and cover")
            return bars_round_circle(shape, self.cover, self.count, self.diameter)
        if self.count is not None or not rows:
            raise ValueError(f"the bars of {shape} are counted along its faces: bottom, top and sides")
        faces = {}
        for face, row in rows.items():
            if (diameter := row.diameter or self.diameter) is None:
                raise ValueError(f"the {face} bars have no diameter")
            faces[face] = (row.count, diameter)
        return bars_along_faces(shape, self.cover, **faces)


class StirrupKeys(Keys):
    """`rebar` names their steel, where it is not that of the main bars."""

    diameter: Diameter
    spacing: Spacing
    legs_y: BarCount = 2
    legs_z: BarCount = 2
    rebar: Label | None = None

    def build(self) -> Stirrups:
        return Stirrups(self.diameter, self.spacing, self.legs_y, self.legs_z)


class LayerKeys(Keys):
    direction: Literal["x", "y"]
    z: Number
    diameter: Diameter
    spacing: Spacing

    def build(self) -> Layer:
        return Layer(self.direction, self.z, self.diameter, self.spacing)


class LinkKeys(Keys):
    """A square grid of `spacing`, or one of `spacing_x` by `spacing_y`."""

    diameter: Diameter
    spacing: Spacing | None = None
    spacing_x: Spacing | None = None
    spacing_y: Spacing | None = None
    rebar: Label | None = None

    def build(self) -> Links:
        if self.spacing and not (self.spacing_x or self.spacing_y):
            return Links(self.diameter, self.spacing, self.spacing)
        if self.spacing_x and self.spacing_y and not self.spacing:
            return Links(self.diameter, self.spacing_x, self.spacing_y)
        raise ValueError("give spacing, or both spacing_x and spacing_y")


class AreaKeys(Keys):
    """`reinforcement`: LIRA's areas, or the `file` that gives them for each element.

    They are in cm² for a bar, and in cm²/m for its stirrups and for a shell. `axis_distance` runs from a face to the
    axis of its bars: one number, or [bottom, top, sides] for a bar and [AS1, AS2, AS3, AS4] for a shell.
    `left` is the side of AU1, AU3 and AS3. `legs` and `asw_rebar` describe the stirrups that ASW1 and ASW2 stand for.
    """

    axis_distance: Annotated[tuple[Cover, ...], BeforeValidator(as_list)]
    file: str | None = None
    sheet: Label | None = None
    left: Literal["-y", "+y"] | None = None
    legs: Annotated[BarCount, Field(ge=2)] | None = None
    asw_rebar: Label | None = None
    AU1: NotNegative | None = None
    AU2: NotNegative | None = None
    AU3: NotNegative | None = None
    AU4: NotNegative | None = None
    AS1: NotNegative | None = None
    AS2: NotNegative | None = None
    AS3: NotNegative | None = None
    AS4: NotNegative | None = None
    ASW1: NotNegative | None = None
    ASW2: NotNegative | None = None

    @model_validator(mode="before")
    @classmethod
    def _plain_asw(cls, data: Any) -> Any:
        if isinstance(data, dict) and not matching("ASW1", data):
            return {"ASW1" if matching(key, ["ASW"]) else key: value for key, value in data.items()}
        return data

    @model_validator(mode="after")
    def _areas_or_file(self) -> Self:
        if bool(self.areas) == (self.file is not None):
            raise ValueError("give either the areas (AU1 to AU4, AS1 to AS4, ASW1, ASW2) or a file of them")
        return self

    @property
    def areas(self) -> dict[str, float]:
        """The areas given here, by name."""
        return {name: area for name, area in self if name.isupper() and area is not None}


def _bar(bar: tuple[float, ...]) -> tuple[float, ...]:
    if bar[2] < 1:
        raise ValueError(f"{bar[2]:g} cannot be a bar's diameter in mm")
    return bar


Bar = Annotated[tuple[Number, ...], exactly("y", "z", "diameter"), AfterValidator(_bar)]
Bars = Annotated[
    Annotated[tuple[Bar, ...], Tag("<list>")] | Annotated[BarLayoutKeys, Tag("<table>")],
    Discriminator(lambda bars: "<table>" if isinstance(bars, dict | BarLayoutKeys) else "<list>"),
]


class ConcreteBarKeys(ShapeKeys):
    """`[sections.NAME]` of an RC bar."""

    concrete: Label
    rebar: Label
    bars: Bars | None = None
    stirrups: StirrupKeys | None = None
    reinforcement: AreaKeys | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        self.build_shape()
        _require_one("bars", self.bars, self.reinforcement)
        return self

    @property
    def transverse(self) -> StirrupKeys | None:
        return self.stirrups


class ShellKeys(Keys):
    """`[sections.NAME]` of an RC wall or slab."""

    shape: Literal["shell"]
    t: Size
    concrete: Label
    rebar: Label
    layers: tuple[LayerKeys, ...] | None = None
    links: LinkKeys | None = None
    reinforcement: AreaKeys | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        _require_one("layers", self.layers, self.reinforcement)
        return self

    @property
    def transverse(self) -> LinkKeys | None:
        return self.links


def _require_one(key: str, explicit: object, reinforcement: AreaKeys | None) -> None:
    if explicit is None and reinforcement is None:
        raise ValueError(f"{key} is missing: give {key}, or LIRA's areas as reinforcement")
    if explicit is not None and reinforcement is not None:
        raise ValueError(f"give {key} or reinforcement, not both")
