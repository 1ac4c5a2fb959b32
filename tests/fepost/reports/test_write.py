import csv
import hashlib
import json
import math
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from fepost import InputError, assess, reports
from fepost.attachments import Export
from fepost.reports import overview


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def with_export(result, write):
    return replace(result, _attachments=[*result._attachments, Export("extra.txt", "csv", write)])


@pytest.fixture
def earlier(hostile, tmp_path):
    reports.write(hostile, tmp_path, ["csv", "xlsx"])
    return tmp_path


def test_the_csv_files_hold_the_result(demo, demo_reports):
    for name in ("elements", "checks", "strains", "components", "fragility"):
        table, numbers = getattr(demo, name), getattr(demo, name).select_dtypes("number")
        back = pd.read_csv(demo_reports / f"{name}.csv", engine="pyarrow")
        assert list(back) == list(table)
        np.testing.assert_array_equal(back[list(numbers)].to_numpy(float), numbers.to_numpy(float))
    assert (demo_reports / "fragility.png").read_bytes().startswith(b"\x89PNG")


def test_the_summary_is_strict_json(hostile, tmp_path):
    summary = {**hostile.summary, "hclpf": math.inf, "more": [np.float32("nan"), np.int64(3)]}
    reports.write(replace(hostile, summary=summary), tmp_path, ["csv"])
    back = json.loads((tmp_path / "summary.json").read_bytes(), parse_constant=pytest.fail)
    assert (back["hclpf"], back["more"], back["title"]) == ("inf", [None, 3], hostile.summary["title"])


def test_no_csv_cell_is_a_formula(hostile_reports, hostile_names):
    cells = set()
    for path in hostile_reports.glob("*.csv"):
        with path.open(encoding="utf-8", newline="") as stream:
            cells.update(cell for row in csv.reader(stream) for cell in row)
    assert {f"'{hostile_names['group']}", f"'{hostile_names['element']}"} <= cells
    assert not [cell for cell in cells if cell.startswith(("=", "@"))]


@pytest.mark.parametrize("owner", ["~$report.xlsx", ".~lock.report.xlsx#", None])
def test_a_locked_workbook_leaves_the_earlier_results(demo, earlier, owner):
    if owner:
        (earlier / owner).touch()
    else:
        (earlier / "report.xlsx").chmod(0o444)
    before = contents(earlier)
    with pytest.raises(InputError, match=r"report\.xlsx"):
        reports.write(demo, earlier, ["csv", "xlsx"])
    assert contents(earlier) == before


@pytest.mark.parametrize(
    ("fault", "raised"), [(KeyboardInterrupt(), KeyboardInterrupt), (PermissionError(), InputError)]
)
def test_a_fault_while_moving_takes_every_move_back(demo, earlier, monkeypatch, fault, raised):
    before, move = contents(earlier), Path.replace

    def failing(source, target):
        if source.parent.name == "drafts" and target.name == "strains.csv":
            raise fault
        return move(source, target)

    monkeypatch.setattr(Path, "replace", failing)
    with pytest.raises(raised):
        reports.write(demo, earlier, ["csv"])
    assert contents(earlier) == before


def test_a_full_disk_leaves_no_new_folder(hostile, tmp_path):
    def fail(path):
        raise OSError(28, "No space left on device")

    with pytest.raises(InputError, match="No space left"):
        reports.write(with_export(hostile, fail), tmp_path / "new" / "results", ["csv"])
    assert not list(tmp_path.iterdir())


def test_results_that_are_not_rewritten_go_and_the_users_files_stay(hostile, earlier):
    for name in ("notes.txt", "report.html"):
        (earlier / name).write_text("mine", encoding="utf-8")
    written = reports.write(hostile, earlier, ["csv"])
    visible = {name for name in contents(earlier) if not name.startswith(".")}
    assert visible == {path.name for path in written} | {"notes.txt", "report.html"}


def test_a_result_that_the_user_changed_is_renamed_not_deleted(hostile, earlier):
    (earlier / "report.xlsx").write_bytes(b"edited")
    reports.write(hostile, earlier, ["csv"])
    assert not (earlier / "report.xlsx").exists()
    assert (earlier / "report.outdated-1.xlsx").read_bytes() == b"edited"


def test_the_ledger_cannot_reach_outside_its_folder(hostile, tmp_path):
    (tmp_path / "mine").write_bytes(b"")
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / ".fepost-files.json").write_text(json.dumps({"../mine": hashlib.sha256().hexdigest()}), "ascii")
    reports.write(hostile, tmp_path / "out", ["csv"])
    assert (tmp_path / "mine").exists()


def reading(forces, hostile_project, folder):
    """The hostile project's result, from a copy of it in `folder` whose forces bear another name."""
    (folder / forces).write_bytes(hostile_project.with_name("forces.csv").read_bytes())
    (folder / "project.toml").write_bytes(hostile_project.read_bytes().replace(b"forces.csv", forces.encode()))
    return assess(folder / "project.toml")


def test_an_input_is_never_replaced(hostile_project, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result, before = reading("elements.csv", hostile_project, Path()), contents(tmp_path)
    monkeypatch.chdir(tmp_path.parent)
    with pytest.raises(InputError, match="reads the file"):
        reports.write(result, tmp_path, ["csv"])
    assert contents(tmp_path) == before


def test_a_mere_copy_of_an_input_is_replaced(hostile_project, tmp_path):
    result = reading("kept.csv", hostile_project, tmp_path)
    (tmp_path / "elements.csv").write_bytes((tmp_path / "kept.csv").read_bytes())
    reports.write(result, tmp_path, ["csv"])
    assert "hclpf" in pd.read_csv(tmp_path / "elements.csv")


def test_a_run_that_would_write_nothing_keeps_the_earlier_results(hostile, earlier):
    before = contents(earlier)
    with pytest.raises(InputError, match="needs a mesh"):
        reports.write(hostile, earlier, ["vtu"])
    assert contents(earlier) == before


def test_bad_options_are_refused_before_the_run(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match='did you mean "xlsx"'):
        reports.check_writable(tmp_path, ["xls"])
    with pytest.raises(InputError, match="need a folder"):
        reports.check_writable(tmp_path / "file" / "results", ["csv"])


def test_csv_alone_loads_no_library_of_the_other_formats(hostile_project, tmp_path):
    script = (
        "import sys, fepost, fepost.reports; fepost.reports.write(fepost.assess(sys.argv[1]), sys.argv[2], ['csv']);"
        "print(sorted({'matplotlib', 'plotly', 'jinja2', 'xlsxwriter'} & set(sys.modules)))"
    )
    ran = subprocess.run([sys.executable, "-c", script, hostile_project, tmp_path], capture_output=True, check=True)
    assert ran.stdout.strip() == b"[]"


def test_a_failing_element_that_lacks_a_check_is_listed_among_the_gaps(hostile_project, tmp_path):
    forces = pd.read_csv(hostile_project.with_name("forces.csv"))
    forces["N [kN]"] *= 10  # Stability now applies, and the groups give no lengths.
    forces["My [kN*m]"] *= 2
    forces.to_csv(tmp_path / "forces.csv", index=False)
    project = hostile_project.read_bytes().replace(b'checks = ["rc-axial-bending"]', b"")
    (tmp_path / "project.toml").write_bytes(project)
    gaps = overview.gaps(assess(tmp_path / "project.toml"), reports.Wording(), 10)
    assert list(gaps.statuses) == ["not-confirmed", "incomplete", "not-assessed"]
