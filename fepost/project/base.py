"""What all tables of the project file share."""

from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from fepost.errors import unknown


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
        if isinstance(data, dict):
            known = [field.alias or name for name, field in cls.__pydantic_fields__.items()]
            for key in data:
                if key not in known:
                    raise ValueError(unknown("key", str(key), known))
        return data


def as_list(value: Any) -> Any:
    """A list of one where the brackets were left out."""
    return value if isinstance(value, list | tuple) else [value]
