import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

from fepost.cli import app

WEIGHTS = [5200.0, 4800.0, 4800.0, 4100.0, 2500.0]
STIFFNESSES = [4.0e5, 3.5e5, 3.0e5, 2.5e5, 1.5e5]
G = 9.80665


def inertia(folder, shapes, modes, *options):
    (folder / "shapes.csv").write_text(shapes, encoding="utf-8")
    (folder / "periods.csv").write_text(modes, encoding="utf-8")
    files = [folder / "shapes.csv", "--modes", folder / "periods.csv", "--out", folder / "out"]
    return CliRunner().invoke(app, ["inertia", *map(str, files), "--soil", "II", "--a0", "0.2", *options])


def test_a_shear_building_agrees_with_an_opensees_spectrum_analysis(tmp_path):
    ops = pytest.importorskip("openseespy.opensees")
    storeys = range(1, len(WEIGHTS) + 1)
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    ops.node(0, 0.0, 0.0)
    ops.fix(0, 1, 1)
    for storey, weight, stiffness in zip(storeys, WEIGHTS, STIFFNESSES, strict=True):
        ops.node(storey, 0.0, 0.0, "-mass", weight / G, 0.0)
        ops.fix(storey, 0, 1)
        ops.uniaxialMaterial("Elastic", storey, stiffness)
        ops.element("zeroLength", storey, storey - 1, storey, "-mat", storey, "-dir", 1)
    for command, *options in (("constraints", "Plain"), ("numberer", "Plain"), ("system", "FullGeneral")):
        getattr(ops, command)(*options)
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    periods = 2 * np.pi / np.sqrt(ops.eigen("-fullGenLapack", 5))
    masses = ops.modalProperties("-return")["partiMassRatiosMX"]
    knots = np.linspace(0, 2, 20_001)
    beta = np.minimum(1 + 15 * knots, np.minimum(2.5, 1.8 / np.maximum(knots, 0.1) ** (2 / 3)))
    ops.timeSeries("Path", 1, "-time", *knots, "-values", *beta, "-factor", 0.35 * 1.2 * 0.2 * G)
    shapes, expected = "node,mode,ux,weight [kN]\n", []
    for mode in storeys:
        shapes += "".join(f"{k},{mode},{ops.nodeEigenvector(k, mode, 1)},{WEIGHTS[k - 1]}\n" for k in storeys)
        ops.responseSpectrumAnalysis(1, 1, "-mode", mode)
        expected += list(-np.diff([ops.eleForce(k, 3) for k in storeys], append=0))
    ops.wipe()

    modes = "mode,period\n" + "".join(f"{mode},{period}\n" for mode, period in enumerate(periods, start=1))
    run = inertia(tmp_path, shapes, modes, "--k1", "0.35", "--k2", "1.2")

    assert "100.0 % of the mass" in run.output
    assert list(pd.read_csv(tmp_path / "out/loads_x.csv")["Sx [kN]"]) == pytest.approx(expected, rel=1e-6)
    assert list(pd.read_csv(tmp_path / "out/modes_x.csv")["mass_x [%]"]) == pytest.approx(masses, rel=1e-6)


def test_the_missing_mass_makes_up_what_a_skew_mode_leaves(tmp_path):
    run = inertia(tmp_path, "node,mode,ux,uy,weight [tf]\nA,1,3,4,10\n", "mode,period\n1,0.3\n", "--force-unit", "tf")

    assert "36.0 % of the mass along x, under 90 %" in run.output
    loads, missing = (pd.read_csv(tmp_path / f"out/{name}_x.csv").iloc[0] for name in ("loads", "missing_mass"))
    assert [loads["Sx [tf]"], loads["Sy [tf]"]] == pytest.approx([10 * 0.5 * 0.36, 10 * 0.5 * 0.48])
    assert [missing["Sx [tf]"], missing["Sy [tf]"]] == pytest.approx([10 * 0.2 * 0.64, -10 * 0.2 * 0.48])


def test_shapes_that_are_no_modes_of_the_weights_are_warned_of(tmp_path):
    shapes = "node,mode,ux,weight [kN]\nA,1,1,10\nB,1,2,10\nA,2,1,10\nB,2,1,10\n"
    assert "not orthogonal" in inertia(tmp_path, shapes, "mode,period\n1,0.3\n2,0.1\n").output


@pytest.mark.parametrize(
    "rows, message",
    [
        ("A,1,1,10\nB,1,2,10\nA,2,1,10\n", 'mode "2": node "B" has no row'),
        ("A,1,1,10\nA,1,2,10\n", 'line 3, column "node": node "A" is given twice'),
        ("A,1,1,10\nA,2,2,11\n", 'node "A" has other values'),
        ("A,1,1,-10\n", '"-10" is negative'),
        ("A,1,0,10\n", "no weight moves"),
        ("A,3,1,10\n", 'no period for mode "3"'),
    ],
)
def test_bad_shapes_are_refused(tmp_path, rows, message):
    run = inertia(tmp_path, "node,mode,ux,weight [kN]\n" + rows, "mode,period\n1,0.3\n2,0.1\n")
    assert run.exit_code == 2
    assert message in run.output
    assert not (tmp_path / "out").exists()
