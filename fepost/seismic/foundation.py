"""A foundation's base from an outline or a mesh, and its springs as tables."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from fepost.errors import InputError
from fepost.mesh import Mesh
from fepost.seismic.springs import Base, Springs, tributary_areas
from fepost.tables import read_table
from sections.arrays import Ints

_ON_LEVEL = 1e-3  # m
_LARGEST_AREA = 1e6  # m², beyond which the mesh is taken to be in mm


def read_outline(path: Path) -> Base:
    """The base within the corners that a table lists in order."""
    table = read_table(path, "x", "y")
    corners = np.column_stack([table.numbers(axis, unit="m") for axis in "xy"])
    if len(corners) < 3:
        raise InputError(table.source, "", "an outline needs three corners or more")
    try:
        return Base.polygons([corners[None]])
    except ValueError as error:
        raise InputError(table.source, "", str(error)) from None


def totals_table(bases: Sequence[Springs]) -> pd.DataFrame:
    """A row for each base: its area and centroid, the soil's coefficients and the total stiffnesses."""
    return pd.DataFrame(
        {
            "base": str(number),
            "A [m2]": springs.base.area,
            "x [m]": springs.base.centroid[0],
            "y [m]": springs.base.centroid[1],
            "Cz [kN/m3]": springs.c_z,
            "Cx [kN/m3]": springs.c_x,
            "Cphi [kN/m3]": springs.c_phi,
            "Cpsi [kN/m3]": springs.c_psi,
            **springs.totals(),
        }
        for number, springs in enumerate(bases, start=1)
    )


def mesh_springs(
    mesh: Mesh, source: str, level: float | None, modulus: float, b0: float
) -> tuple[list[Springs], pd.DataFrame]:
    """The soil under the shells that lie flat at z = `level`, and a row for each of their nodes.

    Footings that share no node are bases of their own, each with the Cz of its own area.
    """
    height, plan = mesh.points[:, 2], mesh.points[:, :2]
    if level is None:
        level = float(min((height[cells.nodes].min(initial=np.inf) for cells in mesh.cells), default=0.0))
    shells = [cells.nodes for cells in mesh.cells if cells.kind == "shell"]
    flat = [nodes[(np.abs(height[nodes] - level) <= _ON_LEVEL).all(axis=1)] for nodes in shells]
    if not sum(map(len, flat)):
        raise InputError(source, "", f"no shell lies flat at z = {level:g}: give the base's z as --level")
    areas, footing = tributary_areas(plan, flat), _footings(flat, len(plan))
    if areas.sum() > _LARGEST_AREA:
        raise InputError(source, "", f"the base has an area of {areas.sum():.4g}: the mesh must be in m")
    labels = np.arange(1, len(plan) + 1) if mesh.nodes is None else mesh.nodes
    bases, tables = [], []
    for number, part in enumerate(np.unique(footing[areas > 0]), start=1):
        nodes = np.flatnonzero(footing == part)
        blocks = [plan[own] for cells in flat if len(own := cells[footing[cells[:, 0]] == part])]
        try:
            bases.append(Springs.on_soil(Base.polygons(blocks), modulus, b0))
            stiffnesses = bases[-1].at_nodes(plan[nodes], areas[nodes])
        except ValueError as error:
            raise InputError(source, f'the base at node "{labels[nodes[0]]}"', str(error)) from None
        place = {"node": labels[nodes], "base": number, "x [m]": plan[nodes, 0], "y [m]": plan[nodes, 1]}
        tables.append(pd.DataFrame(place | {"A [m2]": areas[nodes]}).join(stiffnesses))
    return bases, pd.concat(tables, ignore_index=True)


def _footings(cells: Sequence[Ints], count: int) -> Ints:
    """For each node, the number of the connected part that it belongs to."""
    first = np.concatenate([np.repeat(nodes[:, 0], nodes.shape[1]) for nodes in cells])
    others = np.concatenate([nodes.ravel() for nodes in cells])
    return connected_components(
        coo_array((np.ones(len(first)), (first, others)), shape=(count, count)), directed=False
    )[1]
