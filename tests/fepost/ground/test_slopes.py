import math
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fepost
from fepost.errors import InputError
from fepost.ground.slopes import slices, waves
from fepost.ground.slopes.analysis import analyse
from fepost.ground.slopes.methods import BISHOP, SPENCER, TERZAGHI, YIELD
from fepost.pipeline import explain
from fepost.project.ground import SLOPE_METHODS, SlopeKeys, WaveKeys
from fepost.reports import write

EXAMPLE = Path(__file__).parents[3] / "examples" / "slope.toml"
GROUND = [[-40, 10], [0, 10], [20, 0], [60, 0]]
CIRCLE = {"x": 14, "y": 20, "radius": 23}
PLANE = [[-10, 10], [20, 0]]


def layer(top=GROUND, cohesion=15, friction_angle=25, unit_weight=20, **more):
    return {"top": top, "unit_weight": unit_weight, "cohesion": cohesion, "friction_angle": friction_angle, **more}


def slope(*layers, **keys):
    return {"name": "bank", "layers": list(layers) or [layer()], **keys}


def solved(*layers, k=0.0, **keys):
    return analyse(SlopeKeys(**slope(*layers, **keys)), k)


def values(analysis):
    return np.array([critical.solution.value for critical in (*analysis.factors, *analysis.yields)])


def run(*slopes, **tables):
    return fepost.assess(fepost.Project(assessment={"pga": 0.1}, slopes=list(slopes), **tables))


def moved(way, dx, dy):
    def line(points):
        return [[way * x + dx, y + dy] for x, y in points]

    ends = sorted((way * -8 + dx, way * -1 + dx))
    reach = sorted((way * -15 + dx, way * 8 + dx))
    return {
        "name": "bank",
        "layers": [layer(line(GROUND)), layer(line([[-40, 4], [12, 4]]), 25, 15, 18)],
        "water_line": line([[-40, 7], [10, 2], [60, 2]]),
        "firm_base": -6 + dy,
        "surcharges": [{"x_from": ends[0], "x_to": ends[1], "pressure": 30, "inertia": True}],
        "reinforcement": [
            {"y": 6 + dy, "x_from": reach[0], "x_to": reach[1], "interface_friction_angle": 3, "strength": 500}
        ],
        "waves": {"shoreline": way * 16 + dx, "height": 1, "length": 15, "k_f": 1.1, "p_rel": 2.5},
    }


@given(st.sampled_from([1, -1]), st.integers(-7_000_000, 7_000_000), st.integers(-3000, 3000))
def test_results_do_not_depend_on_where_or_which_way_the_section_is_drawn(way, dx, dy):
    here = analyse(SlopeKeys(**moved(1, 0, 0), circle=CIRCLE))
    there = analyse(SlopeKeys(**moved(way, dx, dy), circle={"x": way * 14 + dx, "y": 20 + dy, "radius": 23}))
    assert values(there) == pytest.approx(values(here), rel=1e-6, nan_ok=True)


def test_the_search_gives_the_same_far_away_and_facing_the_other_way():
    here, there = (analyse(SlopeKeys(**moved(*place) | {"waves": None})) for place in ((1, 0, 0), (-1, 6e6, 900)))
    assert values(there) == pytest.approx(values(here), abs=2e-3)


@given(st.integers(5, 40), st.integers(20, 35), st.sampled_from([0, 0.3, 0.67]))
def test_at_the_yield_coefficient_the_factor_is_one(cohesion, friction, kv):
    keys = {"circle": CIRCLE, "kv_per_pga": kv, "r_u": 0.1}
    for method, critical in enumerate(solved(layer(GROUND, cohesion, friction), **keys).yields):
        if critical.solution.value > 0:
            assert critical.body.solve(method, critical.solution.value, kv).value == pytest.approx(1, abs=1e-6)


def test_vertical_shaking_takes_its_worse_sense():
    # The wedge: c·L + W·((1 − kv)·cos α − kh·sin α)·tan φ = W·((1 − kv)·sin α + kh·cos α).
    length, weight, alpha, f = math.hypot(30, 10), 20 * 50, math.atan(1 / 3), math.tan(math.radians(25))
    friction = f * math.cos(alpha) - math.sin(alpha)
    expected = (15 * length / weight + friction) / (math.cos(alpha) + f * math.sin(alpha) + 0.5 * abs(friction))
    assert solved(polyline=PLANE, kv_per_pga=0.5).yields[SPENCER].solution.value == pytest.approx(expected)


