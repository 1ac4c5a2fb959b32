"""Gravity structures against Mozgovuy's table, closed forms and an independent integration."""

import math
from collections.abc import Iterator
from typing import Any

import fepost
from fepost.ground.blocks.loads import k_ae, loading_of
from fepost.ground.blocks.margins import required_factor
from fepost.ground.blocks.probability import Integral, site_of
from fepost.ground.blocks.risk import annual_probability
from fepost.project.ground import BlockKeys, ScatterKeys
from fragility.reliability import TARGETS, index_of_probability
from fragility.sampling import trials_needed
from verification.case import Comparison

TITLE = "Sliding, overturning and flotation"

_PAPER = "Mozgovuy (2018), doi:10.18664/1994-7852.181.2018.156502"
_INTEGRATION = "An independent integration, confirmed by 2e7 trials and by OpenTURNS 1.28"
_TRIALS = 2_000_000

_BLOCK = {
    "name": "upper",
    "width": 12,
    "height": 14,
    "unit_weight": 24,
    "headwater": 11,
    "tailwater": 2,
    "kv_per_pga": 0.25,
    "tan_phi": 0.48,
    "cohesion": 24,
    "consequence_class": "CC2-1",
}


def comparisons() -> Iterator[Comparison]:
    for examples in (_required_factors, _dnieper, _margins, _backfill, _probabilities):
        yield from examples()


def _required_factors() -> Iterator[Comparison]:
    for name, combination, printed in (
        ("CC3", "basic", 1.14),
        ("CC3", "special", 1.02),
        ("CC2-1", "basic", 1.09),
        ("CC2-1", "special", 0.98),
    ):
        k_n = required_factor(name, combination, 1.1)
        yield Comparison("sliding-required-factor", f"kn, {name}, {combination}", _PAPER, printed, k_n, 0, 0.005)


def _dnieper() -> Iterator[Comparison]:
    case, note = "sliding-dnieper-table", "Printed to three digits. The service life and the precision are inferred"
    for site, lifetime, life, name, annual, trials, index in (
        ("Kyiv", 9.98e-3, 50, "CC2-1", 2.00e-4, 1.52e5, 3.5393),
        ("Kaniv", 5.24e-3, 50, "CC2-1", 1.05e-4, 2.92e5, 3.7065),
        ("Kremenchuk", 6.80e-5, 100, "CC3", 6.80e-7, 2.26e7, 4.8308),
        ("Dniprodzerzhynsk", 4.01e-5, 50, "CC2-1", 8.00e-7, 3.84e7, 4.7978),
        ("Kakhovka", 2.75e-3, 100, "CC3", 2.76e-5, 5.57e5, 4.033),
    ):
        p = annual_probability(lifetime, life)
        beta = float(index_of_probability(p))
        yield Comparison(case, f"Annual probability, {site}", _PAPER, annual, p, 0.004, note=note)
        yield Comparison(case, f"Trials, {site}", _PAPER, trials, trials_needed(lifetime, 0.05), 0.004, note=note)
        yield Comparison(case, f"Reliability index, {site}", "Closed form", index, beta, 0, 0.001)
        met = float(TARGETS["hydraulic"][name].is_met(beta))
        yield Comparison(case, f"{name} is met, {site} (1 = yes)", _PAPER, 1, met, 0)


def _margins() -> Iterator[Comparison]:
    result = fepost.assess(fepost.Project(assessment={"pga": 0.2}, blocks=[_BLOCK]))
    block, fs = result.tables["blocks"].iloc[0], result.checks.set_index("check")["fs"]
    for quantity, expected, computed in (
        ("Weight, kN", 4032, block["vertical [kN]"]),
        ("Uplift, kN", 765.18, block["uplift [kN]"]),
        ("Static thrust, kN", 573.885, block["thrust [kN]"]),
        ("Static k", 3.23423, block["basic_k"]),
        ("Slides at, g", 0.245106, block["slides_at [g]"]),
        ("Overturns at, g", 0.438663, block["overturns_at [g]"]),
        ("Floats at, g", 3.24089, block["floats_at [g]"]),
        ("Heel opens at, g", 0.0994162, block["opens_at [g]"]),
        ("FS, sliding", 1.22553, fs["sliding"]),
        ("FS, overturning", 2.19331, fs["overturning"]),
        ("HCLPF, g", 0.245106, result.summary["hclpf"]),
        ("Sliding governs (1 = yes)", 1, result.summary["governing_check"] == "sliding"),
    ):
        yield Comparison("block-margins", quantity, "Closed form", expected, float(computed), 1e-4)


