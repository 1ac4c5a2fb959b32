"""The keys of `[sections.NAME]` that give its outline, for concrete and steel alike. Sizes are in mm."""

from collections.abc import Callable
from functools import lru_cache
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, field_validator, model_validator

from fepost.errors import unknown
from fepost.project.base import Keys, Number, Positive
from sections import shapes

_WALLS = ("h", "b", "tw", "tf")

# Each shape's maker, the sizes that it needs, and those that it may have.
_SHAPES: dict[str, tuple[Callable[..., shapes.Shape], tuple[str, ...], tuple[str, ...]]] = {
    "rectangle": (shapes.rectangle, ("b", "h"), ()),
    "tee": (shapes.tee, _WALLS, ("flange",)),
    "i": (shapes.i_section, _WALLS, ("b_bottom", "tf_bottom")),
    "cross": (shapes.cross, _WALLS, ()),
    "box": (shapes.box, _WALLS, ()),
    "channel": (shapes.channel, _WALLS, ()),
    "angle": (shapes.angle, _WALLS, ()),
    "circle": (shapes.circle, ("d",), ()),
    "ring": (shapes.ring, ("d", "t"), ()),
    "pipe": (shapes.ring, ("d", "t"), ()),
    "polygon": (shapes.polygon, ("outline",), ("holes",)),
}
_SMALLEST, _LARGEST = 10.0, 200_000.0


def _in_millimetres(size: float) -> float:
    if not _SMALLEST <= size <= _LARGEST:
        raise ValueError(f"{size:g} cannot be the size of a section in mm")
    return size


def exactly(*names: str) -> AfterValidator:
    """For a list with one number for each of `names`."""

    def check(values: tuple[float, ...]) -> tuple[float, ...]:
        if len(values) != len(names):
            raise ValueError(f"[{', '.join(f'{value:g}' for value in values)}] must be [{', '.join(names)}]")
        return values

    return AfterValidator(check)


Size = Annotated[Positive, AfterValidator(_in_millimetres)]
Loop = tuple[Annotated[tuple[Number, ...], exactly("y", "z")], ...]


class ShapeKeys(Keys):
    """`shape` and its sizes. `t` may stand for both `tw` and `tf`."""

    shape: str | None = None
    b: Size | None = None
    h: Size | None = None
    d: Size | None = None
    t: Positive | None = None
    tw: Positive | None = None
    tf: Positive | None = None
    b_bottom: Size | None = None
    tf_bottom: Positive | None = None
    flange: Literal["top", "bottom"] | None = None
    outline: Loop | None = None
    holes: tuple[Loop, ...] | None = None

    @field_validator("shape")
    @classmethod
    def _known_shape(cls, name: str | None) -> str | None:
        if name is not None and name.strip().lower() not in _SHAPES:
            raise ValueError(unknown("shape", name, [*_SHAPES, "shell"]))
        return name and name.strip().lower()

    @model_validator(mode="after")
    def _sizes_fit(self) -> Self:
        if self.shape is not None or self._sizes():
            self.build_shape()
        return self

    def build_shape(self) -> shapes.Shape:
        """The outline. Sections of the same sizes share one."""
        if self.shape is None:
            raise ValueError(f"shape is missing; it is one of {', '.join(_SHAPES)} or shell")
        return _shape(self.shape, self._sizes())

    def _sizes(self) -> tuple[tuple[str, Any], ...]:
        return tuple((key, size) for key in _SIZE_KEYS if (size := getattr(self, key)) is not None)


_SIZE_KEYS = [key for key in ShapeKeys.__annotations__ if key != "shape"]


@lru_cache(maxsize=4096)
def _shape(name: str, given: tuple[tuple[str, Any], ...]) -> shapes.Shape:
    make, needed, optional = _SHAPES[name]
    sizes = dict(given)
    if needed == _WALLS and "t" in sizes and not sizes.keys() & {"tw", "tf"}:
        sizes["tw"] = sizes["tf"] = sizes.pop("t")
    takes = f'shape "{name}" takes {", ".join(needed + optional)}'
    if spare := [key for key in sizes if key not in needed + optional]:
        raise ValueError(f"{takes}, and not {', '.join(spare)}")
    if missing := [key for key in needed if key not in sizes]:
        raise ValueError(f"{', '.join(missing)} {'is' if len(missing) == 1 else 'are'} missing: {takes}")
    shape = make(**sizes)
    if name == "polygon":
        _in_millimetres(max(shape.width, shape.depth))
    return shape
