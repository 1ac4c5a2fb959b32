import math
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

import fepost
from fepost.errors import InputError
from fepost.ground.blocks import margins
from fepost.ground.blocks.loads import k_ae, loading_of
from fepost.pipeline import explain
from fepost.project.ground import BlockKeys
from fepost.reports import write

EXAMPLE = Path(__file__).parents[3] / "examples" / "dam.toml"
DRY = {"name": "pier", "width": 10, "height": 20, "unit_weight": 24, "tan_phi": 0.6}
FILL = {"height": 12, "unit_weight": 19, "friction_angle": 32}
FORCES = {"vertical": 1000, "uplift": 200, "horizontal": 100, "moment": 400}
FORCES |= {"seismic_vertical": 50, "seismic_horizontal": 150, "seismic_moment": 950}
BASE = {"name": "house", "width": 10, "length": 2, "tan_phi": 0.5, "resultants": FORCES}
FRICTION = {"tan_phi": {"mean": 0.5, "cov": 0.15}}
LAW = {"power_law": {"pga": 0.1, "frequency": 2e-3, "slope": 2.5}}
RISK = {"life": 50, "sources": [LAW], "trials": 200_000}


def run(*blocks, **tables):
    return fepost.assess(fepost.Project(assessment={"pga": 0.2}, blocks=list(blocks), **tables))


def hclpf(block):
    return run(block).checks.set_index("check")["hclpf"].to_dict()


def test_a_dry_block_slides_at_its_friction_and_tips_at_its_slenderness():
    assert hclpf(DRY) == pytest.approx({"sliding": 0.6, "overturning": 0.5, "flotation": math.inf})


@pytest.mark.parametrize("from_toe", [2, 8])
def test_a_block_tips_over_the_edge_nearer_its_centroid(from_toe):
    assert hclpf(DRY | {"centroid": [from_toe, 8]})["overturning"] == pytest.approx(0.25)


@pytest.mark.parametrize("turned", [None, *(key for key in FORCES if key not in ("vertical", "uplift"))])
def test_resultants_act_with_their_worse_signs(turned):
    forces = {key: -value if key == turned else value for key, value in FORCES.items()}
    expected = {"sliding": 0.2 * 300 / 175, "overturning": 0.2 * 3600 / 1200, "flotation": 0.2 * 800 / 50}
    assert hclpf(BASE | {"resultants": forces}) == pytest.approx(expected)


def test_cohesion_does_not_hold_a_block_that_floats():
    result = run(BASE | {"cohesion": 1000, "resultants": FORCES | {"uplift": 1000}})
    assert set(result.checks["status"]) == {"fails-without-earthquake"}
    assert result.tables["blocks"]["basic_k"][0] == 0


@given(st.floats(20, 45), st.floats(-0.2, 0.3), st.floats(0, 0.1))
def test_the_backfills_thrust_is_that_of_the_worst_wedge(degrees, k_h, k_v):
    phi = math.radians(degrees)
    plane = np.linspace(0.001, math.pi / 2, 20_000)
    wedges = ((1 - k_v) * np.tan(plane - phi) + k_h) / np.tan(plane)
    assert (1 - k_v) * k_ae(math.tan(phi), k_h, k_v) == pytest.approx(wedges.max(), rel=1e-5)


@given(st.floats(0.3, 0.55), st.floats(0, 8), st.floats(0, 0.6))
def test_with_backfill_the_norms_factor_is_one_at_the_margin(tan_phi, depth, kv):
    keys = BlockKeys(**DRY | {"backfill": FILL, "tan_phi": tan_phi, "headwater": depth, "kv_per_pga": kv})
    loading = loading_of(keys, 0.2)
    assert margins.sliding_factor(loading, margins.sliding(loading, 0).pga) == pytest.approx(1)