def _backfill() -> Iterator[Comparison]:
    source = "Mononobe and Okabe's closed form, confirmed by trial wedges"
    fill = {"height": 10, "unit_weight": 19, "friction_angle": 32}
    dry = loading_of(BlockKeys.model_validate(_BLOCK | {"headwater": 0, "tailwater": 0, "backfill": fill}), 0.2)
    for k_h, coefficient, thrust in ((0, 0.307259, 291.896), (0.2, 0.449364, 405.551)):
        forces, computed = dry.forces(k_h), k_ae(math.tan(math.radians(32)), k_h, 0.25 * k_h)
        of_fill = forces.thrust + forces.seismic_thrust - k_h * forces.vertical
        yield Comparison("backfill-thrust", f"K_AE at kh = {k_h}", source, coefficient, float(computed), 1e-4)
        yield Comparison("backfill-thrust", f"Thrust at kh = {k_h}, kN/m", source, thrust, float(of_fill), 1e-4)


def _scatter(tan_phi: float, cohesion: float, location: float, scale: float, site_factor: float) -> dict[str, Any]:
    return {
        "tan_phi": {"mean": tan_phi, "cov": 0.122},
        "cohesion": {"mean": cohesion, "cov": 0.122},
        "correlation": -0.5,
        "unit_weight": {"mean": 24, "cov": 0.02},
        "uplift_factor": {"low": 0.6, "high": 1},
        "headwater": {"location": location, "scale": scale},
        "site_factor": site_factor,
    }


def _probabilities() -> Iterator[Comparison]:
    scatter = _scatter(0.6, 30, 11, 0.4, 1)
    lower = {"name": "lower", "width": 11, "height": 13, "scatter": _scatter(0.55, 25, 10.5, 0.3, 0.9)}
    laws = ((2e-3, 2.5), (6e-4, 2), (5e-4, 3))
    sources = [{"power_law": {"pga": 0.1, "frequency": frequency, "slope": slope}} for frequency, slope in laws]
    project = fepost.Project(
        assessment={"pga": 0.2},
        blocks=[_BLOCK | {"scatter": scatter}, _BLOCK | lower],
        sliding_risk={"life": 50, "sources": sources, "trials": _TRIALS},
    )
    tables = fepost.assess(project).tables
    (_, first), (_, second) = tables["sliding_risk"].iterrows()
    integral = Integral(site_of(loading_of(project.blocks[0], 0.2), ScatterKeys.model_validate(scatter), len(laws)))
    curve = {0.2: 0.001712, 0.25: 0.03233, 0.3: 0.2379, 0.35: 0.6805, 0.4: 0.9545}
    index = first["reliability_index"]
    for quantity, expected, computed, tolerance in (
        ("Lifetime probability", 9.126e-3, first["lifetime_probability"], 0.005),
        ("Annual probability", 1.833e-4, first["annual_probability"], 0.005),
        ("Probability in a single year", 1.834e-4, first["first_year_probability"], 0.005),
        ("Reliability index", 3.563, index, 0.0008),
        *((f"Fragility at {pga} g", value, integral.fragility(pga), 0.005) for pga, value in curve.items()),
        ("Median capacity, g", 0.3304, first["median"], 0.003),
        ("HCLPF, the 1 % point, g", 0.2281, first["hclpf"], 0.003),
        ("βc", 0.1592, first["beta_c"], 0.01),
        ("Hydraulic CC2-1 is met (1 = yes)", 1, first["verdict"] == "met", 0),
        ("RC2 of EN 1990 is met (1 = yes)", 0, TARGETS["en1990"]["RC2"].is_met(index), 0),
    ):
        yield Comparison("block-probability", quantity, _INTEGRATION, expected, float(computed), tolerance)

    each = [row["lifetime_probability"] for row in (first, second)]
    yield Comparison("block-cascade", "Second block, by the integral", _INTEGRATION, 0.01029, each[1], 0.005)
    independent = 1 - math.prod(1 - p for p in each)
    yield Comparison("block-cascade", "Either, were they independent", _INTEGRATION, 0.01932, independent, 0.005)
    either, both = tables["sliding_cascade"]["sampled_probability"]
    for case, quantity, expected, computed in (
        ("block-probability", "Lifetime probability, sampled", 9.126e-3, first["sampled_probability"]),
        ("block-cascade", "Second block, sampled", 0.01029, second["sampled_probability"]),
        ("block-cascade", "Either block, sampled", 0.01144, either),
        ("block-cascade", "Both blocks, sampled", 7.983e-3, both),
    ):
        errors, note = 4 * math.sqrt(expected * (1 - expected) / _TRIALS), f"Four standard errors of {_TRIALS:,} trials"
        yield Comparison(case, quantity, _INTEGRATION, expected, computed, 0, errors, note)
