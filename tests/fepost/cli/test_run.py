"""`fepost run` and `fepost demo`, as a user meets them."""

import json
import math
import shutil
import subprocess
import sys

import pandas as pd
import pytest
from typer.testing import CliRunner

from fepost.cli import app


def fepost(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("runs") / "приклад"
    outcome = fepost("demo", folder)
    assert outcome.exit_code == 0, outcome.output
    return folder


@pytest.fixture
def demo(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "demo")


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def test_the_demo_assesses_the_whole_building(finished):
    results = finished / "results"
    assert {"report.xlsx", "report.html", "fragility.png", "model.vtu", "strains.csv"} <= set(contents(results))
    elements = pd.read_csv(results / "elements.csv")
    assert sorted(elements["element"]) == list(range(1, 637))
    assert elements["hclpf"].is_monotonic_increasing
    summary = json.loads((results / "summary.json").read_text(encoding="utf-8"))
    assert summary["governing_element"] == str(elements["element"][0])
    assert set(summary["inputs"]) == {"project.toml", "bars.csv", "shells.csv", "model.vtu"}
    assert summary["defaults"]["required_pga"] == 0.17


def test_the_demo_never_overwrites_an_edited_project(demo):
    edit(demo / "project.toml", "pga = 0.17", "pga = 0.2")
    before = (demo / "project.toml").read_bytes()
    assert fepost("demo", demo).exit_code == 2
    assert (demo / "project.toml").read_bytes() == before


@pytest.mark.parametrize(("required", "status"), [(0.01, 0), (5, 1)])
def test_strict(demo, required, status):
    edit(demo / "project.toml", "pga = 0.17", f"pga = 0.17\nrequired_pga = {required}")
    assert fepost("run", demo / "project.toml", "--formats", "csv", "--strict").exit_code == status


@pytest.mark.parametrize(
    ("file", "old", "new", "quoted"),
    [
        ("project.toml", '"EZ"', '"EW"', '"EW"'),
        ("project.toml", "f_mu = 1.5", "fmu = 1.5", '"fmu"'),
        ("project.toml", "[-120, 0, 16]", "[-220, 0, 16]", "-220"),
        ("project.toml", 'class = "C25/30"', 'class = "C25/30"\neps_cu = 3.5', "3.5"),
        ("project.toml", "z = -72", "z = -172", "-172"),
        ("project.toml", '"37-240"', '"36-240"', '"36"'),
        ("project.toml", 'file = "bars.csv"', 'file = "beams.csv"', "beams.csv"),
        ("bars.csv", "-125.4004", "n/a", "n/a"),
        ("bars.csv", "N [kN]", "N", '"N"'),
        ("bars.csv", "1,2,DEAD", "1,1,DEAD", "16.1362"),
    ],
)
def test_bad_input_exits_with_2_and_leaves_the_results(demo, file, old, new, quoted):
    before = contents(demo / "results")
    edit(demo / file, old, new)
    outcome = fepost("run", demo / "project.toml")
    assert outcome.exit_code == 2
    assert file in outcome.stderr
    assert quoted in outcome.stderr
    assert contents(demo / "results") == before


def test_liras_combinations_as_totals(samples, tmp_path):
    shutil.copy(samples / "exports/files/lira/bar_forces_rsn.xls", tmp_path)
    (tmp_path / "project.toml").write_text(
        """
        format = 1
        forces = [{ file = "bar_forces_rsn.xls" }]
        loads = { non_seismic = { 1 = 1.0 }, total = [2, 3, 4] }
        assessment = { pga = 0.1 }
        concrete.c = { class = "C25/30" }
        rebar.r = { class = "A400C" }
        groups = [{ name = "all", elements = "all", section = "s", length_y = 3, length_z = 3 }]
        [sections.s]
        shape = "rectangle"
        b = 400
        h = 400
        concrete = "c"
        rebar = "r"
        bars = [[-150, -150, 25], [150, -150, 25], [-150, 150, 25], [150, 150, 25]]
        stirrups = { diameter = 10, spacing = 200, legs_y = 2, legs_z = 2 }
        """,
        encoding="utf-8",
    )
    assert fepost("run", tmp_path / "project.toml", "--formats", "csv", "--strict").exit_code == 0
    checks = pd.read_csv(tmp_path / "results/checks.csv").set_index(["check", "element"])
    assert sorted(checks.loc["rc-shear"].index) == [270, 443, 481, 546, 595]
    # Element 595 has Qy = 1.861307 tf in combination 1, and −1.944538 tf in combination 4.
    stirrups = 2 * math.pi * 25 / 200 * 285 * 0.9 * 350 * 2.5 / 9806.65
    assert checks["fs_load"]["rc-shear", 595] == pytest.approx((stirrups + 1.861307) / (1.861307 + 1.944538), rel=1e-5)


@pytest.mark.parametrize("arguments", [["--help"], ["run", "project.toml"]])
def test_help_and_input_errors_do_not_wait_for_numba(demo, arguments):
    edit(demo / "project.toml", '"37-240"', '"36-240"')
    command = [sys.executable, "-X", "importtime", "-m", "fepost", *arguments]
    imports = subprocess.run(command, cwd=demo, capture_output=True, text=True, check=False).stderr
    assert " fepost.cli" in imports
    assert " numba" not in imports
