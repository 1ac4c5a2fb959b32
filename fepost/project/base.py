"""What all tables of the project file share."""

from collections.abc import Collection
from functools import cache
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from fepost.errors import unknown
from fepost.tables import fold


def _label(value: Any) -> Any:
    return str(value) if isinstance(value, int) and not isinstance(value, bool) else value


# Strict, so that `true` or "1,5" is never taken for a number.
Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Positive = Annotated[Number, Field(gt=0)]
NotNegative = Annotated[Number, Field(ge=0)]
Count = Annotated[int, Field(strict=True, ge=0)]
Label = Annotated[str, BeforeValidator(_label), Field(min_length=1)]


class Keys(BaseModel):
    """A table of the project file. A validator raises ValueError with the cause, and the loader adds file and place."""

    model_config = ConfigDict(extra="forbid", frozen=True, arbitrary_types_allowed=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        """Keys and fixed choices are taken in any letter case and either alphabet."""
        if not isinstance(data, dict):
            return data
        known, spelt = _choices_by_key(cls), {}
        for typed, value in data.items():
            key = matching(str(typed), known)
            if key is None:
                raise ValueError(unknown("key", str(typed), known))
            if key in spelt:
                raise ValueError(f'"{key}" is given twice')
            spelt[key] = matching(value, known[key]) or value if known[key] and isinstance(value, str) else value
        return spelt


def matching(name: str, known: Collection[str]) -> str | None:
    """`name` itself if it is known, or else the only known name that reads the same."""
    if name in known:
        return name
    alike = [choice for choice in known if fold(choice) == fold(name)]
    return alike[0] if len(alike) == 1 else None


def as_list(value: Any) -> Any:
    """A list of one where the brackets were left out."""
    return value if isinstance(value, list | tuple) else [value]


@cache
def _choices_by_key(table: type[Keys]) -> dict[str, tuple[str, ...]]:
    """The table's keys, each with the words that it takes if it takes only fixed ones."""
    return {field.alias or name: _choices(field.annotation) for name, field in table.__pydantic_fields__.items()}


def _choices(annotation: Any) -> tuple[str, ...]:
    if get_origin(annotation) is Literal:
        return tuple(choice for choice in get_args(annotation) if isinstance(choice, str))
    return tuple(choice for form in get_args(annotation) if get_origin(form) is Literal for choice in _choices(form))
