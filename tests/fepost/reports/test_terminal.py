"""The terminal and `fepost explain`, on the project whose names are hostile."""

import io
import sys

import pytest
from typer.testing import CliRunner

from fepost import InputError
from fepost.cli import app, terminal


def printed(monkeypatch, encoding, show):
    stream = io.TextIOWrapper(io.BytesIO(), encoding=encoding, errors="strict")
    monkeypatch.setattr(sys, "stdout", stream)
    show()
    stream.seek(0)
    return stream.read()


def explain(*arguments):
    return CliRunner().invoke(app, ["explain", *map(str, arguments)], catch_exceptions=False)


@pytest.mark.parametrize(
    ("encoding", "verdict", "bound"),
    [("utf-8", "не підтверджено", "≤"), ("cp1251", "не підтверджено", "<="), ("ascii", "not confirmed", "<=")],
)
def test_any_console_gets_the_verdict_and_plain_names(hostile, hostile_names, monkeypatch, encoding, verdict, bound):
    text = printed(monkeypatch, encoding, lambda: terminal.print_result(hostile, [], "uk"))
    assert verdict in text.splitlines()[1]
    assert f"{bound} {hostile.summary['hclpf']:.3f} g" in text
    assert hostile_names["title"].replace("\x1b", "\\x1b") in text
    assert hostile_names["group"] in text
    assert "\x1b" not in text


def test_an_input_error_is_one_unwrapped_line_on_standard_error(capsys):
    cause = f'"[red]{"long " * 80}[/oops]" is not a number'
    with pytest.raises(SystemExit) as stop, terminal.exit_on_bad_input():
        raise InputError("forces.csv", "line 3", cause)
    assert stop.value.code == 2
    assert tuple(capsys.readouterr()) == ("", f"Error: forces.csv, line 3: {cause}\n")


def test_explain_prints_the_sheet_and_writes_its_page(hostile, hostile_project, hostile_names, tmp_path):
    outcome = explain(hostile_project, "2", "--out", tmp_path, "--force-unit", "tf")
    row = hostile.elements.set_index("element").loc["2"]
    assert f"HCLPF = FS·Fμ·PGA = {row['fs']:.3f}·1·0.17" in outcome.stdout
    assert row["combination"] in outcome.stdout
    # 98.0665 kN are 10 tonnes.
    forces = next(line for line in outcome.stdout.splitlines() if line.startswith(hostile_names["case"]))
    assert forces.removeprefix(hostile_names["case"]).split()[0] == "-10"
    page = (tmp_path / "element-2.html").read_text("utf-8")
    assert page.count("<img ") == 3
    assert "N, tf" in page


def test_explain_serves_an_element_that_failed_or_was_not_assessed(hostile_project, hostile_names, tmp_path):
    assert "not-confirmed" in explain(hostile_project, hostile_names["element"], "--out", tmp_path).stdout
    assert "Note: in no group" in explain(hostile_project, "3", "--out", tmp_path / "three.html").stdout
    assert sorted(path.name for path in tmp_path.iterdir()) == ["element-_2_2_i__total__.html", "three.html"]


def test_explain_refuses_an_unknown_element(hostile_project, tmp_path):
    outcome = explain(hostile_project, "99", "--out", tmp_path / "out")
    assert outcome.exit_code == 2
    assert '"99"' in outcome.stderr
    assert not (tmp_path / "out").exists()
