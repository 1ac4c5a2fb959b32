"""What a run read, assumed and warns of: the part of a result that is not numbers."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from fepost.errors import InputError
from sections.norms import Unverified


@dataclass
class Record:
    """Filled in as a run goes, and printed in every report.

    Attributes:
        source: The project file's name, for error messages.
        folder: What the project's paths are relative to.
        inputs: SHA-256 of each file read, by the name that the project gives it.
        warnings: What may make the result unsafe or surprising. The terminal shows these too.
        assumptions: What was taken for granted or left out.
        unverified: Norm values used that were not checked against the official text.
    """

    source: str = "project"
    folder: Path = Path()
    inputs: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    unverified: list[Unverified] = field(default_factory=list)

    def file(self, name: str | Path, place: str = "") -> Path:
        """The path of an input that the project names at `place`. Its hash goes on record."""
        path = self._path(name)
        if str(name) not in self.inputs:
            try:
                with path.open("rb") as stream:
                    self.inputs[str(name)] = hashlib.file_digest(stream, "sha256").hexdigest()
            except (OSError, ValueError) as error:
                reason = getattr(error, "strerror", None) or error
                raise self.error(place, f'cannot read "{path}": {reason}') from error
        return path

    def paths(self) -> list[Path]:
        """Where the inputs are, whatever the working folder becomes."""
        return [self._path(name).absolute() for name in self.inputs]

    def error(self, place: str, cause: str) -> InputError:
        """An error at `place` in the project file."""
        return InputError(self.source, place, cause)

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def assume(self, text: str) -> None:
        if text not in self.assumptions:
            self.assumptions.append(text)

    def rely_on(self, values: Iterable[Unverified]) -> None:
        self.unverified.extend(value for value in dict.fromkeys(values) if value not in self.unverified)

    def _path(self, name: str | Path) -> Path:
        return self.folder / str(name).replace("\\", "/")
