"""The FE model beside its forces: geometry, stiffness types and reinforcement."""

from typing import TYPE_CHECKING

from fepost.mesh import Mesh
from fepost.record import Record

if TYPE_CHECKING:
    from fepost.project.model import Project


def read_mesh(project: "Project", record: Record) -> Mesh | None:
    """The geometry in the files that `mesh` names or, without that key, in a mesh that holds the forces."""
    from fepost.models.files import mesh_in
    from fepost.models.meshes import mesh_format

    paths = [record.file(name, "mesh") for name in project.mesh]
    if not paths:
        forces = (record.file(keys.file) for keys in project.forces if keys.file)
        paths = [path for path in forces if mesh_format(path)][:1]
    return mesh_in(paths) if paths else None
