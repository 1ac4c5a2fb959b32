"""`model.vtu`: the mesh with each element's margin and status, for ParaView."""

from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from fepost.attachments import Export
from fepost.mesh import Mesh
from fepost.result import NOT_ASSESSED, STATUSES

_CELL_TYPES = {2: "line", 3: "triangle", 4: "quad"}
_MARGINS = ("fs", "f_mu", "hclpf")


def export(mesh: Mesh, elements: pd.DataFrame) -> Export:
    """The file for the rows of `Result.elements`.

    `status` is the position in `STATUSES`. A cell without a row is not assessed, and its margins are NaN.
    """
    return Export("model.vtu", "vtu", partial(_write, mesh, elements))


def _write(mesh: Mesh, elements: pd.DataFrame, path: Path) -> None:
    import meshio

    data: dict[str, list[np.ndarray]] = {name: [] for name in ("element", *_MARGINS, "status")}
    for cells in mesh.cells:
        of_kind = elements.loc[elements["kind"] == cells.kind, ["element", *_MARGINS, "status"]]
        rows = of_kind.set_index("element").reindex(cells.elements)
        data["element"].append(cells.elements.astype(np.int64))
        data["status"].append(pd.Index(STATUSES).get_indexer(rows["status"].fillna(NOT_ASSESSED)).astype(np.int32))
        for name in _MARGINS:
            data[name].append(rows[name].to_numpy(dtype=float))
    blocks = [(_CELL_TYPES[cells.nodes.shape[1]], cells.nodes) for cells in mesh.cells]
    meshio.vtu.write(str(path), meshio.Mesh(mesh.points, blocks, cell_data=data))
