"""The seismic forces that can act at each row of a batch."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, Self

from sections.arrays import Floats, Ints, Texts

if TYPE_CHECKING:
    from fepost.checks.base import Check
    from fepost.checks.batch import Batch


class Seismic(ABC):
    """A set of vectors F_s for each of n rows, each with f components."""

    @abstractmethod
    def take(self, rows: Ints) -> Self:
        """These rows, which may repeat."""

    @abstractmethod
    def mix(self, sources: Ints) -> "Seismic":
        """New rows, with component j of row i taken from row `sources[i, j]`."""

    @abstractmethod
    def only(self, columns: Sequence[int]) -> Self:
        """These components."""

    @abstractmethod
    def bounds(self) -> tuple[Floats, Floats]:
        """(n, f) the least and the greatest value of each component."""

    def largest(self) -> Floats:
        """(n, f) the greatest size of each component."""
        least, greatest = self.bounds()
        return greatest.clip(min=-least)

    def independent(self) -> "Seismic | None":
        """The same forces with independent signs, where these are a refinement of them."""
        return None

    @abstractmethod
    def trials(self, check: "Check", batch: "Batch", least: bool) -> tuple[Floats, Floats]:
        """(n, k, f) vectors, among them the worst for `check`, and their (n, k) load factors.

        `least` is as in `Check.load_factors`.
        """

    @abstractmethod
    def names(self, check: "Check", trial: Ints, vectors: Floats) -> Texts:
        """(n,) the name of one trial for each row, given its index and its (n, f) vector."""
