"""What a reader is, and what it is given."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from fepost.errors import InputError
from fepost.forces import ForceTable, Kind
from fepost.project.forces import ForcesKeys
from fepost.record import Record
from fepost.tables import Grid, read_grids
from fepost.tables.grid import FrameGrid


@dataclass
class Export:
    """One `[[forces]]` entry, opened.

    Attributes:
        path: The file. For a DataFrame, only a name for messages.
        keys: What the user said of it.
        record: Where warnings go.
        passed_over: Tables that were recognised and cannot be used. The first is the error if no other can be.
    """

    path: Path
    keys: ForcesKeys
    record: Record
    passed_over: list[InputError] = field(default_factory=list)

    @cached_property
    def grids(self) -> list[Grid]:
        """The file's sheets, or the one that the keys name."""
        if self.keys.table is not None:
            return [FrameGrid(str(self.path), self.keys.table)]
        return read_grids(self.path, self.keys.sheet)

    @property
    def opened_grids(self) -> list[Grid]:
        """`grids` if the reader asked for them: a mesh or a recorder has none."""
        return self.grids if "grids" in vars(self) else []

    def wants(self, kind: Kind) -> bool:
        return self.keys.kind in (None, f"{kind}s")

    def pass_over(self, grid: Grid, cause: str) -> None:
        self.passed_over.append(InputError(grid.source, "", cause))


@dataclass(frozen=True)
class Reader:
    """One program's layouts.

    Attributes:
        names: The values of `program` that choose it, the usual one first.
        recognises: Whether the content is this program's. It looks at no more than the start of each sheet.
        read: The export's force tables.
    """

    names: tuple[str, ...]
    recognises: Callable[[Export], bool]
    read: Callable[[Export], Iterable[ForceTable]]