@pytest.mark.parametrize("check", ["sliding", "overturning"])
def test_a_retaining_wall_is_shaken_downwards_too(check):
    """The fill, by trial wedges, then gains more weight than the wall gains hold."""
    wall = {"width": 6, "height": 12, "unit_weight": 5.5, "tan_phi": 0.1, "cohesion": 90, "kv_per_pga": 0.7}
    wall |= {"centroid": [5, 1], "backfill": FILL}
    weight, plane = 5.5 * 6 * 12, np.linspace(0.001, math.pi / 2, 200_000)

    def fill(k_h, k_v):
        return 19 * 12**2 / 2 * (((1 - k_v) * np.tan(plane - math.radians(32)) + k_h) / np.tan(plane)).max()

    def spare(a, upwards):
        k_v = upwards * 0.7 * a
        if check == "sliding":
            return weight * (1 - k_v) * 0.1 + 90 * 6 - weight * a - fill(a, k_v)
        return weight * (1 - k_v) * 5 - weight * a - fill(0, 0) * 4 - (fill(a, k_v) - fill(0, 0)) * 0.6 * 12

    up, down = (optimize.brentq(spare, 0, 0.4, args=(sense,)) for sense in (1, -1))
    assert down < 0.9 * up
    assert hclpf(DRY | wall)[check] == pytest.approx(down, rel=1e-6)


def test_a_backfill_in_tonnes_is_warned_of():
    assert "unit_weight = 1.9" in " ".join(run(DRY | {"backfill": FILL | {"unit_weight": 1.9}}).summary["warnings"])


def test_an_unstable_backfill_caps_the_margin():
    row = run(DRY | {"width": 60, "tan_phi": 1.5, "backfill": FILL}).elements.iloc[0]
    assert row["hclpf"] == pytest.approx(math.tan(math.radians(32)))
    assert "backfill" in row["note"]


def test_a_block_that_fails_the_norms_check_is_not_confirmed():
    forces = FORCES | {"horizontal": 380, "seismic_horizontal": 1, "seismic_vertical": 0}
    row = run(BASE | {"resultants": forces, "consequence_class": "CC3"}).elements.iloc[0]
    assert row["hclpf"] > 0.2
    assert row["status"] != "confirmed"
    assert "1.053 < 1.136" in row["note"]


def test_unverified_values_are_named_until_they_are_overridden():
    wet = DRY | {"headwater": 10}
    assert "hydrodynamic_factor" in [value["override"] for value in run(wet).summary["unverified"]]
    result = run(wet | {"hydrodynamic_factor": 0, "hydrodynamic_height": 0.4})
    assert not [value for value in result.summary["unverified"] if value["override"].startswith("hydro")]
    assert result.tables["blocks"]["slides_at [g]"][0] == pytest.approx(((4800 - 490.5) * 0.6 - 490.5) / 4800)


def test_a_weak_base_is_judged_by_its_first_year():
    forces = FORCES | {"horizontal": 250, "seismic_horizontal": 0, "seismic_vertical": 0}
    block = BASE | {"resultants": forces, "scatter": FRICTION, "consequence_class": "CC2-1"}
    result = run(block, sliding_risk=RISK)
    row = result.tables["sliding_risk"].iloc[0]
    columns = ["lifetime_probability", "first_year_probability", "flood_alone_probability"]
    assert row[columns].tolist() == pytest.approx([stats.norm.cdf(-2.5)] * 3)
    assert row["annual_probability"] < row["allowed_probability"]
    assert row["verdict"] == "not-met"
    assert any("allows" in warning for warning in result.summary["warnings"])


def test_sampling_and_the_integral_agree_with_every_variable_and_a_hazard_file(tmp_path):
    curve = tmp_path / "source.csv"
    curve.write_text("PGA [g],Annual frequency\n0.02,0.05\n0.1,0.004\n0.3,0.0003\n1.0,0.000005\n", encoding="utf-8")
    scatter = FRICTION | {
        "headwater": {"curve": [[0.5, 6], [0.01, 9], [0.001, 10]]},
        "tailwater": [[5, 1], [12, 3]],
        "backfill_unit_weight": {"mean": 19, "cov": 0.06},
        "backfill_tan_phi": {"mean": 0.6, "cov": 0.1},
        "site_factor": [1.3, 0.8],
    }
    risk = RISK | {"sources": [{"hazard": str(curve)}, LAW]}
    row = run(DRY | {"backfill": FILL, "scatter": scatter}, sliding_risk=risk).tables["sliding_risk"].iloc[0]
    assert row["failures"] > 5000
    assert row["sampled_probability"] == pytest.approx(row["lifetime_probability"], rel=4 / math.sqrt(row["failures"]))


