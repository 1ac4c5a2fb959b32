"""The one shape of a check.

A check's module imports no kernel at its top, so that an input error never waits for Numba.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np

from fepost.attachments import Drawing
from fepost.checks.batch import Batch
from fepost.record import Record
from sections.arrays import Bools, Floats, Ints, Texts
from sections.steps import Step

if TYPE_CHECKING:
    from fepost.project.groups import Group

ADVERSE = 0.0


def sign_patterns(forces: Sequence[str], either: Iterable[str]) -> Floats:
    """(p, f) every choice of sign for the forces in `either`. The others add to their non-seismic part."""
    both = set(either)
    return np.array(list(product(*((1.0, -1.0) if force in both else (ADVERSE,) for force in forces))))


def texts(where: Bools, text: str) -> Texts:
    """`text` where the mask is set, and empty text elsewhere."""
    return np.array(["", text], dtype=object)[where.astype(np.intp)]


@dataclass(frozen=True)
class Screen:
    """Which rows a check runs on.

    Attributes:
        runs: (n,) where it runs. An element with no such row and no reason gets no row of this check.
        incomplete: (n,) why it applies here but cannot run, or runs only in part; empty text elsewhere.
    """

    runs: Bools
    incomplete: Texts | None = None


@dataclass(frozen=True)
class Strains:
    """Gauge points, any number for each row of a batch. All arrays are (m,), and `row` never falls."""

    row: Ints
    point: Texts
    y: Floats
    z: Floats
    c: Floats
    d_ns: Floats
    d_s: Floats
    fs_ratio: Floats


@dataclass(frozen=True)
class Details:
    """What a check says of each row beyond its load factor. All arrays are (n,).

    Attributes:
        fs_ratio: The paper's estimate; NaN where it has no meaning.
        note: A remark, or empty text.
        incomplete: Why the factor does not settle the check, or empty text.
        brittle: Where a ductile check fails with no bar yielding in tension.
        strains: The table of C, D_NS and D_S.
        columns: Further columns of `checks.csv`.
    """

    fs_ratio: Floats
    note: Texts | None = None
    incomplete: Texts | None = None
    brittle: Bools | None = None
    strains: Strains | None = None
    columns: Mapping[str, Floats] = field(default_factory=dict)


class Check(ABC):
    """A limit state. An instance holds no data, and its methods run on several threads at once.

    Attributes:
        name: Its name in the project file and the results.
        forces: The force components that it reads.
        ductile: Whether a group's single `f_mu` reaches it.
    """

    name: str
    forces: tuple[str, ...]
    ductile = False

    @property
    def signs(self) -> Floats:
        """(p, f) the signs to try when each seismic force may take either. `ADVERSE` follows the non-seismic force."""
        return sign_patterns(self.forces, either=self.forces)

    def refusal(self, sections: Any, section: int, group: "Group") -> str:
        """Why it can never apply to this section. That is an error if the group names the check."""
        return ""

    def waiver(self, group: "Group") -> str:
        """The note for a group whose keys leave this check out."""
        return ""

    def declare(self, sections: Any, used: Ints, groups: Sequence["Group"], record: Record) -> None:  # noqa: B027
        """Puts on record what it assumes for these groups and the sections that they use."""

    def doubts(self, batch: Batch) -> Texts | None:
        """(n,) why forces beyond its own leave the check incomplete, or empty text. `batch` holds all the forces."""
        return None

    def stations(self, batch: Batch) -> Batch:
        """The rows to check, where they are not the stations themselves. See `Batch.mix`."""
        return batch

    def screen(self, batch: Batch) -> Screen:
        """Where it runs. `batch.seismic.largest()` bounds each seismic force."""
        return Screen(np.ones(len(batch), dtype=bool))

    def jumps(self, batch: Batch) -> bool:
        """Whether the load factor can jump as F_s turns, so that a response ellipsoid must be searched densely."""
        return False

    @abstractmethod
    def load_factors(self, batch: Batch, seismic: Floats, least: bool) -> Floats:
        """(n, k) the λ at which `batch.non_seismic` + λ·`seismic` first exhausts the check.

        It is 0 where F_ns alone fails, inf where nothing does, and NaN where a solver did not converge.

        Args:
            batch: n rows.
            seismic: (n, k, f), C-contiguous.
            least: Only the least factor of each `batch.element` must be exact; the others may be any greater number.
        """

    @abstractmethod
    def details(self, batch: Batch, seismic: Floats, fs_load: Floats) -> Details:
        """The rest of the result for one (n, f) seismic vector a row, whose (n,) load factor is known."""

    @abstractmethod
    def explain(self, batch: Batch, seismic: Floats, fs_load: float) -> Sequence[Step]:
        """The calculation of a batch of one row under (f,) `seismic`, at the forces that `at_limit` gives."""

    def drawings(self, batch: Batch, seismic: Floats, fs_load: float) -> Sequence[Drawing]:
        """Pictures for the same calculation."""
        return ()


def at_limit(batch: Batch, seismic: Floats, fs_load: float) -> Floats:
    """(f,) the forces that exhaust a batch of one row; F_ns + F_s where no factor does."""
    return batch.non_seismic[0] + (fs_load if np.isfinite(fs_load) else 1.0) * seismic
