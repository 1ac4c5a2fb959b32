"""The sections of RC bars and shells, from the project's tables."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from fepost.errors import InputError, unknown
from fepost.families.base import Built, Placement
from fepost.forces import Kind
from fepost.models.layouts import bar_series, shell_series
from fepost.models.reinforcement import AREAS, CORNERS, TRANSVERSE, columns, read_areas
from fepost.project.base import matching
from fepost.project.concrete import AreaKeys, BarLayoutKeys, ConcreteBarKeys, LinkKeys, ShellKeys, StirrupKeys
from fepost.record import Record
from sections.arrays import Texts
from sections.concrete.materials import PARABOLA_RECTANGLE, Concrete, Rebar
from sections.concrete.pack import ConcreteSections, ShellSections
from sections.concrete.section import ConcreteSection, SectionSeries
from sections.concrete.shell import ShellSection, ShellSeries

if TYPE_CHECKING:
    from fepost.project.model import Project

_PLATEAU = (
    "The plateau of the parabola-rectangle diagram is not a DBN diagram: for a compressed column it gave margins "
    '1 to 12 % above those of DBN\'s polynomial, which diagram = "polynomial" selects.'
)


def build_bars(project: "Project", placement: Placement, record: Record) -> Built:
    """A `ConcreteSections`. Every RC bar section of the project is checked, used or not."""
    builder = _Builder(project, record, "bar")
    return builder.build(placement, ConcreteBarKeys, builder.bar, ConcreteSections)


def build_shells(project: "Project", placement: Placement, record: Record) -> Built:
    """A `ShellSections`. Every shell section of the project is checked, used or not."""
    builder = _Builder(project, record, "shell")
    return builder.build(placement, ShellKeys, builder.shell, ShellSections)


@dataclass
class _Builder:
    """Makes one series of sections for each `[sections.NAME]`, and reads each table of areas once."""

    project: "Project"
    record: Record
    kind: Kind
    _materials: dict[tuple[str, str], Any] = field(default_factory=dict)
    _tables: dict[tuple[str, str | None], pd.DataFrame] = field(default_factory=dict)

    def build(self, placement: Placement, keys_type: Any, make: Callable[..., Any], pack: Callable[..., Any]) -> Built:
        """`make` turns a section's keys, and its rows of areas if it has any, into a series; `pack` joins those."""
        names = np.array([group.section for group in self.project.groups], dtype=object)[placement.group]
        placed = pd.Series(names).groupby(names, sort=False).indices
        section = np.zeros(len(names), dtype=np.int64)
        unassessed = np.full(len(names), "", dtype=object)
        series, count, used = [], 0, {}
        for name, keys in self.project.sections.items():
            if not isinstance(keys, keys_type):
                continue
            rows, areas = placed.get(name, ()), None
            with self._faults_at(f"[sections.{name}]"):
                if keys.reinforcement and keys.reinforcement.file:
                    rows = np.asarray(rows, dtype=np.int64)
                    areas, unassessed[rows] = self._listed_areas(name, keys.reinforcement, placement.elements[rows])
                    rows = rows[unassessed[rows] == ""]
                elif keys.reinforcement:
                    areas = self._own_areas(keys.reinforcement, keys.transverse)
                one = make(keys, areas)
            if len(rows):
                section[rows] = count + np.arange(len(one))
                series.append(one)
                count += len(one)
                used[keys.concrete, keys.rebar] = one.section
        for (name, _), one in used.items():
            self._declare(name, one.concrete, one.rebar)
        return Built(pack(series), section, unassessed)

    def bar(self, keys: ConcreteBarKeys, areas: pd.DataFrame | None) -> SectionSeries:
        shape = keys.build_shape()
        bars = keys.bars.build(shape) if isinstance(keys.bars, BarLayoutKeys) else keys.bars or ()
        stirrups = keys.stirrups.build() if keys.stirrups else None
        section = ConcreteSection(shape, bars, *self._materials_of(keys), stirrups)
        if keys.reinforcement is None:
            return SectionSeries.of(section)
        return bar_series(section, keys.reinforcement, areas, self.record)

    def shell(self, keys: ShellKeys, areas: pd.DataFrame | None) -> ShellSeries:
        layers = [layer.build() for layer in keys.layers or ()]
        links = keys.links.build() if keys.links else None
        section = ShellSection(keys.t, layers, *self._materials_of(keys), links)
        if keys.reinforcement is None:
            return ShellSeries.of(section)
        return shell_series(section, keys.reinforcement, areas, self.record)

    def _materials_of(self, keys: ConcreteBarKeys | ShellKeys) -> tuple[Concrete, Rebar]:
        rebar, transverse = self._material("rebar", keys.rebar), keys.transverse
        if transverse and transverse.rebar:
            rebar = rebar.with_stirrups_of(self._material("rebar", transverse.rebar), transverse.diameter)
        elif keys.reinforcement and keys.reinforcement.asw_rebar:
            rebar = rebar.with_stirrups_of(self._material("rebar", keys.reinforcement.asw_rebar), np.nan)
        return self._material("concrete", keys.concrete), rebar

    def _material(self, table: str, name: str) -> Any:
        if (table, name) not in self._materials:
            known = getattr(self.project, table)
            if (found := matching(name, known)) is None:
                raise ValueError(f"{unknown(table, name, known)}. Each is a table such as [{table}.{name}]")
            self._materials[table, name] = known[found].build()
        return self._materials[table, name]

    def _own_areas(self, keys: AreaKeys, transverse: StirrupKeys | LinkKeys | None) -> pd.DataFrame:
        """The one row of areas that a section gives itself."""
        if transverse and keys.areas.keys() & TRANSVERSE:
            raise ValueError(f"give ASW1 and ASW2, or {'stirrups' if self.kind == 'bar' else 'links'}, not both")
        if self.kind == "shell" and (corners := sorted(keys.areas.keys() & CORNERS)):
            raise ValueError(f"a shell has no corner bars, so it takes no {', '.join(corners)}")
        return pd.DataFrame([[keys.areas.get(name, 0.0) for name in AREAS]], index=[""], columns=AREAS)

    def _listed_areas(self, name: str, keys: AreaKeys, elements: Texts) -> tuple[pd.DataFrame, Texts]:
        """The rows of those `elements` that can be assessed, and for each element why it cannot, if it cannot."""
        file = str(keys.file)
        if (file, keys.sheet) not in self._tables:
            path = self.record.file(file, f"[sections.{name}] reinforcement")
            self._tables[file, keys.sheet] = read_areas(path, keys.sheet, self.kind, self.record)
            self.record.assume(f"The areas in {file} are taken as built; LIRA's own results are only what it requires.")
        areas = self._tables[file, keys.sheet].reindex(elements)
        given, corners = areas.to_numpy(), columns(areas, CORNERS)
        faults = {
            f"no reinforcement in {file}": np.isnan(given).any(axis=1),
            f"a negative area in {file}, which is how LIRA marks a failed design": (given < 0).any(axis=1),
            f"its row in {file} has corner bars, so it is a bar's": corners.any(axis=1) & (self.kind == "shell"),
        }
        reasons = np.array(["", *faults], dtype=object)[np.select(list(faults.values()), [1, 2, 3])]
        return areas[reasons == ""], reasons

    def _declare(self, name: str, concrete: Concrete, rebar: Rebar) -> None:
        of_class = f" ({concrete.name})" if concrete.name else ""
        self.record.assume(
            f'Concrete "{name}"{of_class} follows the {concrete.diagram} diagram, with fc = {concrete.fc:g} MPa, '
            f"eps_c = {concrete.eps_c:g} and eps_cu = {concrete.eps_cu:g}; fck = {concrete.fck:.4g} MPa in shear."
        )
        if concrete.diagram == PARABOLA_RECTANGLE:
            self.record.assume(_PLATEAU)
        self.record.rely_on((*concrete.unverified, *rebar.unverified))

    @contextmanager
    def _faults_at(self, place: str) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except ValueError as error:
            raise self.record.error(place, str(error)) from None