@pytest.mark.parametrize(
    ("curve", "verdict", "note"),
    [
        ("frequency\n0.01,0.1\n0.1,1e-3\n2,1e-8", "met", "Fewer"),
        ("frequency\n0.01,0.1\n0.1,1e-3", "undecided", "ends too low"),
        ("frequency\n0.6,1e-6\n2,1e-8", "undecided", "starts too high"),
        ("median frequency\n0.01,0.1\n0.1,1e-3\n2,1e-8", "undecided", "no mean"),
    ],
)
def test_a_class_is_met_only_if_the_hazard_can_show_it(tmp_path, curve, verdict, note):
    (tmp_path / "h.csv").write_text(f"PGA [g],{curve}", encoding="utf-8")
    risk = {"life": 50, "trials": 100, "sources": [{"hazard": str(tmp_path / "h.csv")}]}
    block = DRY | {"scatter": {"tan_phi": {"mean": 0.6, "cov": 0.1}}, "consequence_class": "CC2-1"}
    row = run(block, sliding_risk=risk).tables["sliding_risk"].iloc[0]
    assert (row["verdict"], note in row["note"]) == (verdict, True)


def test_a_failure_far_in_the_tail_of_a_load_is_not_lost():
    """The block slides if its unit weight is 3.1 deviations low, a chance of 1e-3: twice what the class allows."""
    least = (490.5 / 0.5 + 490.5) / 200
    scatter = {"tan_phi": {"mean": 0.5, "cov": 0.001}, "unit_weight": {"mean": least / (1 - 0.31), "cov": 0.1}}
    block = DRY | {"headwater": 10, "scatter": scatter, "consequence_class": "CC2-1"}
    calm = {"power_law": {"pga": 0.001, "frequency": 1e-6, "slope": 3}}
    row = run(block, sliding_risk=RISK | {"sources": [calm]}).tables["sliding_risk"].iloc[0]
    assert row["sampled_low"] < stats.norm.cdf(-3.1) < row["sampled_high"]
    assert row["verdict"] != "met"


def test_a_friction_that_its_own_scatter_shows_to_be_bold_is_warned_of():
    """The 1 % point of tan φ is 0.25·(1 − 2.326·0.15) = 0.163, and so is that of the acceleration."""
    block = DRY | {"tan_phi": 0.25, "scatter": {"tan_phi": {"mean": 0.25, "cov": 0.15}}}
    assert "sliding at 0.163 g" in " ".join(run(block, sliding_risk=RISK | {"trials": 1}).summary["warnings"])


def test_without_a_failure_only_a_bound_is_given():
    result = run(DRY | {"scatter": FRICTION}, sliding_risk={"life": 1, "trials": 100}, fragility=LAW)
    row = result.tables["sliding_risk"].iloc[0]
    assert math.isnan(row["sampled_probability"])
    assert row["sampled_high"] == pytest.approx(0.03, rel=0.02)
    assert "Fewer trials" in row["note"]


@pytest.mark.parametrize(
    ("block", "risk", "cause"),
    [
        (DRY | {"scatter": FRICTION | {"correlation": -1.2}}, RISK, "between -1 and 1, not -1.2"),
        (DRY | {"scatter": FRICTION | {"cohesion": {"mean": 9, "cov": 0.1}}}, RISK, "its correlation"),
        (DRY | {"scatter": FRICTION | {"site_factor": [1, 2]}}, RISK, "1 sources"),
        (DRY | {"scatter": FRICTION | {"headwater": {"curve": [[0.5, 9], [0.1, 8]]}}}, RISK, "the greater depth"),
        (DRY | {"scatter": FRICTION}, None, "go together"),
        (DRY | {"scatter": FRICTION}, {"life": 50}, "needs a hazard"),
        (DRY | {"tan_phi": 30}, None, "not the angle"),
        (DRY | {"unit_weight": 2400}, None, "kN/m³"),
        (DRY | {"headwater": 21}, None, "above the block"),
        (BASE | {"headwater": 3}, None, "does not go with resultants"),
    ],
)
def test_bad_input_is_named(block, risk, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        run(block, sliding_risk=risk)


def test_the_example_runs_and_each_sheet_adds_up(tmp_path):
    result, _ = explain(EXAMPLE, "pump house")
    for name in result.elements["element"]:
        for working in result._sheet(name, "block").workings:
            value = {step.symbol: step.value for step in working.steps}
            assert value["FS"] == pytest.approx(working.row["fs"])
            if working.row["check"] == "sliding":
                assert sum(value[key] for key in value if key.startswith("F_E")) == pytest.approx(value["D_S"])
    assert tmp_path / "sliding_fragility.png" in write(result, tmp_path, ["png"])
