"""What the steel checks share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fepost.checks.base import Screen, at_limit
from fepost.checks.batch import Batch
from fepost.checks.utilisation import UtilisationCheck
from sections.arrays import Bools, Floats, Ints
from sections.steel.constants import packed
from sections.steel.coverage import COVERS, FORCES, Acts, Cover, capacities, thresholds
from sections.steel.force_box import steps_within
from sections.steel.member import Member
from sections.steel.utilisation import READS, Limit, steps
from sections.steps import Step

STRENGTH = "steel-strength"
_ACTS_BITS = 2 * len(FORCES)


@dataclass(frozen=True)
class Members:
    """The family's sections: a member for each group, and the same as arrays.

    Attributes:
        members: As built.
        constants: (m,) records of `MEMBER`.
        thresholds: (m, 6) see `coverage.thresholds`.
        capacities: (m, 6) see `coverage.capacities`.
    """

    members: Sequence[Member]
    constants: Any
    thresholds: Floats
    capacities: Floats

    @classmethod
    def of(cls, members: Sequence[Member]) -> "Members":
        constants = packed([member.constants for member in members])
        sizes = (np.reshape([*map(of, members)], (-1, len(FORCES))) for of in (thresholds, capacities))
        return cls(members, constants, *sizes)

    def __getitem__(self, index: int) -> Member:
        return self.members[index]


class SteelCheck(UtilisationCheck):
    """One limit state of `sections.steel`.

    Attributes:
        limit: Which.
        convex: Whether, in elastic design, the first failure that the search finds is the only one.
    """

    limit: Limit
    convex = False

    def __init__(self) -> None:
        self.forces = READS[self.limit]

    def kernels(self) -> tuple[Any, Any]:
        from sections.steel.kernels import factors, utilisations

        return factors, utilisations

    def data(self, batch: Batch, boxed: Bools | None = None) -> Any:
        """See `sections.steel.kernels`."""
        member, at_rest = np.ascontiguousarray(batch.section, dtype=np.int64), np.ascontiguousarray(batch.non_seismic)
        boxed = np.zeros(len(batch), dtype=bool) if boxed is None else boxed
        return int(self.limit), batch.sections.constants, member, self.ever_bent(batch), at_rest, boxed

    def ever_bent(self, batch: Batch) -> Bools:
        """(n,) see `plates.local`, which alone reads it."""
        return np.ones(len(batch), dtype=bool)

    def screen(self, batch: Batch) -> Screen:
        """A check runs wherever it can come to apply. A gap counts if the element can come to it before it yields."""
        least, greatest = batch.seismic.bounds()
        ever = self.acting(batch, least, greatest, np.full(len(batch), 1e9))
        covers, which = self._covers(batch, ever)
        runs = np.array([cover.runs for cover in covers], dtype=bool)[which]
        if not any(cover.gap for cover in covers):
            return Screen(runs)
        in_time = self.acting(batch, least, greatest, self._reach(batch, least, greatest))
        covers, which = self._covers(batch, in_time)
        gaps = np.array([cover.gap for cover in covers], dtype=object)
        return Screen(runs, gaps[which])

    def load_factors(self, batch: Batch, seismic: Floats, least: bool) -> Floats:
        # A lone vector, as for the reserve, is no corner of a box.
        boxed = self.boxed(batch) & (seismic.shape[1] > 1)
        convex = self.is_convex(batch) or bool(least and boxed.all())  # A box only grows, and its worst with it.
        at_rest, owner = np.ascontiguousarray(batch.non_seismic), np.ascontiguousarray(batch.element, dtype=np.int64)
        return self.kernels()[0](self.data(batch, boxed), at_rest, seismic, owner, bool(least), convex)

    def boxed(self, batch: Batch) -> Bools:
        """(n,) where the search must look inside the box of the forces. See `sections.steel.force_box`."""
        return np.zeros(len(batch), dtype=bool)

    def jumps(self, batch: Batch) -> bool:
        return not self.is_convex(batch)

    def is_convex(self, batch: Batch) -> bool:
        return self.convex and not batch.sections.constants["plastic"][batch.section].any()

    def explain(self, batch: Batch, seismic: Floats, fs_load: float) -> Sequence[Step]:
        # Where the utilisation jumps at the limit, the sheet must show the side that fails.
        forces = at_limit(batch, seismic, fs_load * (1 + 1e-9))
        member, ever_bent = batch.sections[batch.section[0]], bool(self.ever_bent(batch)[0])
        if np.isfinite(fs_load) and self.boxed(batch)[0] and seismic[0] <= 0:
            return steps_within(self.limit, member, batch.non_seismic[0], forces, ever_bent)
        return steps(self.limit, member, forces, ever_bent)

    def acting(self, batch: Batch, least: Floats, greatest: Floats, reach: Floats) -> Ints:
        """(n,) the `Acts` of each row while λ runs from 0 to `reach`."""
        columns = np.array([FORCES.index(force) for force in self.forces])
        threshold = batch.sections.thresholds[:, columns][batch.section]
        positive = batch.non_seismic + reach[:, None] * greatest.clip(min=0) > threshold
        negative = batch.non_seismic + reach[:, None] * least.clip(max=0) < -threshold
        return (positive + 2 * negative) @ 4**columns

    def _reach(self, batch: Batch, least: Floats, greatest: Floats) -> Floats:
        """(n,) a λ beyond which nothing can lower the element's HCLPF: one force alone has exhausted its strength."""
        capacity = batch.sections.capacities[:, [FORCES.index(force) for force in self.forces]][batch.section]
        with np.errstate(over="ignore"):
            up = (capacity - batch.non_seismic) / greatest.clip(min=1e-300)
            down = (capacity + batch.non_seismic) / (-least).clip(min=1e-300)
        reach = np.minimum(up, down).min(axis=1).clip(max=1e9)
        is_first = np.diff(batch.element, prepend=-1) != 0
        reach = np.minimum.reduceat(reach, np.flatnonzero(is_first))[np.cumsum(is_first) - 1]
        f_mu = np.array([group.ductility(STRENGTH, True) for group in batch.groups])
        return np.maximum(reach * f_mu[batch.group], batch.required)

    def _covers(self, batch: Batch, acts: Ints) -> tuple[list[Cover], Ints]:
        """The cover of each different member and forces, and each row's index into them."""
        keys, which = np.unique(batch.section.astype(np.int64) << _ACTS_BITS | acts, return_inverse=True)
        pairs = (divmod(int(key), 1 << _ACTS_BITS) for key in keys)
        return [COVERS[self.limit](batch.sections[member], Acts(bits)) for member, bits in pairs], which
