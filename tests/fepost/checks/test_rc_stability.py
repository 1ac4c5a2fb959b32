"""Second-order moments by hand, carried by the fibre section of `small_project`."""

import math

import numpy as np
import pytest

import fepost
import sections
from fepost.checks.rc_stability import RcStability

OMEGA = 800 / 4800


@pytest.fixture(scope="module")
def margins(small_project):
    def assess(static, seismic, **group):
        rows = [{"case": "G"} | static, {"case": "E"} | seismic]
        return fepost.assess(small_project(rows, group=group)).checks.set_index("check")

    return assess


def resistance(n, mz=0.0):
    """MRd about y."""
    bars = [(y, z, math.sqrt(2000 / math.pi)) for y in (-150, 150) for z in (-250, 250)]
    materials = sections.Concrete(20, 0.002, 0.0035), sections.Rebar(400, 200_000, 0.02)
    column = sections.ConcreteSection(sections.rectangle(400, 600), bars, *materials)
    return column.load_factor([n, 0, mz], [0, 1, 0]).factor[0]


def second_order(n, length, phi_ef):
    """N·e2 about y, EN 1992-1-1, 5.8.8."""
    kr = min((1 + OMEGA - n / 4800) / (0.6 + OMEGA), 1)
    k_phi = max(1 + (0.35 + 25 / 200 - length / (0.6 / math.sqrt(12)) / 150) * phi_ef, 1)
    return n * kr * k_phi * 0.002 / (0.45 * 0.55) * length**2 / 10


def test_a_stocky_column_gets_the_imperfection_alone(margins):
    found = margins({"N": -1000, "My": 50}, {"My": 100}, length_y=2.0)
    assert found.loc["rc-stability", "fs_load"] == pytest.approx((resistance(-1000) - 50 - 1000 * 2 / 400) / 100)


@pytest.mark.parametrize(("n", "length", "phi_ef"), [(1000, 9, 0), (1000, 9, 2), (3000, 6, 1)])
def test_a_slender_column_gets_its_nominal_curvature(margins, n, length, phi_ef):
    found = margins({"N": -n, "My": -50}, {"My": 100}, length_y=length, phi_ef=phi_ef)
    expected = (resistance(-n) - 50 - n * length / 400 - second_order(n, length, phi_ef)) / 100
    assert found.loc["rc-stability", "fs_load"] == pytest.approx(expected, rel=1e-5)


def test_the_imperfection_may_lie_in_the_other_plane(margins):
    found = margins({"N": -4500}, {"My": 100}, length_y=0.5, length_z=0.5)
    expected = min(resistance(-4500) - 4500 * 0.5 / 400, resistance(-4500, mz=4500 * 0.02)) / 100
    assert found.loc["rc-stability", "fs_load"] == pytest.approx(expected, rel=1e-5)


def test_a_failure_is_found_although_the_earthquake_then_makes_the_column_stocky(small_project):
    """Second-order moments stop at N = 500 kN, soon after they have exhausted the section."""
    length = 20 * math.sqrt(1 + 2 * OMEGA) * 0.7 / math.sqrt(500 / 4800) * 0.6 / math.sqrt(12)
    moment = resistance(-520) - 520 * length / 400 - second_order(520, length, 0)
    rows = [{"case": "G", "N": -1000}, {"case": "E", "N": 480, "My": moment}]
    loads = {"non_seismic": {"G": 1}, "seismic": ["E"], "signs": "as-given"}
    group = {"length_y": length, "phi_ef": 0, "checks": ["rc-stability"]}
    assert fepost.assess(small_project(rows, group=group, loads=loads)).checks["fs_load"][0] == pytest.approx(1, 1e-5)


def test_tension_adds_no_moment(margins):
    found = margins({"N": 100}, {"My": 100}, length_y=9, length_z=9)["fs_load"]
    assert found["rc-stability"] == pytest.approx(found["rc-axial-bending"])


@pytest.mark.parametrize(
    ("seismic", "group", "status"),
    [
        (79, {}, "confirmed"),
        (81, {}, "incomplete"),
        (81, {"length_y": 3}, "incomplete"),
        (81, {"length_y": 3, "length_z": 3}, "confirmed"),
        (81, {"checks": ["rc-axial-bending"]}, "confirmed"),
    ],
)
def test_a_compressed_bar_needs_its_lengths(small_project, seismic, group, status):
    rows = [{"case": "G", "N": -400}, {"case": "E", "N": seismic}]
    row = fepost.assess(small_project(rows, group=group)).elements.iloc[0]
    assert row["status"] == status
    assert ("length_z" in row["note"]) == (status == "incomplete")


def test_ruling_out_combinations_keeps_each_columns_least_factor(small_project, monkeypatch):
    random = np.random.default_rng(0)
    rows = [
        {"element": element, "station": station, "case": case, "N": n - 1200 * (case == "G"), "My": my, "Mz": mz}
        for element in range(60)
        for station in range(2)
        for case, (n, my, mz) in zip("GE", random.normal(0, (400, 50, 25), (2, 3)), strict=True)
    ]
    section = {"bars": [[-150, -250, 32], [150, -250, 25], [-150, 250, 16], [150, 250, 12]]}
    project = small_project(rows, section=section, group={"length_y": 7, "length_z": 4, "checks": ["rc-stability"]})
    pruned = fepost.assess(project).checks.set_index("element")["fs_load"]
    search = RcStability.load_factors
    monkeypatch.setattr(
        RcStability, "load_factors", lambda self, batch, seismic, least: search(self, batch, seismic, False)
    )
    assert pruned.to_dict() == pytest.approx(fepost.assess(project).checks.set_index("element")["fs_load"].to_dict())
