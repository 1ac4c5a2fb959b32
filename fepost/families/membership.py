"""Which group each element belongs to."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import permutations
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from fepost.demand.stations import runs
from fepost.errors import InputError
from fepost.families.registry import family_of
from fepost.forces import FORCES, Kind
from fepost.project.groups import MOST_ELEMENTS
from fepost.record import Record
from sections.arrays import Ints

if TYPE_CHECKING:
    from fepost.project.model import Project

_MOST_WITHOUT_FORCES = 200_000


@dataclass(frozen=True)
class Membership:
    """The elements of one kind.

    Attributes:
        labels: Those that have forces.
        group: The index of each one's group, or −1.
        forceless: The group of each element that a group names and that has no forces, by label.
    """

    labels: pd.Index
    group: Ints
    forceless: pd.Series


def find_groups(project: "Project", labels: Mapping[Kind, pd.Index], record: Record) -> dict[Kind, Membership]:
    """The membership of bars and of shells, given the labels that have forces."""
    kinds = [family_of(project, group).kind for group in project.groups]
    found = {}
    for kind in FORCES:
        indices = [index for index, of in enumerate(kinds) if of == kind]
        found[kind] = _membership(project, indices, labels.get(kind, pd.Index([], dtype="str")), record)
    for kind, other in permutations(FORCES):
        _refuse_other_kind(project, found[kind].forceless, found[other], f"a {other}", f"{kind}s", record)
    for index, kind in enumerate(kinds):
        if project.groups[index].elements.everything and not len(found[kind].labels):
            cause = f'section "{project.groups[index].section}" is for {kind}s, and the forces hold no {kind}'
            raise _error(project, index, cause, record)
    return found


def _membership(project: "Project", indices: list[int], labels: pd.Index, record: Record) -> Membership:
    named, groups = _named(project, indices, labels, record)
    codes, distinct = pd.factorize(named)
    group = np.empty(len(distinct), dtype=np.int64)
    group[codes[::-1]] = groups[::-1]
    if (twice := group[codes] != groups).any():
        at = int(twice.argmax())
        cause = f'element "{named[at]}" is also in group "{project.groups[group[codes[at]]].name}"'
        raise _error(project, groups[at], cause, record)
    place = labels.get_indexer(distinct)
    forceless = pd.Series(group[place < 0], index=distinct[place < 0])
    if len(forceless) > _MOST_WITHOUT_FORCES:
        cause = f'the groups name {len(forceless):,} elements that have no forces, such as "{forceless.index[0]}"'
        raise _error(project, forceless.iloc[0], cause, record)
    of_label = np.full(len(labels), -1)
    of_label[place[place >= 0]] = group[place >= 0]
    return Membership(labels, of_label, forceless)


def _named(project: "Project", indices: list[int], labels: pd.Index, record: Record) -> tuple[pd.Index, Ints]:
    """Every label that these groups name, and the group that names it."""
    selections = [(index, project.groups[index].elements) for index in indices]
    ranges = [(first, last - first + 1, index) for index, chosen in selections for first, last in chosen.ranges]
    first, count, owner = np.array(ranges, dtype=np.int64).reshape(-1, 3).T
    if count.sum() > MOST_ELEMENTS:
        raise _error(project, owner[count.argmax()], f"the ranges hold more than {MOST_ELEMENTS:,} elements", record)
    numbers, which = runs(first, count)
    parts = [(pd.Index(numbers, dtype="int64[pyarrow]").astype("str"), owner[which])]
    literal = [(label, index) for index, chosen in selections for label in chosen.labels]
    parts.append((pd.Index([label for label, _ in literal], dtype="str"), np.array([i for _, i in literal], np.int64)))
    parts += [(labels, np.full(len(labels), index)) for index, chosen in selections if chosen.everything][:2]
    return parts[0][0].append([names for names, _ in parts[1:]]), np.concatenate([groups for _, groups in parts])


def _refuse_other_kind(
    project: "Project", forceless: pd.Series, other: Membership, found: str, meant: str, record: Record
) -> None:
    """A label with no forces of this kind, which an ungrouped element of the other kind bears, is a wrong section."""
    mistaken = forceless[forceless.index.isin(other.labels[other.group < 0])]
    if len(mistaken):
        section = project.groups[mistaken.iloc[0]].section
        cause = f'element "{mistaken.index[0]}" is {found}, but section "{section}" is for {meant}'
        raise _error(project, mistaken.iloc[0], cause, record)


def _error(project: "Project", group: int, cause: str, record: Record) -> InputError:
    return record.error(f"{project.groups[group].place} elements", cause)
