"""The FE model beside its forces: geometry, stiffness types and reinforcement."""

from typing import TYPE_CHECKING

import pandas as pd

from fepost.errors import listing
from fepost.mesh import Mesh
from fepost.models.files import mesh_in
from fepost.models.meshes import mesh_format, record_heavy_files
from fepost.record import Record

if TYPE_CHECKING:
    from fepost.project.model import Project


def read_mesh(project: "Project", record: Record) -> Mesh | None:
    """The geometry in the files that `mesh` names or, without that key, in the first mesh that holds forces."""
    paths = [record.file(name, "mesh") for name in project.mesh]
    if not paths:
        forces = (record.file(keys.file, "[[forces]] file") for keys in project.forces if keys.file)
        paths = [path for path in forces if mesh_format(path)][:1]
    if not paths:
        return None
    mesh = mesh_in(paths)
    record_heavy_files(paths[0], record)
    return mesh


def warn_of_gaps(mesh: Mesh, elements: pd.DataFrame, record: Record) -> None:
    """Says which of the mesh's cells have no row among `elements`: the verdict does not cover them."""
    for kind in dict.fromkeys(cells.kind for cells in mesh.cells):
        known = elements["element"][elements["kind"] == kind]
        labels = pd.concat([pd.Series(cells.elements, dtype="str") for cells in mesh.cells if cells.kind == kind])
        if len(absent := labels[~labels.isin(known)]):
            record.warn(
                f"The mesh has {kind}s that are in no force table and no group, and so in no result: {listing(absent)}."
            )
