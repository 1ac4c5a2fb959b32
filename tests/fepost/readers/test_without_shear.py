"""Forces that a file does not give are never checked as zeros."""

import tomllib

import pandas as pd
import pytest

import fepost
from fepost.readers.own_frame import own_frame
from tests.fepost.readers.programs import DEMO, read

TABLES = tomllib.loads((DEMO / "project.toml").read_text(encoding="utf-8"))
BENDING = {
    "column": {"N [kN]": -10.0, "My [kN*m]": 5.0, "Mz [kN*m]": 5.0},
    "slab": dict.fromkeys(["Nx [kN/m]", "Ny [kN/m]", "Nxy [kN/m]", "Mx [kN]", "My [kN]", "Mxy [kN]"], 1.0),
}


def frame(section, element="1"):
    return pd.DataFrame({"element": element, "case": ["D", "E"], **BENDING[section]})


def assess(section, *forces, **group):
    project = fepost.Project(
        forces=forces,
        loads={"non_seismic": {"D": 1.0}, "seismic": ["E"]},
        **{key: TABLES[key] for key in ("assessment", "concrete", "rebar")},
        sections={section: TABLES["sections"][section]},
        groups=[{"name": "all", "elements": "all", "section": section, **group}],
    )
    return fepost.assess(project)


@pytest.mark.parametrize(
    ("section", "shear", "incomplete"),
    [("column", ["Mx", "Qz", "Qy"], {"rc-shear", "rc-torsion"}), ("slab", ["Qx", "Qy"], {"rc-shell-shear"})],
)
def test_only_the_checks_that_need_shear_are_incomplete(section, shear, incomplete):
    result = assess(section, {"table": frame(section)}, {"table": frame(section, "2"), "zero": shear})
    assert result.elements.set_index("element")["status"].to_dict() == {"1": "incomplete", "2": "confirmed"}
    open_checks = result.checks.query("status == 'incomplete'")
    assert set(open_checks["check"]) == incomplete
    assert open_checks["note"].str.contains("the input does not give").all()


def test_bending_alone_can_be_confirmed():
    result = assess("column", {"table": frame("column")}, checks=["rc-axial-bending"])
    assert result.elements["status"].tolist() == ["confirmed"]


def test_a_converted_table_invents_no_zeros(tmp_path):
    frame("column").to_csv(tmp_path / "f.csv", index=False)
    assert list(own_frame(read(tmp_path / "f.csv"))) == list(frame("column"))
