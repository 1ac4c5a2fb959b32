"""The seismic forces that can act at once: a response ellipsoid for each row."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self

import numpy as np

from fepost.checks.base import Check
from fepost.demand.combinations import Combinations, unsigned
from fepost.demand.seismic import Seismic
from fepost.seismic.correlation import peaks
from fepost.seismic.ellipsoid import worst_point
from sections.arrays import Bools, Floats, Ints, Texts

if TYPE_CHECKING:
    from fepost.checks.batch import Batch


@dataclass(frozen=True)
class Ellipsoids(Seismic):
    """The response envelope of Menun and Der Kiureghian (2000) at each of n rows.

    Attributes:
        matrix: (n, f, f) the response matrix, summed over the directions.
        anchor: (n, f) anchor motion, or zeros.
        boxed: (n,) where only the diagonal is known, so that every force takes either sign at its full size.
        cases: The seismic cases, as a label.
    """

    matrix: Floats
    anchor: Floats
    boxed: Bools
    cases: str

    def take(self, rows: Ints) -> Self:
        return replace(self, matrix=self.matrix[rows], anchor=self.anchor[rows], boxed=self.boxed[rows])

    def mix(self, sources: Ints) -> Self:
        each = np.arange(sources.shape[1])
        matrix = self.matrix[sources[:, 0]]
        matrix[:, each, each] = self.matrix[sources, each, each]
        # How the forces of two stations go together is not kept.
        boxed = self.boxed[sources[:, 0]] | (sources != sources[:, :1]).any(axis=1)
        return replace(self, matrix=matrix, anchor=self.anchor[sources, each], boxed=boxed)

    def only(self, columns: Sequence[int]) -> Self:
        matrix = self.matrix.take(columns, axis=1).take(columns, axis=2)
        return replace(self, matrix=matrix, anchor=self.anchor.take(columns, axis=1))

    def bounds(self) -> tuple[Floats, Floats]:
        size = np.hypot(peaks(self.matrix), self.anchor)
        return -size, size

    def independent(self) -> Combinations:
        return unsigned(self.bounds()[1][:, None], [f"SRSS({self.cases})"])

    def trials(self, check: Check, batch: "Batch", least: bool) -> tuple[Floats, Floats]:
        own = 1 if least else 2
        count = own + len(check.signs) * bool(self.boxed.any())
        vectors, factors = np.zeros((len(batch), count, len(check.forces))), np.full((len(batch), count), np.inf)
        if (rows := np.flatnonzero(~self.boxed)).size:
            vectors[rows, :own], factors[rows, :own] = self.take(rows)._search(check, batch.take(rows), least)
            vectors[rows, own:], factors[rows, own:] = vectors[rows, :1], factors[rows, :1]
        if (rows := np.flatnonzero(self.boxed)).size:
            vectors[rows, own:], factors[rows, own:] = (
                self.take(rows).independent().trials(check, batch.take(rows), least)
            )
            vectors[rows, :own], factors[rows, :own] = vectors[rows, -1:], factors[rows, -1:]
        return vectors, factors

    def names(self, check: Check, trial: Ints, vectors: Floats) -> Texts:
        first = np.zeros_like(trial)
        on_ellipsoid = unsigned(vectors[:, None], [f"ellipsoid({self.cases})"]).names(check, first, vectors)
        return np.where(self.boxed, self.independent().names(check, first, vectors), on_ellipsoid)

    def _search(self, check: Check, batch: "Batch", least: bool) -> tuple[Floats, Floats]:
        """The point with the least fs_load and, unless only that counts, the one where F_s alone uses the most."""

        def search(at: "Batch") -> tuple[Floats, Floats]:
            def factors(rows: Ints, vectors: Floats) -> Floats:
                return check.load_factors(at.take(rows), vectors, least=False)

            return worst_point(self.matrix, factors, self.anchor, batch.element if least else None)

        vector, factor = search(batch)
        if least:
            return vector[:, None], factor[:, None]
        alone = search(replace(batch, non_seismic=np.zeros_like(batch.non_seismic)))[0][:, None]
        factors = np.column_stack([factor, check.load_factors(batch, np.ascontiguousarray(alone), least=False)])
        return np.hstack([vector[:, None], alone]), factors
