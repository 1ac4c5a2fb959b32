import numpy as np
import pytest

import fepost
from fepost.pipeline import explain

BAR, SHELL = {"checks": ["rc-axial-bending"]}, {"checks": ["rc-shell-axial-bending"]}


def test_a_tie_has_both_margins_by_hand(small_project):
    result = fepost.assess(small_project([{"case": "G", "N": 200}, {"case": "E", "N": 100}], group=BAR))
    row = result.checks.iloc[0]
    assert (row.fs_load, row.reserve, row.fs_ratio) == pytest.approx((6, 800 / 300, (0.02 - 0.0005) / 0.00025))
    assert result.strains[["c", "d_ns", "d_s"]].to_numpy() == pytest.approx(np.tile((0.02, 0.0005, 0.00025), (4, 1)))


def test_a_wall_in_shear_has_its_angle_and_the_strains_of_both_faces(small_project):
    rows = [{"case": "G", "Nxy": -200}, {"case": "E", "Nxy": 100}]
    result = fepost.assess(small_project(rows, "shell", group=SHELL))
    row = result.checks.iloc[0]
    assert (row.fs_load, row.angle, row.fs_ratio) == pytest.approx((6, 135, 78), rel=1e-4)
    assert result.strains[["point", "z"]].to_numpy().tolist() == [["bottom", -100], ["top", 100]]


def test_the_ratio_is_blank_where_the_earthquake_is_not_carried(small_project):
    result = fepost.assess(small_project([{"case": "G", "N": 200}, {"case": "E", "N": 1200}], group=BAR))
    assert result.checks.fs_load[0] == pytest.approx(0.5)
    assert result.checks.fs_ratio.isna().all()
    assert result.strains.d_s.isna().all()


@pytest.mark.parametrize(("axial", "warned"), [(0, False), (-4000, True)])
def test_f_mu_on_a_section_that_crushes_is_pointed_out(small_project, axial, warned):
    project = small_project([{"case": "G", "N": axial}, {"case": "E", "My": 50}], group=BAR | {"f_mu": 1.5})
    assert ("not ductile" in fepost.assess(project).checks.note[0]) == warned


@pytest.mark.parametrize(
    ("kind", "group", "static", "seismic", "names"),
    [
        ("bar", BAR, {"N": -900, "My": 30}, {"N": 100, "My": 50, "Mz": 20}, ("N", "My", "Mz")),
        ("bar", BAR, {"N": -900, "My": 3000}, {"My": 50}, ("N", "My")),
        ("bar", BAR, {"N": -900, "My": 30}, {}, ("N", "My")),
        ("shell", SHELL, {"Nx": -90, "My": 8}, {"Nxy": 60, "Mx": 10, "Mxy": 4}, ("n", "m")),
    ],
)
def test_the_sheet_shows_resistance_equal_to_the_forces(small_project, kind, group, static, seismic, names):
    project = small_project([{"case": "G", **static}, {"case": "E", **seismic}], kind, group=group)
    values = {step.symbol: step.value for step in explain(project, "1")[1][0].workings[0].steps}
    assert [values[f"{name}_Rd"] for name in names] == pytest.approx([values[name] for name in names], rel=1e-4)
    assert max(values["εc,min"] / values["−εcu"], values["εs,max"] / values["εsu"]) == pytest.approx(1)
