"""OpenSees' recorders, and the live example. The tests that run OpenSeesPy skip without it."""

import runpy
from pathlib import Path

import pytest

from fepost import InputError
from fepost.record import Record
from tests.fepost.readers.programs import BAR, read, rows_of

UNITS = {"force_unit": "kN", "length_unit": "m"}


@pytest.fixture
def ops():
    try:
        import openseespy.opensees as ops
    except (ImportError, RuntimeError):  # It raises RuntimeError where its own libraries are missing.
        pytest.skip("OpenSeesPy is not installed")
    ops.wipe()
    return ops


def analyse(ops):
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-10, 9)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    ops.wipe()


@pytest.mark.parametrize("form", ["-xml", "-file"])
@pytest.mark.parametrize("response", ["localForce", "force"])
def test_a_cantilever_follows_statics(ops, tmp_path, form, response):
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.node(1, 0, 0, 0)
    ops.node(2, 4, 0, 0)
    ops.fix(1, *[1] * 6)
    ops.geomTransf("Linear", 1, 0, 0, 1)
    ops.element("elasticBeamColumn", 7, 1, 2, 0.2, 3e7, 1e7, 0.01, 0.01, 0.01, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 100, 5, -10, 3, 0, 0)
    ops.recorder("Element", form, str(tmp_path / "r"), "-time", "-ele", 7, response)
    analyse(ops)
    if form == "-xml" and response == "force":
        with pytest.raises(InputError, match="global axes"):
            read(tmp_path / "r", **UNITS)
        return
    root = rows_of(read(tmp_path / "r", elements="7", case="tip", **UNITS)).iloc[0]
    assert root[["element", "station", "case"]].tolist() == ["7", "1", "tip"]
    # The load stretches the top and the −y face at the root.
    assert root[BAR].tolist() == pytest.approx([100, -3, -40, 10, -20, -5])


@pytest.mark.parametrize(("element", "shear"), [("ShellMITC4", 10), ("ASDShellQ4", 10), ("ShellDKGQ", 0)])
def test_a_cantilever_slab_stretches_its_top(ops, tmp_path, element, shear):
    """The elements choose different local axes, and the thin plate records no shear."""
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, (x, y) in enumerate([(0, 0), (2, 0), (2, 1), (0, 1)], 1):
        ops.node(tag, x, y, 0)
    ops.fixX(0.0, *[1] * 6)
    ops.section("ElasticMembranePlateSection", 1, 3e7, 0.0, 0.2, 0.0)
    ops.element(element, 1, 1, 2, 3, 4, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for node in (2, 3):
        ops.load(node, 25, 0, -5, 0, 0, 0)
    ops.recorder("Element", "-xml", str(tmp_path / "r"), "-ele", 1, "stresses")
    analyse(ops)
    record = Record()
    tables = read(tmp_path / "r", record, **UNITS)
    rows = rows_of(tables, "shell")
    assert rows["station"].tolist() == ["1", "2", "3", "4"]
    along = "x" if rows["Nx"].mean() > rows["Ny"].mean() else "y"
    assert [rows[name + along].mean() for name in "NMQ"] == pytest.approx([50, -10, shear], rel=1e-4)
    assert len(record.warnings) == len(tables[0].without_shear) == (shear == 0)


def test_the_live_example(ops):
    example = runpy.run_path(str(Path(__file__).parents[3] / "examples" / "opensees_live.py"))
    forces = example["frame_forces"]()
    by_case = forces.set_index(["case", "element", "station"]).sort_index()
    assert by_case.loc[("DEAD", 1, 1), "N"] == pytest.approx(-40 * 6 / 2)
    assert (by_case.loc[("DEAD", 3), "My"] < 0).all()  # The beam hogs at both ends.
    assert by_case.loc[("EX", [1, 2], 1), "Qz"].abs().sum() == pytest.approx(0.17 * 2.5 * 40 * 6)
    elements = example["assess"](forces).elements
    assert sorted(elements["element"]) == ["1", "2", "3"]
    assert set(elements["status"]) == {"confirmed"}


@pytest.mark.parametrize(
    ("text", "keys", "cause"),
    [
        ("1 2 3 4 5 6 7\n", {"program": "opensees"}, "does not name its elements"),
        ("1 2 3 4 5 6 7\n", {"elements": "1-2"}, "7 numbers in a line do not fit 2 elements"),
        ("1 2 3 4 5 6 7\n2 2 3\n", {"elements": "1"}, "line 2: 3 numbers"),
        ("1 2 3 4 5 6 nan\n", {"elements": "1"}, "the analysis failed"),
        ("1 2,5 3,5 4 5 6 7\n", {"elements": "1"}, "2,5"),
        ("1 2 3 4 5 6 " * 2, {"elements": [4, 4]}, "lists 4 twice"),
        ("0 " * 32, {"elements": "1"}, "algorithm Linear"),
        ("<OpenSees><Data>1 2", {}, "cut short"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><OpenSees>&b;</OpenSees>', {}, "XML entities"),
    ],
)
def test_refusals(tmp_path, text, keys, cause):
    (tmp_path / "r").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        read(tmp_path / "r", **UNITS, **keys)


def test_steps_at_one_time_are_numbered_and_a_plane_frame_bends_about_z(tmp_path):
    (tmp_path / "r").write_text("1 -9 2 8 9 -2 0\n1 -3 0 0 3 0 0\n", encoding="utf-8")
    rows = rows_of(read(tmp_path / "r", elements="5", **UNITS))
    assert rows["case"].tolist() == ["1", "1", "2", "2"]
    assert rows[BAR][:2].to_numpy().tolist() == [[9, 0, 0, 0, 8, 2], [9, 0, 0, 0, 0, 2]]