def test_the_least_yield_coefficient_is_not_that_of_the_static_circle():
    analysis = solved(layer(GROUND, 30, 15))
    on_static = analysis.factors[SPENCER].body.solve(SPENCER + YIELD).value
    assert analysis.yields[SPENCER].solution.value < 0.97 * on_static


def test_no_circle_of_a_grid_of_centres_beats_the_search():
    layers = layer(), layer([[-40, -2], [60, -2]], 0, 12), layer([[-40, -2.5], [60, -2.5]], 60, 35)
    found = values(solved(*layers))
    circles = [
        {"x": x, "y": y, "radius": y + depth}
        for x in range(6, 20, 2)
        for y in range(12, 30, 3)
        for depth in (1, 2.5, 3)
    ]
    least = np.fmin.reduce([values(solved(*layers, circle=circle)) for circle in circles])
    assert not (found > least + 1e-3).any()
    assert found[BISHOP] == pytest.approx(least[BISHOP], rel=0.02)


@pytest.mark.parametrize(("run_of_face", "number"), [(0, 3.83), (10 / math.sqrt(3), 5.24)])
def test_undrained_toe_circles_give_taylors_stability_numbers(run_of_face, number):
    found = values(solved(layer([[-30, 10], [0, 10], [run_of_face, 0], [30, 0]], 50, 0)))
    assert found[[TERZAGHI, BISHOP, SPENCER]] == pytest.approx([number * 50 / 200] * 3, rel=0.003)


def test_sand_fails_as_an_infinite_slope_unless_a_depth_is_asked_for():
    row = run(slope(layer(GROUND, 0, 35))).tables["slopes"].iloc[SPENCER]
    assert row["factor_of_safety"] == pytest.approx(2 * math.tan(math.radians(35)), rel=1e-4)
    assert row["yield_acceleration"] == pytest.approx(math.tan(math.radians(35) - math.atan(0.5)), rel=1e-3)
    assert "skin" in row["note"]
    deep = solved(layer(GROUND, 0, 35), min_depth=3).factors[SPENCER]
    assert deep.body.table[slices.HEIGHT].max() == pytest.approx(3, rel=0.01)


@pytest.mark.parametrize("ground", [GROUND, [[-40, 10], [10, 10], [10, 0], [60, 0]]])
def test_a_drowned_slope_stands_as_its_buoyant_soil_would(ground):
    drowned = solved(layer(ground), circle=CIRCLE, water_line=25, slices=400).factors[BISHOP]
    buoyant = solved(layer(ground, unit_weight=20 - 9.81), circle=CIRCLE, slices=400).factors[BISHOP]
    assert drowned.solution.value == pytest.approx(buoyant.solution.value, rel=1e-3)


@pytest.mark.parametrize("top", [GROUND, [[-40, 5], [10, 5]], [[-40, 5], [10, 5], [20, 0], [60, 0]]])
def test_a_boundary_within_one_soil_changes_nothing(top):
    keys = {"circle": CIRCLE, "slices": 500, "r_u": 0.2}
    assert values(solved(layer(), layer(top), **keys)) == pytest.approx(values(solved(**keys)), rel=1e-4, nan_ok=True)


@pytest.mark.parametrize("order", [1, -1])
def test_a_surface_along_a_boundary_takes_the_weaker_soil(order):
    upper, lower = [(0, 20), (50, 30)][::order]
    boundary = [[-40, 10], *PLANE, [60, 0]]
    analysis = solved(layer(GROUND, *upper), layer(boundary, *lower), polyline=PLANE)
    assert analysis.factors[SPENCER].solution.value == pytest.approx(3 * math.tan(math.radians(20)))


