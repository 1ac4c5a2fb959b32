"""Shear, torsion and crushing against hand calculations, for the sections of `small_project`."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

import fepost

STRUT = 0.6 * (1 - 25 / 250) * 20
STIRRUPS = {"stirrups": {"diameter": 10, "spacing": 200, "legs_y": 2, "legs_z": 2}}
LEG = math.pi * 25 / 200 * 300


def concrete_share(bw, d, steel, sigma_cp=0):
    k = min(1 + math.sqrt(200 / d), 2)
    stress = max(0.18 / 1.3 * k * (100 * steel / (bw * d) * 25) ** (1 / 3), 0.035 * k**1.5 * 5)
    return (stress + 0.15 * sigma_cp) * bw * d / 1e3


@pytest.fixture(scope="module")
def row(small_project):
    def assess(check, seismic, static=None, section=None, **group):
        rows = [{"case": "G"} | (static or {}), {"case": "E"} | seismic]
        kind = "shell" if "shell" in check else "bar"
        return fepost.assess(small_project(rows, kind, section, {"checks": [check], **group})).checks.iloc[0]

    return assess


def test_both_margins_agree_where_shear_is_linear(row):
    found = row("rc-shear", {"Qz": 30}, {"Qz": -20})
    expected = (concrete_share(400, 550, 1000) - 20) / 30
    assert (found["fs_load"], found["fs_ratio"]) == pytest.approx((expected, expected))


def test_seismic_tension_lowers_the_resistance_at_the_same_factor(row):
    at_rest, lost = concrete_share(400, 550, 1000), 0.15 * 200 / (400 * 600) * 400 * 550
    assert row("rc-shear", {"Qz": 30, "N": -200})["fs_load"] == pytest.approx(at_rest / (30 + lost))


def test_two_directions_meet_on_an_ellipse(row):
    expected = 1 / math.hypot(30 / concrete_share(400, 550, 1000), 40 / concrete_share(600, 350, 1000))
    assert row("rc-shear", {"Qz": 30, "Qy": 40})["fs_load"] == pytest.approx(expected)


def test_the_legs_along_each_axis_carry_its_shear(row):
    section = {"stirrups": STIRRUPS["stirrups"] | {"legs_z": 4}}
    assert row("rc-shear", {"Qz": 1}, None, section)["fs_load"] == pytest.approx(4 * LEG * 0.9 * 550 * 2.5 / 1e3)
    assert row("rc-shear", {"Qy": 1}, None, section)["fs_load"] == pytest.approx(2 * LEG * 0.9 * 350 * 2.5 / 1e3)


def test_the_stirrups_of_a_tees_web_do_not_span_its_flange(row):
    bars = [[y, z, 12] for y, z in ((-100, -250), (100, -250), (-400, 250), (400, 250))]
    tee = {"shape": "tee", "h": 600, "b": 900, "tw": 300, "tf": 150, "bars": bars} | STIRRUPS
    assert row("rc-shear", {"Qy": 1}, None, tee)["fs_load"] == pytest.approx(2 * LEG / 3 * 0.9 * 850 * 2.5 / 1e3)


def test_heavy_compression_weakens_the_struts(row):
    section = {"stirrups": {"diameter": 20, "spacing": 50, "legs_y": 4, "legs_z": 4}}
    found = row("rc-shear", {"Qz": 1}, {"N": -0.8 * 4800}, section)
    assert found["fs_load"] == pytest.approx(0.5 * STRUT * 400 * 0.9 * 550 / 2 / 1e3)


@pytest.mark.parametrize(
    ("section", "expected"),
    [
        pytest.param({"bars": [[0, -250, 40], [0, 200, 30]]}, concrete_share(400, 500, 225 * math.pi), id="worse face"),
        pytest.param({"bars": [[0, -250, 40]]}, concrete_share(400, 550, 0), id="bare face"),
        pytest.param(
            {"shape": "tee", "h": 600, "b": 900, "tw": 250, "tf": 150, "bars": [[0, -250, 30], [0, 250, 30]]},
            concrete_share(250, 550, 225 * math.pi),
            id="tee",
        ),
        pytest.param(
            {"shape": "box", "h": 600, "b": 500, "tw": 110, "tf": 100, "bars": [[0, -250, 30], [0, 250, 30]]},
            concrete_share(220, 550, 225 * math.pi),
            id="box",
        ),
        pytest.param(
            {"shape": "circle", "d": 600, "bars": [[0, -240, 30], [0, 240, 30]]},
            concrete_share(2 * math.sqrt(300**2 - 246**2), 540, 225 * math.pi),
            id="circle",
        ),
        pytest.param(
            {
                "shape": "polygon",
                "outline": [[9000, 5000], [8900, 5600], [9400, 5600], [9300, 5000]],
                "bars": [[9150, 5050, 30], [9150, 5550, 30]],
            },
            concrete_share(300 + 200 * 50 / 600, 550, 225 * math.pi),
            id="trapezium far from the origin",
        ),
    ],
)
def test_webs_of_other_shapes(row, section, expected):
    assert row("rc-shear", {"Qz": 1}, None, section)["fs_load"] == pytest.approx(expected, rel=1e-6)


def test_torsion_without_stirrups_stops_at_cracking(row):
    cracking = 2 * 280 * 480 * 120 * 1.2 / 1e6
    expected = 1 / (10 / cracking + 30 / concrete_share(400, 550, 1000))
    assert row("rc-torsion", {"Mx": 10, "Qz": 30})["fs_load"] == pytest.approx(expected)


@pytest.mark.parametrize(("stress", "share"), [(-5, 1), (0.9, 0.5), (1.5, 0.25)])
def test_tension_lowers_the_cracking_torque_down_to_the_threshold(row, stress, share):
    cracking = 2 * 280 * 480 * 120 * 1.2 / 1e6
    assert row("rc-torsion", {"Mx": 1}, {"N": 240 * stress})["fs_load"] == pytest.approx(share * cracking)


@pytest.mark.parametrize(
    "shape", [{}, {"shape": "polygon", "outline": [[-200, -300], [200, -300], [200, 300], [-200, 300]]}]
)
def test_stirrups_and_bars_yield_together_in_pure_torsion(row, shape):
    bars = {"bars": [[y, z, math.sqrt(2000 / math.pi)] for y in (-150, 150) for z in (-250, 250)]}
    expected = 2 * 280 * 480 * math.sqrt(LEG * 800e3 / 1520) / 1e6
    assert row("rc-torsion", {"Mx": 1}, None, STIRRUPS | bars | shape)["fs_load"] == pytest.approx(expected)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_static_torque_that_the_earthquake_leaves_alone_has_no_limit_and_no_warning(row):
    assert row("rc-torsion", {"My": 10}, {"Mx": 1}, STIRRUPS)["fs_load"] == math.inf


def test_torsion_and_shear_share_the_stirrups(row):
    expected = 2.5 / (5e6 / (2 * 280 * 480 * LEG) + 100e3 / (2 * LEG * 0.9 * 550))
    assert row("rc-torsion", {"Mx": 5, "Qz": 100}, None, STIRRUPS)["fs_load"] == pytest.approx(expected)


def test_bars_that_cannot_carry_torsion_and_bending_together_are_not_confirmed(small_project):
    def status(moment):
        rows = [{"case": "G"}, {"case": "E", "Mx": 55, "My": moment}]
        return fepost.assess(small_project(rows, section=STIRRUPS)).elements["status"].iloc[0]

    assert (status(50), status(190)) == ("confirmed", "incomplete")


def test_compatibility_torsion_is_left_out_in_the_open(small_project):
    rows = [{"case": "G"}, {"case": "E", "Mx": 500, "My": 10}]
    result = fepost.assess(small_project(rows, group={"torsion": "compatibility"}))
    assert "rc-torsion" not in set(result.checks["check"])
    assert "compatibility torsion" in result.elements["note"].iloc[0]
    assert any("compatibility torsion" in text for text in result.summary["assumptions"])


@pytest.mark.parametrize(
    ("forces", "expected"),
    [
        ({"Nxy": 1}, 0.5 * STRUT * 200),
        ({"Mxy": 1}, 0.5 * STRUT * 200**2 / 4 / 1e3),
        ({"Nx": 1}, 20 * 200 + 800),
    ],
)
def test_shell_crushing(row, forces, expected):
    assert row("rc-shell-crushing", forces)["fs_load"] == pytest.approx(expected)


def test_shell_shear_takes_the_bars_and_the_force_of_its_direction(row):
    assert row("rc-shell-shear", {"Qx": 1})["fs_load"] == pytest.approx(concrete_share(1000, 170, 1000))
    found = row("rc-shell-shear", {"Qy": 1}, {"Nx": -500, "Ny": 200})
    assert found["fs_load"] == pytest.approx(concrete_share(1000, 150, 1000, sigma_cp=-1))


def test_a_shear_that_the_earthquake_lessens_can_be_the_worse_one(row):
    def excess(factor):
        qx, qy = 20 - 16 * factor, 2
        sigma_cp = -1500 * factor / 200 * math.sin(2 * math.atan2(qy, qx))
        along_x, along_y = (concrete_share(1000, d, 1000, sigma_cp) for d in (170, 150))
        return math.hypot(qx / along_x, qy / along_y) - 1 if along_y > 0 else 1

    found = row("rc-shell-shear", {"Qx": 16, "Nxy": 1500}, {"Qx": 20, "Qy": 2})
    assert found["fs_load"] == pytest.approx(brentq(excess, 0, 1))


def test_shell_links(row):
    links = {"links": {"diameter": 10, "spacing_x": 200, "spacing_y": 200}}
    assert row("rc-shell-shear", {"Qx": 1}, None, links)["fs_load"] == pytest.approx(5 * LEG * 0.9 * 170 * 2.5 / 1e3)


@given(st.lists(st.floats(-20, 20), min_size=16, max_size=16))
def test_swapping_a_shells_axes_with_its_bars_changes_no_margin(small_project, values):
    def margins(x, y):
        names = f"N{x}", f"N{y}", "Nxy", f"M{x}", f"M{y}", "Mxy", f"Q{x}", f"Q{y}"
        rows = [{"case": case} | dict(zip(names, values[i::2], strict=True)) for i, case in enumerate("GE")]
        layers = [(x, -70, 16), (x, 70, 12), (y, -50, 20), (y, 55, 14)]
        section = {"layers": [{"direction": way, "z": z, "diameter": size, "spacing": 150} for way, z, size in layers]}
        return fepost.assess(small_project(rows, "shell", section)).checks.set_index("check")["fs_load"].to_dict()

    assert margins("x", "y") == pytest.approx(margins("y", "x"), rel=1e-3)
