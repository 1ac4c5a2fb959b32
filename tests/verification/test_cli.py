import sys
from types import SimpleNamespace

import pandas as pd
import pytest

from verification import cli, runner
from verification.case import Comparison

GOOD = Comparison("<b>beam</b>", "M [kN*m]", "closed form", 100.0, 100.4, 0.005)
BAD = Comparison("column", "N [kN]", "closed form", 100.0, 101.0, 0.005)


def broken():
    yield GOOD
    raise ZeroDivisionError("no section")


@pytest.mark.parametrize(
    ("comparisons", "status", "headline"),
    [
        (lambda: [GOOD], 0, "All 1 comparisons passed"),
        (lambda: [GOOD, BAD], 1, "1 of 2 comparisons failed"),
        (lambda: [Comparison("a", "b", "c", 1.0, float("nan"), 0.1)], 1, "1 of 1 comparisons failed"),
        (broken, 1, "suites that did not finish: 1"),
        (list, 1, "suites that did not finish: 1"),
    ],
)
def test_exit_status_and_report(comparisons, status, headline, tmp_path, monkeypatch, capsys):
    suite = SimpleNamespace(TITLE="Made up", comparisons=comparisons)
    monkeypatch.setitem(sys.modules, "verification.suites.made_up", suite)
    monkeypatch.setattr(runner, "suite_names", lambda: ["made_up"])
    monkeypatch.setattr(sys, "argv", ["fepost-verify", "--out", str(tmp_path)])
    with pytest.raises(SystemExit) as stop:
        cli.main()

    page = (tmp_path / "verification.html").read_text("utf-8")
    assert stop.value.code == status
    assert headline in capsys.readouterr().out
    assert headline in page
    assert "<b>beam" not in page
    assert pd.read_csv(tmp_path / "verification.csv")["status"].eq("failed").any() == bool(status)
