"""Meshes in, with forces as cell data, and model.vtu out."""

import meshio
import numpy as np
import pytest

import fepost
from fepost import InputError, reports
from fepost.forces import FORCES
from fepost.models.files import mesh_in
from fepost.project.forces import ForcesKeys
from fepost.readers import read_forces
from fepost.record import Record

POINTS = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [2, 0, 0.5]])
CELLS = [("line", [[0, 1], [1, 4]]), ("triangle", [[1, 4, 2]]), ("quad", [[0, 1, 2, 3]])]
UNITS = {"force_unit": "kN", "length_unit": "m"}


def building():
    """Bars 7 and 8 with two stations, and shells 7 and 9. Element e carries 10·e in tension under case E."""
    data = {"element": [np.array([7, 8]), np.array([7]), np.array([9])]}
    for case, size in (("G", 0.0), ("E", 10.0)):
        for station in (1, 2):
            for force in FORCES["bar"]:
                value = size * (force == "N") * station / 2
                data[f"{case}:{force}:{station}"] = [value * data["element"][0], np.zeros(1), np.zeros(1)]
        for force in FORCES["shell"]:
            value = size * (force == "Nx")
            data[f"{case}:{force}"] = [np.full(2, np.nan), *(value * numbers for numbers in data["element"][1:])]
    return data


def write(path, data, cells=CELLS, **options):
    mesh = meshio.Mesh(POINTS, cells, cell_data=data)
    if path.suffix == ".msh":
        mesh.point_data["gmsh:dim_tags"] = np.array([[1, 1], [1, 1], [2, 2], [2, 3], [2, 2]])
        tags = [np.full(len(block), tag) for tag, block in enumerate(mesh.cells, 1)]
        mesh.cell_data |= {"gmsh:physical": tags, "gmsh:geometrical": tags}
        options["file_format"] = "gmsh"
    mesh.write(path, **options)
    return path


def forces(path, **keys):
    return read_forces(ForcesKeys(file=str(path), **keys), Record())


@pytest.mark.parametrize("suffix", ["vtu", "vtk", "xdmf", "med", "msh"])
def test_margins_go_from_a_mesh_back_onto_its_cells(small_project, tmp_path, suffix):
    path = write(tmp_path / f"model.{suffix}", building())
    groups = [{"name": kind, "elements": "all", "section": kind} for kind in ("bar", "shell")]
    groups[0] |= {"elements": "8", "checks": "rc-axial-bending"}
    groups[1] |= {"checks": "rc-shell-axial-bending"}
    result = fepost.assess(small_project([{"case": "G"}], forces=[{"file": str(path), **UNITS}], groups=groups))
    assert len(result.summary["inputs"]) == (2 if suffix == "xdmf" else 1)

    reports.write(result, tmp_path / "results", ["vtu"])
    written = meshio.vtu.read(tmp_path / "results/model.vtu")
    assert [block.type for block in written.cells] == [name for name, _ in CELLS]
    assert written.points[written.cells[2].data].tolist() == [POINTS[:4].tolist()]
    data = {name: np.concatenate(parts) for name, parts in written.cell_data.items()}
    assert data["element"].tolist() == [7, 8, 7, 9]
    assert data["fs"] == pytest.approx([np.nan, 800 / 80, 800 / 70, 800 / 90], rel=1e-3, nan_ok=True)
    assert data["hclpf"] == pytest.approx(0.2 * data["fs"], nan_ok=True)
    assert data["status"].tolist() == [4, 0, 0, 0]


@pytest.mark.parametrize("cell", [0, 1])
def test_a_cell_without_forces_is_not_assessed(small_project, tmp_path, cell):
    data = building()
    for name in data.keys() - {"element"}:
        data[name][0][cell] = np.nan
    forces = [{"file": str(write(tmp_path / "model.vtu", data)), "kind": "bars", **UNITS}]
    elements = fepost.assess(small_project([{"case": "G"}], forces=forces)).elements
    assert elements["element"][elements["status"] == "not-assessed"].tolist() == [str(7 + cell)]
    assert len(elements) == 2


def test_cells_that_no_table_covers_are_named(small_project, tmp_path):
    path = write(tmp_path / "model.vtu", {"element": building()["element"]})
    rows = [{"element": 7, "case": "G"}, {"element": 7, "case": "E", "N": 1}]
    warnings = fepost.assess(small_project(rows, mesh=str(path))).summary["warnings"]
    assert [text.rpartition(": ")[2] for text in warnings if "The mesh has" in text] == ["8.", "7, 9."]


def test_units_come_from_the_names_or_the_keys_and_are_never_guessed(tmp_path):
    data = {
        f"Вес: 1:{force} [{'tf*m' if 'M' in force else 'tf'}]": [np.array([1.0, np.nan])] for force in FORCES["bar"]
    }
    (table,) = forces(write(tmp_path / "tf.xdmf", data | {"element": [np.array([1, 2])]}, CELLS[:1]))
    assert table.rows[["element", "case", "My"]].to_numpy().tolist() == [["1", "Вес:1", 9.80665]]
    with pytest.raises(InputError, match="no unit is given"):
        forces(write(tmp_path / "bare.vtu", building()))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: data.pop("E:Qz:2"), 'the cell data "E:Qz:2" of the bars is missing'),
        (lambda data: data.pop("element"), 'no cell data "element"'),
        (lambda data: data["E:Mxy"][2].fill(np.nan), 'cell data "E:Mxy", element 9: "nan" is not a finite'),
        (lambda data: data.update(element=[part + 0.5 for part in data["element"]]), '"7.5" is not a whole number'),
        (lambda data: [data.pop(name) for name in list(data) if ":" in name], "no cell data is named like"),
    ],
)
def test_bad_cell_data_is_refused(tmp_path, change, message):
    data = building()
    change(data)
    with pytest.raises(InputError, match=message):
        forces(write(tmp_path / "model.vtu", data), **UNITS)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text.replace("<VTKFile", '<!DOCTYPE x [<!ENTITY a "aa">]><VTKFile'), "XML entities"),
        (
            lambda text: text.replace("</Piece>", "</Piece>" + text[text.index("<Piece") : text.index("</Uns")]),
            "pieces",
        ),
        (lambda text: text.replace("3\n3\n5\n9\n", "3\n3\n5\n99\n"), "cannot be read whole"),
        (lambda text: text.replace("0\n1\n1\n4\n", "0\n1\n1\n40\n"), "not among the 5 points"),
    ],
)
def test_what_meshio_would_misread_is_refused(tmp_path, capsys, change, message):
    path = write(tmp_path / "model.vtu", building(), binary=False)
    path.write_text(change(path.read_text(encoding="ascii")), encoding="ascii")
    capsys.readouterr()
    with pytest.raises(InputError, match=message):
        mesh_in([path])
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("suffix", ["vtu", "vtk", "xdmf", "med", "msh"])
@pytest.mark.parametrize("share", [0, 0.01, 0.05])
def test_a_file_cut_short_is_refused(tmp_path, suffix, share):
    path = write(tmp_path / f"model.{suffix}", building())
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    with pytest.raises(InputError, match=f"model.{suffix}"):
        mesh_in([path])
