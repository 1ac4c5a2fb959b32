"""Mesh files, through meshio: vtu, vtk, xdmf, med and gmsh."""

import io
import mmap
import re
import warnings
from collections.abc import Mapping
from contextlib import redirect_stderr, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

import numpy as np

from fepost.errors import InputError, listing
from fepost.forces import Kind
from fepost.mesh import Cells, Mesh
from fepost.record import Record
from fepost.tables import fold, read_xml
from fepost.tables.text import opened
from sections.arrays import Floats, Texts

_SIGNATURES = {
    "vtu": rb"\s*<.*<VTKFile|\s*<VTKFile",
    "xdmf": rb"\s*<.*<Xdmf|\s*<Xdmf",
    "vtk": rb"# vtk DataFile",
    "gmsh": rb"\$(?:MeshFormat|Comments)",
    "med": rb"\x89HDF",
}
_SUFFIXES = {".vtu": "vtu", ".xdmf": "xdmf", ".xmf": "xdmf", ".vtk": "vtk", ".msh": "gmsh", ".med": "med"}

# The kind and the number of corners of meshio's cell types. Cells of a higher order list their corners first.
_CELLS: dict[str, tuple[Kind, int]] = {"line": ("bar", 2), "triangle": ("shell", 3), "quad": ("shell", 4)}


@dataclass(frozen=True)
class MeshFile:
    """The bars and shells of a mesh file.

    Attributes:
        mesh: Their geometry.
        data: Each array of cell data that has one number a cell, as one part for each of `mesh.cells`.
        others: The file's other cells, such as `12 tetra`, points aside.
    """

    mesh: Mesh
    data: Mapping[str, list[Floats]]
    others: tuple[str, ...]


def mesh_format(path: Path) -> str:
    """meshio's name for the file's format, from its first bytes or else its extension; empty if it is no mesh."""
    with opened(path) as stream:
        start = stream.read(2048).removeprefix(b"\xef\xbb\xbf")
    by_content = (name for name, signature in _SIGNATURES.items() if re.match(signature, start, re.DOTALL))
    return next(by_content, _SUFFIXES.get(path.suffix.lower(), ""))


def record_heavy_files(path: Path, record: Record) -> None:
    """Puts on record the HDF5 files that hold the numbers of an XDMF file: they are inputs too."""
    if mesh_format(path) == "xdmf":
        items = (item for item in read_xml(path).iter("DataItem") if item.get("Format") == "HDF")
        folder = path.parent.relative_to(record.folder) if path.is_relative_to(record.folder) else path.parent
        for name in dict.fromkeys((item.text or "").strip().rpartition(":")[0] for item in items):
            record.file((folder / name).as_posix())


def read_mesh_file(path: Path) -> MeshFile:
    """A mesh whose cells carry their numbers as the cell data `element`. Point data `node` may number the nodes."""
    raw = _read(path)
    points = np.asarray(raw.points, dtype=float)
    if points.ndim != 2 or points.shape[1] not in (2, 3) or not np.isfinite(points).all():
        raise InputError(path, "", "the points must each have two or three finite coordinates")
    blocks: dict[str, list[int]] = {}
    for index, block in enumerate(raw.cells):
        if len(block):
            blocks.setdefault(block.type.rstrip("0123456789"), []).append(index)
    drawn = {name: blocks[name] for name in _CELLS if name in blocks}
    if not drawn:
        raise InputError(
            path, "", f"there are no lines, triangles or quadrilaterals, only: {listing(blocks) or 'points'}"
        )
    data = {
        name: [np.concatenate([_scalars(arrays[at], len(raw.cells[at])) for at in part]) for part in drawn.values()]
        for name, arrays in raw.cell_data.items()
        if all(np.size(array) == len(block) for array, block in zip(arrays, raw.cells, strict=True))
    }
    elements = _named(data, "element")
    if elements is None:
        cause = f'there is no cell data "element" with the number of each cell; it has: {listing(data) or "none"}'
        raise InputError(path, "", cause)
    cells = []
    for (name, part), numbers in zip(drawn.items(), elements, strict=True):
        kind, corners = _CELLS[name]
        nodes = np.concatenate([raw.cells[at].data[:, :corners] for at in part]).astype(np.int64)
        if nodes.shape[1] < corners or nodes.min() < 0 or nodes.max() >= len(points):
            raise InputError(path, "", f"a {name} cell names a point that is not among the {len(points)} points")
        cells.append(Cells(kind, nodes, _labels(path, 'cell data "element"', numbers)))
    node_numbers = _named(raw.point_data, "node")
    labels = None if node_numbers is None else _labels(path, 'point data "node"', _scalars(node_numbers, len(points)))
    others = tuple(
        f"{sum(len(raw.cells[at]) for at in part)} {name}"
        for name, part in blocks.items()
        if name not in (*_CELLS, "vertex")
    )
    return MeshFile(Mesh(np.pad(points, ((0, 0), (0, 3 - points.shape[1]))), tuple(cells), labels), data, others)


def _read(path: Path) -> Any:
    """The format's own reader is called, since `meshio.read` ends the process on a bad file."""
    import meshio

    name = mesh_format(path)
    complaints = io.StringIO()
    try:
        if name in ("vtu", "xdmf"):
            _check_xml(path)
        with redirect_stderr(complaints), warnings.catch_warnings(action="ignore"):
            raw = getattr(meshio, name).read(str(path))
    except InputError:
        raise
    except Exception as error:  # meshio lets every kind of exception through.
        reason = " ".join(str(error).split())[:160] or type(error).__name__
        hint = "; save a mesh of bars and shells as version 4.1, or as vtu" if name == "gmsh" else ""
        raise InputError(path, "", f"this cannot be read as a {name} mesh ({reason}){hint}") from error
    # meshio only prints that it has skipped a part of the file.
    if skipped := re.search(
        r"[^:]*(?:cannot handle|not closed|Skipping)[^.]*", " ".join(complaints.getvalue().split())
    ):
        raise InputError(path, "", f"this {name} mesh cannot be read whole: {skipped[0].strip()}")
    return raw


def _check_xml(path: Path) -> None:
    """Refuses what meshio would mishandle: it expands entities, and keeps only the last of several pieces."""
    from defusedxml import DefusedXmlException, ElementTree

    with opened(path) as stream:
        try:
            with suppress(ParseError):  # Raw binary data may follow the markup.
                next(ElementTree.iterparse(stream, events=["start"]), None)
        except DefusedXmlException as error:
            raise InputError(path, "", "declares XML entities, which are not read") from error
        with mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as content:
            if content.find(b"<Piece ") != content.rfind(b"<Piece "):
                raise InputError(path, "", 'the grid has several pieces; join them, as "Merge Blocks" in ParaView does')


def _scalars(array: Any, count: int) -> Floats:
    return np.asarray(array, dtype=float).ravel() if np.size(array) == count else np.full(count, np.nan)


def _named(arrays: Mapping[str, Any], name: str) -> Any:
    return next((array for key, array in arrays.items() if fold(key) == name), None)


def _labels(path: Path, place: str, numbers: Floats) -> Texts:
    if not (whole := (np.abs(numbers) < 2**53) & (numbers == np.round(numbers))).all():
        raise InputError(path, place, f'"{numbers[~whole][0]:g}" is not a whole number')
    return numbers.astype(np.int64).astype(str).astype(object)
