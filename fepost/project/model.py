"""The project: every table of the project file, validated."""

from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Discriminator, Field, PrivateAttr, Tag, ValidationError, field_validator

from fepost.errors import InputError, unknown
from fepost.items import SOURCES
from fepost.project.assessment import Assessment, ReportKeys
from fepost.project.base import Label, as_list, matching
from fepost.project.concrete import ConcreteBarKeys, ConcreteTables, ShellKeys
from fepost.project.faults import input_error
from fepost.project.forces import ForcesKeys
from fepost.project.ground import GroundTables
from fepost.project.groups import Group
from fepost.project.loads import Loads
from fepost.project.psa import PsaTables
from fepost.project.seismic import SeismicTables
from fepost.project.steel import SteelSectionKeys, SteelTables
from fepost.project.text import read_toml
from fepost.record import Record
from fepost.tables import fold

FORMAT = 1
_IN_CODE = "project"


def _section_type(keys: Any) -> str:
    if not isinstance(keys, dict):
        return f"<{type(keys).__name__}>" if isinstance(keys, ShellKeys | SteelSectionKeys) else "<ConcreteBarKeys>"
    given = {fold(str(key)): value for key, value in keys.items()}
    if "steel" in given or "profile" in given:
        return "<SteelSectionKeys>"
    return "<ShellKeys>" if fold(str(given.get("shape"))) == "shell" else "<ConcreteBarKeys>"


def _forces(value: Any) -> Any:
    """A DataFrame stands for `{"table": frame}`, and a path for `{"file": path}`."""
    return [
        {"table": entry}
        if hasattr(entry, "columns")
        else {"file": str(entry)}
        if isinstance(entry, str | Path)
        else entry
        for entry in as_list(value)
    ]


SectionKeys = Annotated[
    Annotated[ConcreteBarKeys, Tag("<ConcreteBarKeys>")]
    | Annotated[ShellKeys, Tag("<ShellKeys>")]
    | Annotated[SteelSectionKeys, Tag("<SteelSectionKeys>")],
    Discriminator(_section_type),
]


class Project(ConcreteTables, GroundTables, SteelTables, SeismicTables, PsaTables):
    """The project file's tables as keyword arguments, each a dict or a list of dicts. `forces` may hold DataFrames.

    Paths are relative to the current folder, or to the file if the project comes from `Project.read`.

    Raises:
        InputError: If a key is unknown, missing or impossible.
    """

    format: int = FORMAT
    title: str = ""
    mesh: Annotated[list[Label], BeforeValidator(as_list)] = Field(default_factory=list)
    forces: Annotated[list[ForcesKeys], BeforeValidator(_forces)] = Field(default_factory=list)
    loads: Loads | None = None
    assessment: Assessment
    sections: dict[Label, SectionKeys] = Field(default_factory=dict)
    groups: Annotated[list[Group], BeforeValidator(as_list)] = Field(default_factory=list)
    report: ReportKeys = Field(default_factory=ReportKeys)

    _origin: Record = PrivateAttr(default_factory=lambda: Record(_IN_CODE))

    def __init__(self, /, **tables: Any) -> None:
        try:
            super().__init__(**tables)
        except ValidationError as error:
            raise input_error(_IN_CODE, error, tables) from None
        self._check_references()

    @classmethod
    def read(cls, path: str | Path) -> Self:
        """The project in a TOML file."""
        path = Path(path)
        origin = Record(str(path), path.parent)
        tables = read_toml(origin.file(path.name))
        try:
            project = cls(**tables)
        except InputError as error:
            raise origin.error(error.place, error.cause) from None
        project._origin = origin
        return project

    def _record(self) -> Record:
        """A fresh record for one run."""
        return Record(self._origin.source, self._origin.folder, dict(self._origin.inputs))

    @field_validator("format", mode="before")
    @classmethod
    def _known_format(cls, value: Any) -> Any:
        if value != FORMAT or isinstance(value, bool):
            raise ValueError(f"{value!r} is no format that this fepost reads; it reads format = {FORMAT}")
        return value

    def _check_references(self) -> None:
        error = self._origin.error
        if not self.forces and not any(getattr(self, table) for table in SOURCES):
            raise error(
                "", f"there is nothing to assess: give {', '.join(f'[[{key}]]' for key in ('forces', *SOURCES))}"
            )
        if self.forces and self.loads is None:
            raise error("[loads]", "the table is missing: it says which cases of the forces are the earthquake")
        if self.groups and not self.forces:
            raise error("[[forces]]", "the table is missing: the groups have no forces")
        names = set()
        for index, group in enumerate(self.groups):
            if group.name in names:
                raise error(group.place, f'two groups bear the name "{group.name}"')
            names.add(group.name)
            section = matching(group.section, self.sections)
            if section is None:
                raise error(f"{group.place} section", unknown("section", group.section, self.sections))
            steel_keys = [*group.steel_settings(), *(["members"] if group.members else [])]
            if steel_keys and not isinstance(self.sections[section], SteelSectionKeys):
                raise error(f"{group.place} {steel_keys[0]}", f'the key is for steel, and section "{section}" is not')
            if section != group.section:
                self.groups[index] = group.model_copy(update={"section": section})
