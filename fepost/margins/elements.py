"""The finite elements of a project: read, given their sections, and made ready for their checks."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from fepost.demand.cases import match_cases
from fepost.demand.modal import demands
from fepost.demand.split import Demand
from fepost.errors import listing
from fepost.families.base import Built, Family, Placement
from fepost.families.membership import Membership, find_groups
from fepost.families.registry import FAMILIES, family_of
from fepost.families.selection import check_names, select, warn_of_settings
from fepost.forces import FORCES, MEMBRANE, ForceTable, Kind, merge
from fepost.margins.findings import join_notes
from fepost.margins.job import Job
from fepost.project.model import Project
from fepost.readers import read_forces
from fepost.readers.cases import spelt_alike
from fepost.record import Record
from sections.arrays import Bools, Ints, Texts


@dataclass(frozen=True)
class Elements:
    """Every element that the forces or the groups name.

    Attributes:
        jobs: Those that can be assessed.
        forces: The merged force table of each kind.
        roll: `element`, `kind`, `group` and `section` of each, and in `note` why it cannot be assessed, if it cannot.
    """

    jobs: list[Job] = field(default_factory=list)
    forces: dict[Kind, pd.DataFrame] = field(default_factory=dict)
    roll: list[pd.DataFrame] = field(default_factory=list)

    def unassessed(self, findings: pd.DataFrame) -> pd.DataFrame:
        """The part of the roll that has no row in `findings`, each with its reason."""
        parts = []
        for roll in (roll for roll in self.roll if len(roll)):
            checked = findings["element"][findings["kind"] == roll["kind"].iloc[0]]
            rest = roll[pd.Index(checked.unique()).get_indexer(roll["element"]) < 0]
            parts.append(rest.assign(note=rest["note"].replace("", "none of the group's checks applies")))
        return pd.concat(parts) if parts else pd.DataFrame()


def prepare_elements(project: Project, record: Record) -> Elements:
    """Reads and validates everything that the checks need. No kernel runs yet."""
    elements = Elements()
    if not project.forces or project.loads is None:
        return elements
    check_names(project, record)
    warn_of_settings(project, record)
    tables = spelt_alike([table for keys in project.forces for table in read_forces(keys, record)], record)
    for text in (text for table in tables for text in table.assumptions):
        record.assume(text)
    loads = match_cases(project.loads, tables, record)
    demand_of = demands(project, loads, [table.rows for table in tables], record)
    by_kind = {kind: found for kind in FORCES if (found := [table for table in tables if table.kind == kind])}
    memberships = find_groups(project, {kind: _labels(found) for kind, found in by_kind.items()}, record)
    families = [family_of(project, group) for group in project.groups]
    types = {type(keys) for keys in project.sections.values()}
    for kind, membership in memberships.items():
        demand, labels, group, notes = None, membership.labels, membership.group, np.empty(0, dtype=object)
        if kind in by_kind:
            rows = elements.forces[kind] = merge([_as_forces(table, project, membership) for table in by_kind[kind]])
            demand = demand_of(rows)
            if idle := demand.idle_cases():
                record.warn(f"No {kind} has any seismic force in {listing(idle)}: check the export and the case names.")
            labels = rows["element"].cat.categories
            group = membership.group[membership.labels.get_indexer(labels)]
            notes = np.where(group < 0, "in no group", demand.gaps())
        for family in (family for family in FAMILIES if family.kind == kind and family.keys in types):
            codes = np.flatnonzero(np.array([*(of is family for of in families), False])[group])
            codes = codes[np.argsort(group[codes], kind="stable")]
            built = family.build(project, Placement(labels.take(codes).to_numpy(dtype=object), group[codes]), record)
            notes[codes] = _whole_members(join_notes(notes[codes], built.unassessed), built.member)
            if demand is not None and (ready := np.flatnonzero(notes[codes] == "")).size:
                bare = labels.isin(frozenset().union(*(table.without_shear for table in by_kind[kind])))
                elements.jobs.append(_job(project, family, demand, codes, group, bare, built, ready, record))
        elements.roll.append(_roll(project, kind, labels, group, notes))
        absent = membership.forceless
        elements.roll.append(_roll(project, kind, absent.index, absent.to_numpy(), "no forces in the input"))
    return elements


def _labels(tables: list[ForceTable]) -> pd.Index:
    first, *others = (table.rows["element"].cat.categories.astype("str") for table in tables)
    return first.append(others).unique() if others else first


def _as_forces(table: ForceTable, project: Project, membership: Membership) -> ForceTable:
    """Membrane stresses times the thickness of each element's section."""
    if not table.membrane_stresses:
        return table
    metres = np.array([*(getattr(project.sections[group.section], "t", None) or 0.0 for group in project.groups), 0.0])
    element = table.rows["element"].cat
    thickness = (metres / 1000)[membership.group[membership.labels.get_indexer(element.categories)]][element.codes]
    rows = table.rows.assign(**{force: table.rows[force] * thickness for force in MEMBRANE})
    return replace(table, rows=rows, membrane_stresses=False)


def _whole_members(notes: Texts, member: Ints | None) -> Texts:
    """A member's largest forces are unknown when one of its elements cannot be assessed."""
    if member is not None:
        notes[(notes == "") & np.isin(member, member[notes != ""])] = "another element of its member is not assessed"
    return notes


def _job(
    project: Project,
    family: Family,
    demand: Demand,
    codes: Ints,
    group: Ints,
    without_shear: Bools,
    built: Built,
    ready: Ints,
    record: Record,
) -> Job:
    if built.member is not None:
        _, firsts, inverse = np.unique(built.member[ready], return_index=True, return_inverse=True)
        ready = ready[np.argsort(firsts[inverse], kind="stable")]
    built = Built(built.sections, built.section[ready], member=None if built.member is None else built.member[ready])
    codes = codes[ready]
    demand.declare(codes, record)
    selected = select(family, project.groups, built, group[codes], record)
    return Job(
        family, demand, codes, group[codes], project.groups, built, selected, project.assessment, without_shear[codes]
    )


def _roll(project: Project, kind: Kind, labels: pd.Index, group: Ints, note: Texts | str) -> pd.DataFrame:
    names, sections = (
        pd.array([*(getattr(keys, key) for keys in project.groups), ""], dtype="str").take(group)
        for key in ("name", "section")
    )
    columns = {"element": labels, "kind": kind, "group": names, "section": sections, "note": note}
    return pd.DataFrame(columns).astype("str")
