import math

import meshio
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

from fepost.cli import app
from fepost.errors import InputError
from fepost.mesh import Cells, Mesh
from fepost.seismic.foundation import mesh_springs


def raft(nx, ny, keep=lambda i, j: True, seed=0):
    """Squares of 2 m with their inner nodes shaken, every third one cut into two triangles."""
    index = np.arange((nx + 1) * (ny + 1)).reshape(nx + 1, ny + 1)
    points = np.array([(2.0 * i, 2.0 * j, -3.0) for i in range(nx + 1) for j in range(ny + 1)])
    quads = np.array(
        [index[[i, i + 1, i + 1, i], [j, j, j + 1, j + 1]] for i in range(nx) for j in range(ny) if keep(i, j)]
    )
    inner = np.bincount(quads.ravel(), minlength=len(points)) == 4
    points[inner, :2] += np.random.default_rng(seed).uniform(-0.4, 0.4, (inner.sum(), 2))
    blocks = np.delete(quads, np.s_[::3], axis=0), np.vstack([quads[::3, :3], quads[::3, [0, 3, 2]]])
    return Mesh(points, tuple(Cells("shell", nodes, np.arange(len(nodes)).astype(object)) for nodes in blocks))


def rigid_stiffness(table, centre):
    """The 6 x 6 stiffness of a rigid base on the springs."""
    total = np.zeros((6, 6))
    for _, row in table.iterrows():
        x, y = row["x [m]"] - centre[0], row["y [m]"] - centre[1]
        motion = np.eye(6)
        motion[:3, 3:] = [[0, 0, -y], [0, 0, x], [y, -x, 0]]
        spring = np.diag(row.filter(regex=r"^Kr?[xyz] ").to_numpy(dtype=float))
        spring[3, 4] = spring[4, 3] = row["Krxy [kN*m/rad]"]
        total += motion.T @ spring @ motion
    return total


def expected_stiffness(area, i_x, i_y, i_xy):
    c_z = 1.2 * 30_000 * (1 + math.sqrt(10 / area))
    total = np.diag([0.7 * area, 0.7 * area, area, 2 * i_x, 2 * i_y, i_x + i_y])
    total[3, 4] = total[4, 3] = -2 * i_xy
    return c_z * total


@given(st.integers(4, 8), st.integers(4, 8), st.integers(0, 99))
def test_a_rigid_base_on_the_nodal_springs_has_the_totals_in_all_six_motions(nx, ny, seed):
    a, b = 2 * nx, 2 * ny
    table = mesh_springs(raft(nx, ny, seed=seed), "mesh", None, 30, 1.2)[1]
    expected = expected_stiffness(a * b, a * b**3 / 12, b * a**3 / 12, 0)
    assert rigid_stiffness(table, (nx, ny)) == pytest.approx(expected, rel=1e-9, abs=1e-3)


def test_so_has_an_l_shaped_base_far_from_the_origin():
    mesh = raft(6, 6, lambda i, j: i < 3 or j < 3)
    mesh.points[:, :2] += 500_000
    table = mesh_springs(mesh, "mesh", None, 30, 1.2)[1]
    # Three squares of 6 m, with centres at (−2, −2), (4, −2) and (−2, 4) from the centroid.
    inertia = 3 * 6**4 / 12 + 36 * (4 + 4 + 16)
    expected = expected_stiffness(108, inertia, inertia, 36 * (4 - 8 - 8))
    assert rigid_stiffness(table, (500_005, 500_005)) == pytest.approx(expected, rel=1e-7, abs=1)


def test_footings_apart_are_bases_of_their_own():
    bases, table = mesh_springs(raft(10, 4, lambda i, j: i != 4), "mesh", None, 30, 1.0)
    assert [each.c_z for each in bases] == pytest.approx([30_000 * (1 + math.sqrt(10 / area)) for area in (64, 80)])
    assert list(table.groupby("base")["A [m2]"].sum()) == pytest.approx([64, 80])


def test_a_mesh_whose_nodes_alone_are_too_stiff_is_refused():
    with pytest.raises(InputError, match="too coarse"):
        mesh_springs(raft(2, 1), "mesh", None, 30, 1.0)


def springs(*options):
    return CliRunner().invoke(app, ["springs", *map(str, options)])


def test_the_command_writes_springs_under_the_meshs_own_node_numbers(tmp_path):
    mesh = raft(4, 4)
    cells = [(name, cells.nodes) for name, cells in zip(("quad", "triangle"), mesh.cells, strict=True)]
    numbers = {"element": [100 * block + np.arange(len(nodes)) for block, (_, nodes) in enumerate(cells)]}
    meshio.Mesh(mesh.points, cells, {"node": np.arange(25) + 701}, numbers).write(tmp_path / "raft.vtu")
    options = tmp_path / "raft.vtu", "--modulus", 30, "--soil", "clay", "--out", tmp_path / "k.csv"

    assert springs(*options, "--force-unit", "tf").exit_code == 0

    table = pd.read_csv(tmp_path / "k.csv")
    assert list(table["node"]) == list(range(701, 726))
    assert table["Kz [tf/m]"].sum() == pytest.approx(45_000 * (1 + math.sqrt(10 / 64)) * 64 / 9.80665)
    assert "no shell lies flat at z = 1" in springs(*options, "--level", 1).output


def test_an_outline_in_either_sense_and_any_unit_equals_the_rectangle(tmp_path):
    (tmp_path / "base.csv").write_text("x [mm];y [m]\n0;0\n0;12,0\n18000;12\n18000;0\n0;0\n", encoding="utf-8")
    for name, base in (("a", ["--outline", tmp_path / "base.csv"]), ("b", ["--rectangle", 18, 12])):
        springs("--modulus", 30, "--b0", 1.2, *base, "--out", tmp_path / f"{name}.csv")
    first, second = (pd.read_csv(tmp_path / f"{name}.csv").filter(like="kN").iloc[0] for name in "ab")
    assert list(first) == pytest.approx(list(second), abs=1e-3)


@pytest.mark.parametrize(
    "options, message",
    [
        ("--modulus 30 --soil sand", "give one base"),
        ("--modulus 30 --circle 10", "give either --soil"),
        ("--modulus 30 --soil cley --circle 10", 'did you mean "clay"'),
        ("--modulus nan --soil sand --circle 10", '--modulus: "nan"'),
        ("--modulus 30 --soil sand --rectangle 18000 12000", '--rectangle: "18000"'),
    ],
)
def test_bad_options_are_refused(options, message):
    run = springs(*options.split())
    assert (run.exit_code, message in run.output) == (2, True)
