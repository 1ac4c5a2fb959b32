"""The elements of one family, cut into batches and put through their checks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from fepost.checks.base import Check, texts
from fepost.checks.batch import Batch
from fepost.demand.split import Demand
from fepost.families.base import Built, Family
from fepost.families.selection import Selected
from fepost.forces import FORCES
from fepost.margins.findings import join_notes
from fepost.margins.governing import findings, governing, screened
from fepost.project.assessment import Assessment
from fepost.project.groups import Group
from fepost.sheet import Working
from fepost.spread import Spread
from sections.arrays import Bools, Ints

_ROWS = 8192  # Enough to hide numpy's overhead, and few enough to stay in the processor's cache.
_NOT_DUCTILE = "Fμ > 1, but no bar yields in tension: this failure is not ductile"

Found = tuple[pd.DataFrame, pd.DataFrame | None]


@dataclass(frozen=True)
class Job:
    """Elements are numbered by their place here: group by group, and those of one member side by side.

    Attributes:
        codes: (e,) each element's code in the force table.
        group: (e,) its index into `groups`, which are all of the project's.
        built: Its section and member.
        without_shear: (e,) whether the input lacks its shear forces.
    """

    family: Family
    demand: Demand
    codes: Ints
    group: Ints
    groups: Sequence[Group]
    built: Built
    selected: Selected
    rules: Assessment
    without_shear: Bools

    @cached_property
    def labels(self) -> pd.Index:
        return self.demand.stations.rows["element"].cat.categories.take(self.codes)

    @cached_property
    def member(self) -> Ints:
        """(e,) the first element of each one's member."""
        number = np.arange(len(self.codes))
        if self.built.member is None:
            return number
        return np.maximum.accumulate(np.where(self.built.member != np.roll(self.built.member, 1), number, 0))

    def run(self, spread: Spread) -> Iterator[tuple[int, list[Found]]]:
        """Batch by batch, the number of its elements and what each check found."""
        cuts = self._cuts()
        tasks = (self._task(np.arange(first, end)) for first, end in pairwise(cuts))
        yield from zip(
            np.diff(cuts).tolist(), spread(partial(_assess, self.family.checks, self.rules.method), tasks), strict=True
        )

    def tables(self, batches: Sequence[list[Found]]) -> tuple[list[pd.DataFrame], list[pd.DataFrame]]:
        """The findings and the strains of all batches, with labels in place of numbers."""
        rows, strains = [], []
        for column, check in enumerate(self.family.checks):
            found = [batch[column] for batch in batches if len(batch[column][0])]
            if found:
                rows.append(self._labelled(check, pd.concat([part for part, _ in found])))
            if gauges := [part for _, part in found if part is not None]:
                table = pd.concat(gauges)
                strains.append(
                    table.assign(element=self.labels.take(table.index), check=check.name, kind=self.family.kind)
                )
        return rows, strains

    def working(self, element: int, row: Mapping[str, Any]) -> Working:
        """The calculation behind one of the element's rows in `Result.checks`."""
        check = next(check for check in self.family.checks if check.name == row["check"])
        batch, _ = screened(check, self._task(np.flatnonzero(self.member == self.member[element]))[0])
        batch = batch.take(np.flatnonzero(batch.element == element))
        if not len(batch) or np.isnan(row["fs_load"]):
            return Working(row, ())
        worst = governing(check, batch, self.rules.method)
        state = worst.batch, worst.seismic[0], float(worst.fs_load[0])
        forces = (
            dict(zip(check.forces, part[0].tolist(), strict=True)) for part in (worst.batch.non_seismic, worst.seismic)
        )
        return Working(row, check.explain(*state), next(forces), next(forces), check.drawings(*state))

    def _cuts(self) -> Ints:
        """Where the batches start and end. A member is never cut."""
        size = np.bincount(self.demand.stations.element)[self.codes] * len(self.demand.variants)
        rows = _ROWS if self.rules.method == "load" and not self.demand.loads.by_modes else _ROWS // 8
        starts = np.flatnonzero(np.diff((np.cumsum(size) - size) // rows, prepend=-1))
        return np.append(np.unique(self.member[starts]), len(self.codes))

    def _task(self, elements: Ints) -> tuple[Batch, Bools]:
        stations, which = self.demand.stations.of(self.codes[elements])
        variants = len(self.demand.variants)
        element = np.repeat(elements[which], variants)
        used, group = np.unique(self.group[element], return_inverse=True)
        non_seismic, seismic = self.demand.at(stations)
        batch = Batch(
            sections=self.built.sections,
            section=self.built.section[element],
            groups=[self.groups[index] for index in used],
            group=group,
            element=element,
            member=self.member[element],
            station=np.repeat(self.demand.stations.station[stations], variants),
            variant=np.tile(np.arange(variants), len(stations)),
            forces=FORCES[self.family.kind],
            non_seismic=non_seismic,
            seismic=seismic,
            required=self.rules.required / self.rules.pga,
            without_shear=self.without_shear[element],
        )
        return batch, self.selected.runs[used]

    def _labelled(self, check: Check, rows: pd.DataFrame) -> pd.DataFrame:
        group = self.group[rows.index]
        f_mu = np.array([keys.ductility(check.name, check.ductile) for keys in self.groups])[group]
        brittle = rows["brittle"].to_numpy(dtype=bool) & (f_mu > 1)
        stations = pd.array([*self.demand.stations.rows["station"].cat.categories, ""], dtype="str")
        combination = rows["combination"]
        if len(variants := self.demand.variants) > 1:
            names = pd.array([*(f" with {name}" for name in variants), ""], dtype="str")
            combination = combination + names.take(rows["variant"].to_numpy())
        return rows.drop(columns=["variant", "brittle"]).assign(
            element=self.labels.take(rows.index),
            kind=self.family.kind,
            group=pd.array([keys.name for keys in self.groups], dtype="str").take(group),
            section=pd.array([keys.section for keys in self.groups], dtype="str").take(group),
            check=check.name,
            station=stations.take(rows["station"].to_numpy()),
            combination=combination,
            f_mu=f_mu,
            note=join_notes(rows["note"].to_numpy(dtype=object), texts(brittle, _NOT_DUCTILE)),
        )


def _assess(checks: Sequence[Check], method: str, task: tuple[Batch, Bools]) -> list[Found]:
    batch, runs = task
    found: list[Found] = []
    for check, by_group in zip(checks, runs.T, strict=True):
        if by_group.any():
            chosen = batch if by_group.all() else batch.take(np.flatnonzero(by_group[batch.group]))
            found.append(findings(check, chosen, method))
        else:
            found.append((pd.DataFrame(), None))
    return found
