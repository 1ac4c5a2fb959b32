import pandas as pd
import pytest

import fepost
from fepost.forces import FORCES

ROWS = [{"element": label, "case": case, "N": 100} for label in (1, 2, 3, 10, "B-1", "007") for case in "GE"]


def group(name, elements, section="bar", **keys):
    return {"name": name, "elements": elements, "section": section, **keys}


@pytest.mark.parametrize(
    ("elements", "members"),
    [
        ("1-2, 10", {"1", "2", "10"}),
        ("1 – 2; 10", {"1", "2", "10"}),
        ("1 3 10", {"1", "3", "10"}),
        ("1-3, 2", {"1", "2", "3"}),
        (["B-1", 3, "007"], {"B-1", "3", "007"}),
        ("All", {"1", "2", "3", "10", "B-1", "007"}),
    ],
)
def test_every_element_gets_a_row_in_its_group_or_in_none(small_project, elements, members):
    table = fepost.assess(small_project(ROWS, groups=[group("g", elements)])).elements
    assert len(table) == 6
    assert set(table["element"][table["group"] == "g"]) == members
    assert set(table["note"][table["group"] == ""]) <= {"in no group"}
    assert ((table["group"] == "") == (table["status"] == "not-assessed")).all()


def test_an_element_that_a_group_names_and_the_forces_lack_is_listed(small_project):
    result = fepost.assess(small_project(ROWS[:4], groups=[group("g", "1-3")]))
    assert result.elements[["element", "status"]].iloc[-1].tolist() == ["3", "not-assessed"]
    assert result.summary["verdict"] == "incomplete"


def test_a_bar_and_a_shell_may_share_a_label(small_project):
    tables = [
        pd.DataFrame([{"element": 1, "case": case, **dict.fromkeys(FORCES[kind], 0.0), force: size} for case in "GE"])
        for kind, force, size in (("bar", "N", 100), ("shell", "Nx", 200))
    ]
    forces = [{"table": table, "force_unit": "kN", "length_unit": "m"} for table in tables]
    project = small_project([], forces=forces, groups=[group("bars", "1"), group("shells", "1", "shell")])
    table = fepost.assess(project).elements
    assert dict(zip(table["kind"], table["fs"], strict=True)) == pytest.approx({"bar": 7, "shell": 3}, rel=1e-4)


def test_checks_match_in_any_case_and_those_left_out_are_on_record(small_project):
    result = fepost.assess(small_project(ROWS, group={"checks": ["RC-Shear"], "f_mu": {"RC-shear": 2}}))
    assert set(zip(result.checks["check"], result.checks["f_mu"], strict=True)) == {("rc-shear", 2)}
    assert any("leave out rc-axial-bending, rc-torsion, rc-stability" in text for text in result.summary["assumptions"])


@pytest.mark.parametrize(
    ("tables", "warning"),
    [({"group": {"length_y": 4}}, "stability of shells is not checked"), ({"assessment": {"pga": 1.7}}, "m/s²")],
)
def test_keys_that_can_mislead_bring_a_warning(small_project, tables, warning):
    rows = [{"case": case, "Nx": 100} for case in "GE"]
    (text,) = fepost.assess(small_project(rows, "shell", **tables)).summary["warnings"]
    assert warning in text


@pytest.mark.parametrize(
    ("groups", "cause"),
    [
        ([group("a", "1-3"), group("b", "3, 10")], '"b" elements: element "3" is also in group "a"'),
        ([group("a", ["B-1"]), group("b", "all")], 'element "B-1" is also in group "a"'),
        ([group("a", "1"), group("a", "2")], 'two groups bear the name "a"'),
        ([group("structure", "1")], "is taken"),
        ([group("a", "1-999999999999")], "more than 10,000,000"),
        ([group("a", "1-900000")], "that have no forces"),
        ([group("a", "3-1")], "runs backwards"),
        ([group("a", "B1-B5")], "go in a list"),
        ([group("a", "")], "no element is named"),
        ([group("a", "1", "barr")], 'did you mean "bar"'),
        ([group("a", "1", "shell")], 'element "1" is a bar, but section "shell" is for shells'),
        ([group("a", "all", "shell")], "the forces hold no shell"),
        ([group("a", "1", checks=["rc-sheer"])], 'did you mean "rc-shear"'),
        ([group("a", "1", checks=["rc-shell-shear"])], 'cannot apply to section "bar"'),
        ([group("a", "1", f_mu={"rc-bending": 2})], 'f_mu: unknown check "rc-bending"'),
    ],
)
def test_bad_groups_are_refused(small_project, groups, cause):
    with pytest.raises(fepost.InputError, match=cause):
        fepost.assess(small_project(ROWS, groups=groups))
