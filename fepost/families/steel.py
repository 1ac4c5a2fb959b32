"""The family of steel bars: a member for each group, and which elements make up one member."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from fepost.checks.steel.base import Members
from fepost.errors import unknown
from fepost.families.base import Built, Placement
from fepost.project.base import matching
from fepost.project.groups import Group, Selection
from fepost.project.steel import SteelSectionKeys
from fepost.record import Record
from sections.arrays import Ints, Texts
from sections.steel.grades import Steel
from sections.steel.member import Member
from sections.steel.section import SteelSection

if TYPE_CHECKING:
    from fepost.project.model import Project


def build_steel(project: "Project", placement: Placement, record: Record) -> Built:
    """Every steel section is resolved, so that a fault shows even in one that no group uses."""
    keys = {name: keys for name, keys in project.sections.items() if isinstance(keys, SteelSectionKeys)}
    resolved = {name: _resolve(project, name, section, record) for name, section in keys.items()}
    used, starts, section = np.unique(placement.group, return_index=True, return_inverse=True)
    groups = [project.groups[index] for index in used]
    members = [_member(group, *resolved[group.section], record) for group in groups]
    member = np.arange(len(section))
    for group, start, stop in zip(groups, starts, [*starts[1:], len(section)], strict=False):
        if group.members:
            member[start:stop] = start + _leaders(group, placement.elements[start:stop], record)
    return Built(Members.of(members), section, member=member if any(group.members for group in groups) else None)


def _resolve(project: "Project", name: str, keys: SteelSectionKeys, record: Record) -> tuple[SteelSection, Steel]:
    place, steel = f"[sections.{name}] steel", matching(keys.steel, project.steel)
    if steel is None:
        raise record.error(place, unknown("steel", keys.steel, project.steel))
    try:
        return keys.section, project.steel[steel].build(keys.section)
    except ValueError as error:
        raise record.error(place, str(error)) from None


def _member(group: Group, section: SteelSection, steel: Steel, record: Record) -> Member:
    member = Member(section, steel, group.length_y, group.length_z, **group.steel_settings())
    record.rely_on(steel.unverified)
    if steel.origin:
        record.assume(f'Section "{group.section}" has Ry = {steel.ry:g} MPa: {steel.origin}.')
    if member.plastic and not member.yields:
        record.warn(
            f'Group "{group.name}" is checked elastically: plastic factors are for an I, a box or a pipe of steel up '
            "to C440."
        )
    return member


def _leaders(group: Group, labels: Texts, record: Record) -> Ints:
    """For each of the group's elements, the index of the first element of its member."""
    place = f"{group.place} members"
    named = [_labels(member, labels) for member in group.members or ()]
    counts = np.array([len(member) for member in named])
    flat = pd.Index([label for member in named for label in member], dtype="str")
    found = pd.Index(labels, dtype="str").get_indexer(flat)
    if (found < 0).any():
        raise record.error(place, f'element "{flat[found < 0][0]}" is not in this group, or has no forces')
    if flat.has_duplicates:
        raise record.error(place, f'element "{flat[flat.duplicated()][0]}" is named twice')
    if len(counts) > 1 and counts.max() == 1:
        raise record.error(place, 'each entry is one member, with all its elements: write ["1-4", "5-8"]')
    leaders = np.arange(len(labels))
    leaders[found] = np.repeat(found[np.cumsum(counts) - counts], counts)
    return leaders


def _labels(member: Selection, labels: Texts) -> list[str]:
    if member.everything:
        return list(labels)
    # One number more than the group has is enough to show that a range is too long.
    numbers = (number for first, last in member.ranges for number in range(first, min(last, first + len(labels)) + 1))
    return [*map(str, numbers), *member.labels]
