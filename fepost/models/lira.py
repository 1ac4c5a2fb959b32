"""A LIRA-SAPR model, whether it came from tables or from the text file."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from fepost.errors import InputError
from fepost.forces import Kind
from fepost.mesh import Cells, Mesh
from sections.arrays import Floats, Ints, Texts

CORNERS = ["node1", "node2", "node3", "node4"]
_NODE_COUNTS: dict[Kind, tuple[int, ...]] = {"bar": (2,), "shell": (3, 4)}


@dataclass(frozen=True)
class Stiffness:
    """One stiffness type.

    Attributes:
        description: Its name and parameters, as LIRA prints them.
        section: The keys of `[sections.NAME]` that follow from it, in mm; none if its shape is not one that we read.
        steel: Whether it is a rolled or welded profile.
        caution: What was assumed in `section`.
    """

    description: str
    section: Mapping[str, str | float] = field(default_factory=dict)
    steel: bool = False
    caution: str = ""


@dataclass(frozen=True)
class LiraModel:
    """Any parts of one model. Lengths are in m.

    Attributes:
        nodes: `x`, `y` and `z` by node number.
        elements: By element number, as `element_table` makes it.
        stiffnesses: By their number.
        cases: The names of the load cases, by their number as a label.
        title: The model's name.
        source: The files, for messages.
    """

    nodes: pd.DataFrame | None = None
    elements: pd.DataFrame | None = None
    stiffnesses: Mapping[int, Stiffness] = field(default_factory=dict)
    cases: Mapping[str, str] = field(default_factory=dict)
    title: str = ""
    source: str = ""

    def joined(self, other: "LiraModel") -> "LiraModel":
        """Both parts as one. A node or an element may be repeated, but not changed."""
        return LiraModel(
            _joined(self.nodes, other.nodes, "node", other.source),
            _joined(self.elements, other.elements, "element", other.source),
            {**self.stiffnesses, **other.stiffnesses},
            {**self.cases, **other.cases},
            self.title or other.title,
            " and ".join(filter(None, (self.source, other.source))),
        )

    def mesh(self) -> Mesh:
        """The bars and plates. Solids, springs and rigid links are left out."""
        if self.nodes is None or self.elements is None:
            lacking = "node" if self.nodes is None else "element"
            hint = 'name both, as in mesh = ["nodes.xls", "elements.xls"]'
            raise InputError(self.source, "", f"the {lacking} table is missing: {hint}")
        points = self.nodes[["x", "y", "z"]].to_numpy(dtype=float)
        count = (self.elements[CORNERS] > 0).sum(axis=1)
        cells = []
        for kind, sizes in _NODE_COUNTS.items():
            for size in sizes:
                chosen = self.elements[(self.elements["kind"] == kind) & (count == size)]
                if len(chosen):
                    nodes = self._places(chosen[CORNERS[:size]], self.nodes.index)
                    nodes = _round_perimeter(nodes, points) if size == 4 else nodes
                    cells.append(Cells(kind, nodes, _labels(chosen.index)))
        if not cells:
            raise InputError(self.source, "", "the model has no bars and no plates")
        return Mesh(points, tuple(cells), _labels(self.nodes.index))

    def _places(self, corners: pd.DataFrame, nodes: pd.Index) -> Ints:
        numbers = corners.to_numpy()
        places = nodes.get_indexer(numbers.ravel()).reshape(numbers.shape)
        if (places < 0).any():
            row, column = np.argwhere(places < 0)[0]
            cause = f"its node {numbers[row, column]} is not among the model's nodes"
            raise InputError(self.source, f"element {corners.index[row]}", cause)
        return places.astype(np.int64)


def element_table(source: str, numbers: Ints, types: Ints, stiffness: Ints, nodes: Ints) -> pd.DataFrame:
    """`kind`, `stiffness` and `CORNERS` by element number, from (n, 4) `nodes` that are 0 where there is none.

    The kind is empty for anything but a bar or a plate. LIRA's nonlinear types are the linear ones plus hundreds.
    """
    family = types % 100
    bar = (family >= 1) & (family <= 10)
    plate = ((family >= 11) & (family <= 30)) | ((family >= 41) & (family <= 50))
    count = (nodes > 0).sum(axis=1)
    if (short := (bar & (count < 2)) | (plate & (count < 3))).any():
        row = int(short.argmax())
        cause = f"type {types[row]} needs more nodes than {nodes[row][nodes[row] > 0].tolist()}"
        raise InputError(source, f"element {numbers[row]}", cause)
    table = pd.DataFrame(nodes, index=numbers, columns=CORNERS)
    return table.assign(kind=np.select([bar, plate], ["bar", "shell"], ""), stiffness=stiffness)


def _joined(first: pd.DataFrame | None, second: pd.DataFrame | None, what: str, source: str) -> pd.DataFrame | None:
    if first is None and second is None:
        return None
    rows = pd.concat([first, second])
    if rows.index.has_duplicates:
        rows = rows[~rows.reset_index().duplicated().to_numpy()]
    if rows.index.has_duplicates:
        raise InputError(source, "", f"{what} {rows.index[rows.index.duplicated()][0]} is given twice, differently")
    return rows


def _round_perimeter(nodes: Ints, points: Floats) -> Ints:
    """LIRA lists a plate's nodes in a Z, so its perimeter is 1-2-4-3; nodes already in order are kept so."""

    def area(order: Ints) -> Floats:
        first, second, third, fourth = (points[column] for column in order.T)
        return np.linalg.norm(np.cross(third - first, fourth - second), axis=1)

    turned = nodes[:, [0, 1, 3, 2]]
    return np.where((area(turned) >= area(nodes))[:, None], turned, nodes)


def _labels(numbers: pd.Index) -> Texts:
    return numbers.astype(str).to_numpy(dtype=object)
