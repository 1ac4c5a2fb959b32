"""Which part of a model a file holds, going by its content."""

from collections.abc import Sequence
from pathlib import Path

from fepost.errors import InputError, listing
from fepost.mesh import Mesh
from fepost.models.lira import LiraModel
from fepost.models.lira_tables import read_model_tables
from fepost.models.lira_text import is_text_model, read_text_model
from fepost.models.meshes import mesh_format, read_mesh_file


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
