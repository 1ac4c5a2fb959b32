"""The seismic forces that can act at once: a response ellipsoid for each row."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import TYPE_CHECKING, Self

import numpy as np

from fepost.checks.base import Check
from fepost.demand.combinations import Combinations, unsigned
from fepost.demand.seismic import Seismic
from fepost.seismic.ellipsoid import worst_point
from sections.arrays import Bools, Floats, Ints, Texts

if TYPE_CHECKING:
    from fepost.checks.batch import Batch

_ROWS_AT_ONCE = 600
_MOST_CHOICES = 216  # of one station for each force of a member: six stations for three forces


@dataclass(frozen=True)
class Ellipsoids(Seismic):
    """The response envelope of Menun and Der Kiureghian (2000) at each of n rows.

    Attributes:
        responses: (r, m) each force of each station in m uncorrelated modes, those of all directions side by side.
        origin: (n, f) the row of `responses` that holds each component.
        size: (n, f) the components' combined peaks.
        anchor: (n, f) anchor motion, or zeros.
        boxed: (n,) where only the sizes count, so that every force takes either sign at its full size.
        cases: The seismic cases, as a label.
        mixed: The rows are choices among a member's stations, for a check that no growth of a force relieves.
    """

    responses: Floats
    origin: Ints
    size: Floats
    anchor: Floats
    boxed: Bools
    cases: str
    mixed: bool = False

    @classmethod
    def of(cls, responses: Floats, anchor: Floats, boxed: Bools, cases: str) -> Self:
        """From (n, f, m) `responses`."""
        origin = np.arange(anchor.size).reshape(anchor.shape)
        return cls(responses.reshape(anchor.size, -1), origin, np.linalg.norm(responses, axis=2), anchor, boxed, cases)

    def take(self, rows: Ints) -> Self:
        return replace(self._picked(rows), boxed=self.boxed[rows])

    def mix(self, sources: Ints) -> Self:
        picked = self._picked((sources, np.arange(sources.shape[1])))
        return replace(picked, boxed=self.boxed[sources].max(axis=1), mixed=True)

    def only(self, columns: Sequence[int]) -> Self:
        return self._picked((slice(None), list(columns)))

    def bounds(self) -> tuple[Floats, Floats]:
        size = np.hypot(self.size, self.anchor)
        return -size, size

    def independent(self) -> Combinations:
        return unsigned(self.bounds()[1][:, None], [f"SRSS({self.cases})"])

    def trials(self, check: Check, batch: "Batch", least: bool) -> tuple[Floats, Floats]:
        """The worst points of each ellipsoid, and then the corners of each box. A row repeats what it lacks."""
        own, count = 1 if least else 4, len(check.signs) * bool(self.boxed.any())
        vectors = np.zeros((len(batch), own + count, len(check.forces)))
        factors = np.full(vectors.shape[:2], np.inf)
        if (rows := np.flatnonzero(self.boxed)).size:
            corners, loads = self.take(rows).independent().trials(check, batch.take(rows), least)
            order = np.arange(-own, count)
            vectors[rows], factors[rows] = corners[:, order], loads[:, order]
        if (rows := np.flatnonzero(~self.boxed)).size:
            points, loads = self.take(rows)._worst_points(check, batch.take(rows), least)
            order = np.arange(own + count) % own
            vectors[rows], factors[rows] = points[:, order], loads[:, order]
        return vectors, factors

    def names(self, check: Check, trial: Ints, vectors: Floats) -> Texts:
        first = np.zeros_like(trial)
        on_ellipsoid = unsigned(vectors[:, None], [f"ellipsoid({self.cases})"]).names(check, first, vectors)
        return np.where(self.boxed, self.independent().names(check, first, vectors), on_ellipsoid)

    def _picked(self, index: Ints | tuple) -> Self:
        return replace(self, origin=self.origin[index], size=self.size[index], anchor=self.anchor[index])

    def _worst_points(self, check: Check, batch: "Batch", least: bool) -> tuple[Floats, Floats]:
        """The point with the least fs_load.

        For the ratio method also the point where F_s alone uses the most, and the opposites of both.
        """
        point, factor = (
            self._search_promising(check, batch) if least and self.mixed else self._search(check, batch, least)
        )
        if least:
            return point[:, None], factor[:, None]
        alone = self._search(check, replace(batch, non_seismic=np.zeros_like(batch.non_seismic)), least)[0]
        others = np.stack([-point, alone, -alone], axis=1)
        factors = np.column_stack([factor, check.load_factors(batch, others, least=False)])
        return np.hstack([point[:, None], others]), factors

    def _search_promising(self, check: Check, batch: "Batch") -> tuple[Floats, Floats]:
        """Searches each element's row with the weakest box, and then only rows whose box is weaker than that answer."""
        box = self.independent()
        floor = box.trials(check, replace(batch, seismic=box), least=False)[1].min(axis=1)
        points, factors = np.zeros(self.size.shape), np.full(len(batch), np.inf)
        _, starts, element = np.unique(batch.element, return_index=True, return_inverse=True)
        first = np.lexsort((floor, element))[starts]
        points[first], factors[first] = self.take(first)._search(check, batch.take(first), True)
        rest = np.setdiff1d(np.flatnonzero(~(floor >= factors[first][element])), first)
        if rest.size:
            points[rest], factors[rest] = self.take(rest)._search(check, batch.take(rest), True)
        return points, factors

    def _search(self, check: Check, batch: "Batch", least: bool) -> tuple[Floats, Floats]:
        if len(batch) > _ROWS_AT_ONCE:
            halves = np.array_split(np.arange(len(batch)), 2)
            points, loads = zip(
                *(self.take(rows)._search(check, batch.take(rows), least) for rows in halves), strict=True
            )
            return np.concatenate(points), np.concatenate(loads)

        def factors(rows: Ints, vectors: Floats) -> Floats:
            return check.load_factors(batch.take(rows), vectors, least=False)

        responses, rivals = self.responses[self.origin], batch.element if least else None
        matrix = responses @ responses.transpose(0, 2, 1)
        return worst_point(matrix, factors, self.anchor, jumps=check.jumps(batch), rivals=rivals)


def every_choice(blocks: Sequence[Ints], largest: Sequence[Ints]) -> tuple[Ints, Ints, Bools]:
    """For each block of a member's rows, every choice of one row for each force.

    On an ellipsoid the stations with the largest forces need not be the worst together. A block with too many choices
    keeps its (k, f) `largest` ones, which stand for the rest only as boxes.

    Returns:
        The (c, f) choices, where those of each block start and end, and which blocks must be boxed.
    """
    forces = largest[0].shape[1]
    boxed = np.array([len(rows) ** forces > _MOST_CHOICES for rows in blocks])
    choices = [
        kept if many else np.array(list(product(rows, repeat=forces)))
        for rows, kept, many in zip(blocks, largest, boxed, strict=True)
    ]
    return np.concatenate(choices), np.cumsum([0, *map(len, choices)]), boxed
