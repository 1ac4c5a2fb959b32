"""Which checks each group runs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from fepost.errors import listing, unknown
from fepost.families.base import Built, Family
from fepost.families.registry import FAMILIES, family_of
from fepost.record import Record
from sections.arrays import Bools, Ints

if TYPE_CHECKING:
    from fepost.project.groups import Group
    from fepost.project.model import Project


@dataclass(frozen=True)
class Selected:
    """`runs` is (groups of the project, checks of the family). `omissions` is a note for each group that needs one."""

    runs: Bools
    omissions: dict[str, str]


def check_names(project: "Project", record: Record) -> None:
    """Refuses a name in `checks` or `f_mu` that is no check of the group's section."""
    every = [check.name for family in FAMILIES for check in family.checks]
    for group in project.groups:
        own = [check.name for check in family_of(project, group).checks]
        for key, names in (
            ("checks", group.checks or ()),
            ("f_mu", group.f_mu if isinstance(group.f_mu, dict) else ()),
        ):
            for name in names:
                if name not in own:
                    foreign = f'check "{name}" cannot apply to section "{group.section}", which takes {", ".join(own)}'
                    raise record.error(
                        f"{group.place} {key}", foreign if name in every else unknown("check", name, own)
                    )


def warn_of_settings(project: "Project", record: Record) -> None:
    """Warns of valid keys that are unlikely to do what was meant."""
    if (pga := project.assessment.pga) > 1:
        record.warn(f"pga = {pga:g} is taken in g. If it is in m/s², every HCLPF is 9.81 times too high.")
    shells = [group for group in project.groups if family_of(project, group).kind == "shell"]
    if names := [group.name for group in shells if group.length_y or group.length_z]:
        record.warn(f"The effective lengths of {listing(names)} are not used: the stability of shells is not checked.")


def select(family: Family, groups: Sequence["Group"], built: Built, group: Ints, record: Record) -> Selected:
    """The checks of the groups that have elements, given each element's `group` and its section in `built`."""
    runs = np.zeros((len(groups), len(family.checks)), dtype=bool)
    omissions = {}
    waived: dict[str, list[str]] = {}
    for index, first in zip(*np.unique(group, return_index=True), strict=True):
        keys, left_out, notes = groups[index], [], []
        for column, check in enumerate(family.checks):
            named = keys.checks is not None and check.name in keys.checks
            if refusal := check.refusal(built.sections, int(built.section[first]), keys):
                if named:
                    cause = f'check "{check.name}" cannot apply to section "{keys.section}": {refusal}'
                    raise record.error(f"{keys.place} checks", cause)
            elif waiver := check.waiver(keys):
                notes.append(waiver)
                waived.setdefault(waiver, []).append(keys.name)
            elif named or keys.checks is None:
                runs[index, column] = True
            else:
                left_out.append(check.name)
        if left_out:
            notes.append(f"left out by the group: {', '.join(left_out)}")
            waived.setdefault(f"the group's checks leave out {', '.join(left_out)}", []).append(keys.name)
        if notes:
            omissions[keys.name] = "; ".join(notes)
    for waiver, names in waived.items():
        record.assume(f"In {listing(names)}, {waiver}.")
    for column, check in enumerate(family.checks):
        if runs[:, column].any():
            running = [groups[index] for index in np.flatnonzero(runs[:, column]).tolist()]
            check.declare(built.sections, np.unique(built.section[runs[group, column]]), running, record)
    return Selected(runs, omissions)