def test_reinforcement_adds_its_moment_to_an_undrained_circle():
    tie = {"y": 5, "x_from": -30, "x_to": 10, "interface_friction_angle": 20, "strength": 80}
    plain, tied = (solved(layer(GROUND, 40, 0), circle=CIRCLE, slices=2000, reinforcement=ties) for ties in ([], [tie]))
    arc = 23 * (math.acos(10 / 23) + math.acos(20 / 23))
    gain = 1 + 80 * (20 - 5) / (40 * arc * 23)
    assert values(tied)[[BISHOP, SPENCER]] == pytest.approx(gain * values(plain)[[BISHOP, SPENCER]], rel=1e-4)


def test_the_wave_diagram_lies_along_the_face():
    keys = WaveKeys(shoreline=30, height=2, length=30, k_f=1.15, p_rel=2.1)
    x, pressure = waves.diagram(keys, np.array([[0, 20], [60, 0]]), 9.81).T
    along = np.array([-1.73922, -0.668929, 0, 1.41813, 3.61222])
    assert x == pytest.approx(30 + 3 * 0.539042 + along * 3 / math.sqrt(10), rel=1e-5)
    assert pressure == pytest.approx(48.5195 * np.array([0.1, 0.4, 1, 0.4, 0.1]), rel=1e-5)


def test_variants_are_listed_and_seepage_also_lowers_the_hclpf():
    seepage = {"water_content": 0.2, "solids_unit_weight": 26.8, "cohesion": 0}
    smeared = {"thickness": 0.002, "strength": 5e4, "modulus": 5e5, "soil_modulus": 2e4}
    smeared |= {"interface_friction_angle": 20, "anchored_length": 3}
    wet = layer(GROUND, 15, 30, 19, seepage=seepage)
    result = run(slope(wet, polyline=PLANE, smeared_reinforcement=smeared))
    rows = result.tables["slope_variants"].query("method == 'terzaghi'").set_index("variant")
    assert rows["factor_of_safety"]["seepage-by-friction"] == pytest.approx(0.505734 * math.sqrt(3), rel=1e-5)
    assert rows["factor_of_safety"]["smeared-rupture"] > 10
    assert math.isnan(rows["factor_of_safety"]["smeared-slip"])
    assert "φ0" in rows["note"]["smeared-slip"]
    assert result.elements["status"][0] == "fails-without-earthquake"


def test_a_slope_becomes_a_component_and_a_method_that_does_not_apply_gives_no_number():
    hazard = {"power_law": {"pga": 0.3, "frequency": 1e-4, "slope": 2}}
    result = run(slope(circle=CIRCLE | {"y": 24, "radius": 25}, kh_per_pga=0.5, beta_r=0.1), fragility=hazard)
    rows, component = result.tables["slopes"].set_index("method"), result.components.iloc[0]
    assert tuple(rows.index) == SLOPE_METHODS
    refused = rows.loc["maslov-berer-classical"]
    assert refused[["factor_of_safety", "yield_acceleration", "circle_x [m]"]].isna().all()
    assert refused["note"].startswith("Not applicable")
    assert component["hclpf"] == pytest.approx(2 * rows["yield_acceleration"]["spencer"])
    assert (component["name"], component["beta_r"]) == ("bank", 0.1)
    assert component["frequency"] > 0


@pytest.mark.parametrize(
    ("entry", "note"),
    [
        (slope(layer([[-4, 10], [0, 10], [20, 0], [24, 0]], 80, 0)), "extend the section"),
        (slope(polyline=[[-6, 10], [5, 0], [20, 0]], method="bishop"), "needs a circle"),
        (slope(layer(GROUND, 15, 40), circle={"x": 18, "y": 10.1, "radius": 30}), "m < 0.2"),
    ],
)
def test_what_was_not_settled_is_not_confirmed(entry, note):
    row = run(entry).elements.iloc[0]
    assert row["status"] == "incomplete"
    assert note in row["note"]


def test_bishop_stands_in_where_spencer_has_no_root_on_the_worst_circle():
    result = run(slope(layer([[-60, 10], [0, 10], [10, 0], [60, 0]], 40, 30)))
    yields, row = result.tables["slopes"]["yield_acceleration"], result.elements.iloc[0]
    assert row["hclpf"] == pytest.approx(yields[BISHOP])
    assert yields[BISHOP] < yields[SPENCER]
    assert "Bishop" in row["note"]


