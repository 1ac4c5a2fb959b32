import math

import numpy as np
import pandas as pd
import pytest

import fepost
from fepost.margins.findings import gather
from fepost.margins.verdict import judge
from fepost.project.assessment import Assessment

BENDING = {"checks": ["rc-axial-bending"]}


def pulled(element, static, seismic, station=1):
    place = {"element": element, "station": station}
    return [place | {"case": "G", "N": static}, place | {"case": "E", "N": seismic}]


def test_elements_come_weakest_first_each_with_its_status(small_project):
    rows = [*pulled("safe", 200, 300), *pulled("weak", 200, 1200), *pulled("broken", 900, 1), *pulled("idle", 200, 0)]
    result = fepost.assess(small_project([*rows, {"element": "half", "case": "G"}], group=BENDING))
    table = result.elements
    assert table["element"].tolist() == ["broken", "weak", "safe", "idle", "half"]
    assert table["hclpf"].tolist() == pytest.approx([0, 0.1, 0.4, math.inf, math.nan], nan_ok=True)
    statuses = ["fails-without-earthquake", "not-confirmed", "confirmed", "confirmed", "not-assessed"]
    assert table["status"].tolist() == statuses
    assert "load case E" in table["note"].iloc[-1]
    assert "left out by the group: rc-shear, rc-torsion, rc-stability" in table["note"].iloc[0]
    assert (result.summary["governing_element"], result.summary["upper_bound"]) == ("broken", True)
    assert result.components.set_index("name")["unassessed"].to_dict() == {"g": 1, "structure": 1}


def test_the_worst_station_governs_with_its_reserve(small_project):
    result = fepost.assess(small_project([*pulled(1, 200, 100, "i"), *pulled(1, 100, 300, "j")], group=BENDING))
    row = result.checks.iloc[0]
    assert (row["station"], row["fs_load"], row["reserve"]) == ("j", pytest.approx(700 / 300), pytest.approx(2))


def test_a_case_missing_at_one_station_is_not_read_as_zero(small_project):
    result = fepost.assess(small_project([*pulled(1, 200, 100), {"station": 2, "case": "G"}], group=BENDING))
    assert result.elements[["status", "note"]].iloc[0].tolist() == [
        "not-assessed",
        "no forces for load case E at station 2",
    ]
    assert result.summary["verdict"] == "not-assessed"


def test_the_least_hclpf_governs_and_one_f_mu_reaches_only_ductile_checks(small_project):
    rows = [{"case": "G"}, {"case": "E", "My": 100, "Qz": 45}]

    def margins(f_mu):
        result = fepost.assess(small_project(rows, group={"f_mu": f_mu}))
        return result.elements["check"].iloc[0], result.checks.set_index("check")

    governing, checks = margins(2)
    assert checks.loc["rc-axial-bending", "fs"] < checks.loc["rc-shear", "fs"]
    assert governing == "rc-shear"
    assert checks["f_mu"].to_dict() == {"rc-axial-bending": 2, "rc-shear": 1, "rc-torsion": 1}
    governing, checks = margins({"rc-shear": 1.5})
    assert governing == "rc-axial-bending"
    assert checks.loc["rc-shear", "hclpf"] == pytest.approx(checks.loc["rc-shear", "fs"] * 1.5 * 0.2)


def test_f_mu_on_a_crushing_column_brings_a_warning(small_project):
    result = fepost.assess(small_project(pulled(1, -4000, 1000), group=BENDING | {"f_mu": 1.5}))
    assert "not ductile" in result.elements["note"].iloc[0]


def test_a_batch_boundary_changes_nothing(small_project, monkeypatch):
    random = np.random.default_rng(0)
    rows = [
        {"element": element, "station": station, "case": case, "N": n, "My": m, "Qz": q}
        for element in range(20)
        for station in range(1 + element % 3)
        for case, (n, m, q) in zip("GE", random.normal(0, 40, (2, 3)), strict=True)
    ]
    whole = fepost.assess(small_project(rows))
    monkeypatch.setattr("fepost.margins.job._ROWS", 8)
    pd.testing.assert_frame_equal(fepost.assess(small_project(rows[::-1])).elements, whole.elements, rtol=1e-6)


def judged(rows, **rules):
    findings = gather(
        [pd.DataFrame([{"element": "1", "kind": "bar", "group": "g", "check": "a"} | row for row in rows])]
    )
    return judge(findings.fillna({"note": "", "incomplete": False}), pd.DataFrame(), {}, Assessment(pga=0.2, **rules))


def test_hclpf_must_exceed_the_required_pga():
    assert judged([{"fs_load": 1.0}]).elements["status"].iloc[0] == "not-confirmed"
    assert judged([{"fs_load": 1.0}], required_pga=0.19).elements["status"].iloc[0] == "confirmed"


def test_the_ratio_governs_on_request_but_never_confirms_alone():
    verdicts = judged([{"fs_load": 1.5, "fs_ratio": 3.0, "least_load": 0.9}], method="ratio")
    assert verdicts.elements[["fs", "status"]].iloc[0].tolist() == [3.0, "not-confirmed"]
    assert verdicts.differ == 1


def test_a_check_without_a_number_never_confirms():
    unsolved = {"check": "b", "fs_load": math.nan, "note": "no answer"}
    row = judged([{"fs_load": 2.0}, unsolved]).elements.iloc[0]
    assert (row["check"], row["status"], row["note"]) == ("a", "incomplete", "b: no answer")
    failing = judged([{"fs_load": 0.5}, unsolved])
    assert (failing.elements["status"].iloc[0], failing.unsettled[0]) == ("not-confirmed", True)


def test_a_solver_that_does_not_converge_never_confirms(small_project, monkeypatch):
    def one_unsolved(self, batch, seismic, least):
        return np.where(np.arange(seismic.shape[1]) == 1, np.nan, 5.0) * np.ones((len(batch), 1))

    monkeypatch.setattr("fepost.checks.rc_shear.RcShear.load_factors", one_unsolved)
    row = fepost.assess(small_project(pulled(1, 0, 100), group={"checks": ["rc-shear"]})).elements.iloc[0]
    assert row["status"] == "incomplete"
    assert "did not converge" in row["note"]
