"""The `[[forces]]` tables: where the forces are, and what their file does not say."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
)

from fepost.errors import unknown
from fepost.project.base import Keys, Label, as_list
from fepost.project.groups import Elements
from fepost.tables import conversion, name_key


def _frame(value: Any) -> Any:
    if not (hasattr(value, "columns") and hasattr(value, "iloc")):
        raise ValueError("must be a pandas DataFrame; in a project file, give file")
    return value


def _sign(value: int) -> int:
    if value not in (1, -1):
        raise ValueError(f"a sign is 1 or -1, not {value}")
    return value


Position = Annotated[int, Field(strict=True, ge=1, le=16_384)]
Sign = Annotated[int, Field(strict=True), AfterValidator(_sign)]


class ForcesKeys(Keys):
    """One file of forces.

    Attributes:
        file: Its path.
        table: A DataFrame laid out as our own table, in place of a file.
        program: The reader, where the content does not tell.
        sheet: The only sheet to read.
        kind: The only kind of element to read.
        force_unit: For columns that print no unit.
        length_unit: Likewise.
        case: The name of the one case in a table that has no column of cases.
        rename: New names for cases.
        case_prefix: Put before every case, to keep apart files that number their cases alike.
        columns: For any other layout: the heading, or the position from 1, of each of our columns.
        fill_down: With `columns`: an empty element or case repeats the one above.
        units: The unit of single forces, where the file prints none that can be read.
        signs: -1 for each force to reverse, after the reader's own conversion.
        zero: Forces that the file lacks because they are zero, as in a plane frame.
        elements: For an OpenSees recorder's plain output: its elements, in order.
    """

    file: Annotated[Label, BeforeValidator(lambda value: str(value) if isinstance(value, Path) else value)] | None = (
        None
    )
    table: Annotated[Any, AfterValidator(_frame), Field(exclude=True, repr=False)] = None
    program: Label | None = None
    sheet: Label | None = None
    kind: Literal["bars", "shells"] | None = None
    force_unit: Label | None = None
    length_unit: Label | None = None
    case: Label | None = None
    rename: dict[Label, Label] = Field(default_factory=dict)
    case_prefix: str = ""
    columns: dict[str, Position | Annotated[str, Field(min_length=1)]] = Field(default_factory=dict)
    fill_down: Annotated[bool, Field(strict=True)] = False
    units: dict[str, Label] = Field(default_factory=dict)
    signs: dict[str, Sign] = Field(default_factory=dict)
    zero: Annotated[list[str], BeforeValidator(as_list)] = Field(default_factory=list)
    elements: Elements | None = None

    @field_validator("force_unit", "length_unit")
    @classmethod
    def _a_unit(cls, unit: str | None, info: ValidationInfo) -> str | None:
        if unit is not None:
            conversion(unit, "kN" if info.field_name == "force_unit" else "m")
        return unit

    @field_validator("columns", "units", "signs")
    @classmethod
    def _by_our_names(cls, given: dict[str, Any], info: ValidationInfo) -> dict[str, Any]:
        return dict(zip(_our_names(given, labels=info.field_name == "columns"), given.values(), strict=True))

    @field_validator("zero")
    @classmethod
    def _of_our_names(cls, given: list[str]) -> list[str]:
        return _our_names(given, labels=False)

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.file is None and self.table is None:
            raise ValueError('the key "file" is missing')
        if self.file is not None and self.table is not None:
            raise ValueError("give file or table, not both")
        if self.columns and name_key(self.program or "fepost") != "fepost":
            raise ValueError(f'columns describes the layout in place of program = "{self.program}": give one of them')
        return self


def _our_names(names: Iterable[str], labels: bool) -> list[str]:
    from fepost.forces import FORCES, LABELS

    known = {name_key(name): name for name in (*(LABELS if labels else ()), *FORCES["bar"], *FORCES["shell"])}
    for name in names:
        if name_key(name) not in known:
            raise ValueError(unknown("column" if labels else "force", name, known.values()))
    return [known[name_key(name)] for name in names]
