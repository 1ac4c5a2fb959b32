"""The model's geometry, for pictures of the result."""

from dataclasses import dataclass

from fepost.forces import Kind
from sections.arrays import Floats, Ints, Texts


@dataclass(frozen=True)
class Cells:
    """Elements with the same number of nodes.

    Attributes:
        kind: `bar` or `shell`.
        nodes: (n, 2), (n, 3) or (n, 4) rows of `Mesh.points`, in order round the perimeter.
        elements: (n,) labels, as in the force table.
    """

    kind: Kind
    nodes: Ints
    elements: Texts


@dataclass(frozen=True)
class Mesh:
    """`points` is (m, 3), with z up. `nodes` are their (m,) labels, where the file numbers them."""

    points: Floats
    cells: tuple[Cells, ...]
    nodes: Texts | None = None