def test_a_method_that_cannot_take_deep_circles_does_not_confirm_a_bank_on_soft_clay():
    """The bank weighs 200 kPa, which is about the clay's bearing capacity of 5.14·38 kPa: it barely stands."""
    clay = layer([[-40, 0], [60, 0]], 38, 0, 17)
    result = run(slope(layer(GROUND, 20, 35), clay, firm_base=-10, method="maslov-berer-classical"))
    assert result.elements.loc[0, ["status", "combination"]].tolist() == ["not-confirmed", "bishop"]
    assert "Bishop's static circle" in result.tables["slopes"].set_index("method")["note"]["maslov-berer-classical"]


def test_spencers_factor_is_flagged_where_it_skips_the_worst_circle():
    rows = run(slope(layer([[-60, 10], [0, 10], [6, 0], [60, 0]], 45, 3), firm_base=0)).tables["slopes"]
    assert rows["factor_of_safety"][SPENCER] > 1.1 * rows["factor_of_safety"][BISHOP]
    assert "Bishop's static circle" in rows["note"][SPENCER]


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (slope(layer(), layer([[-40, 5], [60, 5]])), "layer 2 crosses that of layer 1: at x = 20 it lies 5 m above"),
        (slope(layer(), layer([[-40, -5], [30, -5]])), "layer 2 stops at x = 30"),
        (slope(water_line=[[0, 5], [60, -1]]), "water_line stops at x = 0"),
        (slope(firm_base=2), "firm_base crosses the ground"),
        (slope(firm_base="deep"), "neither a level nor a line"),
        (slope(circle={"x": 14, "y": 60, "radius": 20}), "misses the slope"),
        (slope(circle={"x": 500, "y": 0, "radius": 20}), "misses the slope"),
        (slope(circle={"x": 10, "y": -20, "radius": 5}), "overhangs"),
        (slope(circle={"x": 14, "y": 30, "radius": 70}), "runs past the end"),
        (slope(circle=CIRCLE, firm_base=-1), "cuts 2 m into the firm base"),
        (slope(polyline=[[-10, 20], [30, 15]]), "misses the slope"),
        (slope(polyline=[[100, 0], [130, -5]]), "misses the slope"),
        (slope(polyline=[[-10, 8], [20, 0]]), "ends 2 m below the ground"),
        (slope(layer([[0, 0], [10, 5], [8, 6], [20, 6]])), "turns back"),
        (slope(r_u=0.2, water_line=0), "not both"),
        (slope(min_depth=100), "no circle fits"),
        (slope(surcharges=[{"x_from": 70, "x_to": 80, "pressure": 1}]), "off the ground line"),
        (slope(waves={"shoreline": 40, "height": 1, "length": 9, "k_f": 1, "p_rel": 2}), "a face that slopes"),
    ],
)
def test_bad_input_is_named(entry, cause):
    with pytest.raises(InputError, match=re.escape(cause)) as caught:
        run(entry)
    assert "slopes" in caught.value.place


def test_any_name_gets_a_drawing_of_its_own(tmp_path):
    names = ["../a $x^$", "A x", "Схил"]
    write(run(*(slope(circle=CIRCLE) | {"name": name} for name in names)), tmp_path, ["png"])
    assert sorted(path.name for path in tmp_path.glob("slope*")) == [
        "slope-1-a-x.png",
        "slope-2-a-x.png",
        "slope-3.png",
    ]


def test_the_example_runs_and_its_sheet_ends_in_its_margin(tmp_path):
    result, (sheet,) = explain(EXAMPLE, "river bank")
    assert set(result.elements["status"]) == {"confirmed"}
    assert {step.symbol: step.value for step in sheet.workings[0].steps}["FS"] == pytest.approx(sheet.row["fs"])
    assert tmp_path / "slope-1-river-bank.png" in write(result, tmp_path, ["png"], language="uk")


def test_a_density_in_tonnes_is_warned_of():
    assert "unit_weight = 1.9" in " ".join(run(slope(layer(unit_weight=1.9), circle=CIRCLE)).summary["warnings"])
