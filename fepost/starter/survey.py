"""What a set of exports holds."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from fepost.errors import InputError
from fepost.forces import ForceTable, Kind
from fepost.models.files import lira_model_in
from fepost.models.lira import LiraModel, Stiffness
from fepost.models.meshes import mesh_format, read_mesh_file
from fepost.models.reinforcement import kinds_with_areas
from fepost.project.forces import ForcesKeys
from fepost.readers import read_forces
from fepost.readers.meshes import holds_forces
from fepost.record import Record
from fepost.starter.cases import Guess, guess_loads


@dataclass(frozen=True)
class Part:
    """Elements that will share a group and a section: those of one stiffness type, or all the rest of a kind."""

    name: str
    kind: Kind
    elements: pd.Index
    stiffness: Stiffness


@dataclass
class Survey:
    """Filled in file by file.

    Attributes:
        forces: The files of forces.
        tables: What they hold.
        geometry: The files that `mesh` can name.
        model: The parts of a LIRA model.
        areas: The table of reinforcement for each kind of element that has one.
        drawn: The labels of the cells of a mesh file, by kind.
    """

    forces: list[Path] = field(default_factory=list)
    tables: list[ForceTable] = field(default_factory=list)
    geometry: list[Path] = field(default_factory=list)
    model: LiraModel = field(default_factory=LiraModel)
    areas: dict[Kind, Path] = field(default_factory=dict)
    drawn: dict[Kind, list[str]] = field(default_factory=dict)

    def cases(self) -> list[str]:
        """The load cases of the forces or, without forces, of the model."""
        found = (case for table in self.tables for case in table.rows["case"].cat.categories)
        return list(dict.fromkeys(found)) or list(self.model.cases)

    def titles(self) -> dict[str, str]:
        """What the files call the cases. The model names load cases, and combinations are numbered apart from those."""
        combinations = self.combinations()
        titles = {case: title for case, title in self.model.cases.items() if case not in combinations}
        return titles | {case: title for table in self.tables for case, title in table.case_titles.items()}

    def combinations(self) -> set[str]:
        return {case for table in self.tables for case in table.combination_cases}

    def spectra(self) -> set[str]:
        return {case for table in self.tables for case in table.spectrum_cases}

    def guess(self) -> Guess:
        no_loads = {case for table in self.tables for case in table.mode_shape_cases} | self.combinations()
        return guess_loads([case for case in self.cases() if case not in no_loads], self.titles(), self.spectra())

    def mesh_files(self) -> list[Path]:
        """The first mesh file, or LIRA's files if they give both nodes and elements."""
        if self.drawn:
            return [path for path in self.geometry if mesh_format(path)][:1]
        return self.geometry if self.model.nodes is not None and self.model.elements is not None else []

    def parts(self) -> list[Part]:
        """Every element that has forces or, without forces, every bar and plate of the model."""
        parts = []
        for kind, labels in self._elements().items():
            types = self._stiffness_types(kind).reindex(labels)
            for number, members in types.groupby(types).groups.items():
                stiffness = self.model.stiffnesses.get(int(number), Stiffness(""))
                parts.append(Part(f"{kind}s_{int(number)}", kind, members, stiffness))
            if types.hasnans:
                parts.append(Part(f"{kind}s", kind, labels[types.isna()], Stiffness("")))
        return parts

    def _elements(self) -> dict[Kind, pd.Index]:
        found: dict[Kind, list[str]] = {"bar": [], "shell": []}
        for table in self.tables:
            found[table.kind] += table.rows["element"].cat.categories.tolist()
        if not self.tables:
            found = {kind: [*self.drawn.get(kind, ()), *self._stiffness_types(kind).index] for kind in found}
        return {kind: pd.Index(labels, dtype="str").unique() for kind, labels in found.items() if labels}

    def _stiffness_types(self, kind: Kind) -> pd.Series:
        if (elements := self.model.elements) is None:
            return pd.Series(dtype=float)
        types = elements["stiffness"][elements["kind"] == kind]
        return types.set_axis(types.index.astype("str"))


def survey(exports: Sequence[ForcesKeys], record: Record) -> Survey:
    """Reads each file as forces, with its keys, or else as whatever it turns out to be."""
    found = Survey()
    for path, keys in {Path(str(keys.file)): keys for keys in exports}.items():
        if mesh_format(path):
            file = read_mesh_file(path)
            found.geometry.append(path)
            for cells in file.mesh.cells:
                found.drawn.setdefault(cells.kind, []).extend(cells.elements)
            if not holds_forces(file):
                continue
        try:
            found.tables += read_forces(keys, record)
            found.forces.append(path)
        except InputError:
            if mesh_format(path) or not _add_model_file(found, path):
                raise
    if found.model.stiffnesses and found.model.elements is None:
        record.warn("The stiffness types are not used: add the element table, which says whose they are.")
    return found


def _add_model_file(found: Survey, path: Path) -> bool:
    """Whether the file is a part of LIRA's model or a table of reinforcement."""
    if part := lira_model_in(path):
        found.model = found.model.joined(part)
        if part.nodes is not None or part.elements is not None:
            found.geometry.append(path)
        return True
    kinds = kinds_with_areas(path)
    for kind in kinds:
        if found.areas.setdefault(kind, path) != path:
            raise InputError(path, "", f"the areas of the {kind}s are in {found.areas[kind]} too; name one table")
    return bool(kinds)
