"""Directions combined by 100-40-40 or SRSS, and the signs that the result may take."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import TYPE_CHECKING, Self

import numpy as np

from fepost.checks.base import ADVERSE, Check
from fepost.demand.seismic import Seismic
from sections.arrays import Bools, Floats, Ints, Texts

if TYPE_CHECKING:
    from fepost.checks.batch import Batch

_COMPANION = 0.4


@dataclass(frozen=True)
class Combinations(Seismic):
    """A list of seismic vectors for each row.

    Attributes:
        vectors: (n, c, f).
        labels: The name of each of the c. None starts with a sign, which a spreadsheet would take for a formula.
        free: (n, c, f) the components that may take either sign, or None if none may.
    """

    vectors: Floats
    labels: tuple[str, ...]
    free: Bools | None = None

    def take(self, rows: Ints) -> Self:
        return replace(self, vectors=self.vectors[rows], free=None if self.free is None else self.free[rows])

    def mix(self, sources: Ints) -> Self:
        index = np.broadcast_to(sources[:, None, :], (len(sources), *self.vectors.shape[1:]))
        free = None if self.free is None else np.take_along_axis(self.free, index, axis=0)
        return replace(self, vectors=np.take_along_axis(self.vectors, index, axis=0), free=free)

    def only(self, columns: Sequence[int]) -> Self:
        free = None if self.free is None else self.free.take(columns, axis=2)
        return replace(self, vectors=self.vectors.take(columns, axis=2), free=free)

    def bounds(self) -> tuple[Floats, Floats]:
        least = self.vectors if self.free is None else np.where(self.free, -self.vectors, self.vectors)
        return least.min(axis=1), self.vectors.max(axis=1)

    def trials(self, check: Check, batch: "Batch", least: bool) -> tuple[Floats, Floats]:
        vectors = self.vectors if self.free is None else self._signed(self.free, check, batch.non_seismic)
        vectors = np.ascontiguousarray(vectors)
        return vectors, check.load_factors(batch, vectors, least)

    def names(self, check: Check, trial: Ints, vectors: Floats) -> Texts:
        if self.free is None:
            return np.array(self.labels, dtype=object)[trial]
        combination = trial // len(check.signs)
        signs = np.sign(vectors).astype(np.int64) * self.free[np.arange(len(trial)), combination]
        codes = np.ravel_multi_index((combination, *(signs.T + 1)), (len(self.labels), *(3,) * len(check.forces)))
        _, firsts, inverse = np.unique(codes, return_index=True, return_inverse=True)
        names = [_with_signs(self.labels[combination[row]], check.forces, signs[row]) for row in firsts]
        return np.array(names, dtype=object)[inverse]

    def with_anchor_motion(self, anchor: Floats) -> Self:
        """Each component grown to √(F_s² + F_sam²), formula 28. One that F_s leaves at zero has no sign to keep."""
        signless = (self.vectors == 0) & (anchor[:, None] > 0)
        vectors = np.where(self.vectors < 0, -1, 1) * np.hypot(self.vectors, anchor[:, None])
        return replace(self, vectors=vectors, free=signless if self.free is None and signless.any() else self.free)

    def _signed(self, free: Bools, check: Check, non_seismic: Floats) -> Floats:
        signs = check.signs[None, None]
        if (signs == ADVERSE).any():
            signs = np.where(signs == ADVERSE, np.where(non_seismic < 0, -1.0, 1.0)[:, None, None], signs)
        if not free.all():
            signs = np.where(free[:, :, None], signs, 1.0)
        return (self.vectors[:, :, None] * signs).reshape(len(self.vectors), -1, self.vectors.shape[2])


def combine(cases: Floats, names: Sequence[str], combination: str, signs: str) -> Combinations:
    """The combinations of (n, d, f) seismic `cases`, one for each direction."""
    if combination == "srss":
        return unsigned(np.sqrt(np.square(cases).sum(axis=1, keepdims=True)), [f"SRSS({', '.join(names)})"])
    weights = np.where(np.eye(len(names), dtype=bool), 1.0, _COMPANION)
    if signs == "independent":
        return unsigned(weights @ np.abs(cases), [_sum_of(names, row) for row in weights])
    if signs == "together":
        weights = np.array([row * turn for row in weights for turn in product((1, -1), repeat=len(names))])
    return Combinations(weights @ cases, tuple(_sum_of(names, row) for row in weights))


def each_alone(cases: Floats, names: Sequence[str], signs: str) -> Combinations:
    """(n, c, f) `cases` that the FE program has already combined."""
    if signs == "independent":
        return unsigned(np.abs(cases), names)
    if signs == "together":
        return Combinations(np.hstack([cases, -cases]), (*names, *(f"{name} reversed" for name in names)))
    return Combinations(cases, tuple(names))


def unsigned(sizes: Floats, names: Sequence[str]) -> Combinations:
    """(n, c, f) `sizes`, every one of which takes either sign."""
    return Combinations(sizes, tuple(names), np.ones(sizes.shape, dtype=bool))


def _sum_of(names: Sequence[str], weights: Floats) -> str:
    """Such as `EX - 0.4*EY + 0.4*EZ`, the leading direction first."""
    order = np.argsort(-np.abs(weights), kind="stable")
    lead = names[order[0]] if weights[order[0]] > 0 else f"(-{names[order[0]]})"
    return lead + "".join(f" {'+' if weights[i] > 0 else '-'} {_COMPANION}*{names[i]}" for i in order[1:])


def _with_signs(label: str, forces: Sequence[str], signs: Ints) -> str:
    chosen = " ".join(f"{force}{'+' if sign > 0 else '-'}" for force, sign in zip(forces, signs, strict=True) if sign)
    return f"{label} [{chosen}]" if chosen else label
