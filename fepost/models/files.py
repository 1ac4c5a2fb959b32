"""A project's geometry, from whichever files hold it. Their content tells what they are."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from fepost.errors import InputError, listing
from fepost.mesh import Mesh
from fepost.models.lira import LiraModel
from fepost.models.lira_tables import read_model_tables
from fepost.models.lira_text import is_text_model, read_text_model
from fepost.models.meshes import mesh_format, read_mesh_file, record_heavy_files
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


def lira_model_in(path: Path) -> LiraModel | None:
    """What the file holds of a LIRA model, if anything."""
    return read_text_model(path) if is_text_model(path) else read_model_tables(path)


def mesh_in(paths: Sequence[Path]) -> Mesh:
    """The geometry in one mesh file, in LIRA's text model, or in its node and element tables."""
    model = LiraModel()
    for path in paths:
        if mesh_format(path):
            if len(paths) > 1:
                raise InputError(path, "", f"a mesh file stands alone, but these are named: {listing(paths)}")
            return read_mesh_file(path).mesh
        if (part := lira_model_in(path)) is None:
            known = "vtu, vtk, xdmf, med or gmsh, LIRA's text model, or its node and element tables"
            raise InputError(path, "", f"this is no mesh that fepost reads: {known}")
        model = model.joined(part)
    return model.mesh()
