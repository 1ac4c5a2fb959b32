"""An ellipsoid that is searched too little gives a margin that is too high."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fepost
from fepost.forces import FORCES
from fepost.seismic.ellipsoid import worst_point

SAMPLES = 800
STEEL = {
    "steel": {"s": {"ry": 240}},
    "sections": {"bar": {"shape": "i", "h": 260, "b": 260, "tw": 10, "tf": 16, "steel": "s"}},
}
LENGTHS = {"length_y": 4.7, "length_z": 4.7}


def facets(normals):
    """The check whose capacity is normal·F ≤ 1 for each of (n, k, f) normals."""

    def factors(rows, vectors):
        with np.errstate(divide="ignore"):
            return 1 / (vectors @ normals[rows].transpose(0, 2, 1)).max(axis=2).clip(min=0)

    return factors


@given(st.integers(0, 999), st.integers(1, 6), st.integers(1, 8))
def test_a_faceted_capacity_gives_its_closed_form_at_any_rank(seed, forces, modes):
    random = np.random.default_rng(seed)
    responses = random.normal(size=(20, forces, modes)) * np.exp(random.normal(size=(20, forces, 1)))
    matrix, normals = responses @ responses.transpose(0, 2, 1), random.normal(size=(20, 12, forces))
    point, factor = worst_point(matrix, facets(normals), np.zeros((20, forces)))
    assert factor == pytest.approx(1 / np.linalg.norm(normals @ responses, axis=2).max(axis=1), rel=1e-3)
    assert factor == pytest.approx(facets(normals)(np.arange(20), point[:, None])[:, 0])


def test_a_force_that_only_the_anchors_cause_takes_either_sign():
    normals = np.array([[[1.0, 1.0]], [[1.0, -1.0]]])
    matrix, anchor = np.tile(np.diag([9.0, 0.0]), (2, 1, 1)), np.tile([4.0, 2.0], (2, 1))
    assert worst_point(matrix, facets(normals), anchor)[1] == pytest.approx([1 / 7, 1 / 7], rel=1e-4)


def test_no_force_failure_at_rest_and_a_solver_that_gave_up_all_come_through():
    def factors(rows, vectors):
        by_row = np.array([np.inf, 0.0, 2.0])[rows, None] * np.ones(vectors.shape[:2])
        return np.where((rows == 2)[:, None] & (vectors[:, :, 0] < -0.5), np.nan, by_row)

    matrix = np.eye(2) * np.array([0.0, 1.0, 1.0])[:, None, None]
    assert worst_point(matrix, factors, np.zeros((3, 2)))[1] == pytest.approx([np.inf, 0, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    "kind, sizes, stations, group, tables, anchored",
    [
        ("bar", [300, 4, 40, 30, 25, 30], 1, LENGTHS, {}, False),
        ("bar", [300, 4, 40, 30, 25, 30], 1, {}, {}, True),
        ("shell", [60, 60, 40, 6, 6, 3, 10, 10], 1, {}, {}, False),
        ("bar", [200, 0, 25, 30, 10, 10], 2, LENGTHS, STEEL, False),
    ],
    ids=["rc-bar", "anchor-motion", "rc-shell", "steel-member"],
)
def test_every_check_agrees_with_dense_sampling(small_project, kind, sizes, stations, group, tables, anchored):
    """The samples go in as finished combinations, so they share no code with the search."""
    random, count = np.random.default_rng(7), 2
    static, anchor = random.normal(0, 0.3, (2, count, stations, 1, len(sizes))) * sizes
    modes = random.normal(0, 0.6, (count, stations, 3, len(sizes))) * sizes
    turns = np.arange(SAMPLES) * np.pi * (3 - np.sqrt(5))
    height = np.linspace(-1, 1, SAMPLES)
    sphere = np.column_stack([np.sqrt(1 - height**2) * np.cos(turns), np.sqrt(1 - height**2) * np.sin(turns), height])
    points = np.copysign(np.hypot(sphere @ modes, anchor * anchored), sphere @ modes)

    def margins(blocks, cases, labels, loads):
        places = [
            (e, s, *pair) for e in range(count) for s in range(stations) for pair in zip(cases, labels, strict=True)
        ]
        index = pd.MultiIndex.from_tuples(places, names=["element", "station", "case", "mode"])
        frame = pd.DataFrame(np.concatenate(blocks, axis=2).reshape(-1, len(sizes)), index, FORCES[kind]).reset_index()
        forces = [{"table": frame, "force_unit": "kN", "length_unit": "m"}]
        project = small_project([], kind, group=group, forces=forces, loads={"non_seismic": {"G": 1}} | loads, **tables)
        return fepost.assess(project).checks.set_index(["element", "check"])["fs_load"].dropna()

    rules = {"seismic": ["E"], "combination": "srss", "signs": "modal", "modal": "srss"}
    searched = margins([static, anchor, modes], "GAEEE", ["", "", *"123"], rules | {"anchor_motion": ["A"] * anchored})
    totals = [f"T{number}" for number in range(SAMPLES)]
    sampled = margins([static, static + points], ["G", *totals], [""] * (SAMPLES + 1), {"total": totals})

    bounded = sampled[np.isfinite(sampled)]
    ratio = searched[bounded.index] / bounded
    assert len(ratio) >= 3 * count
    assert ratio.max() <= 1.001
    assert ratio.median() >= 0.99


@pytest.mark.parametrize("stations, gains", [(6, True), (7, False)])
def test_a_steel_member_with_too_many_stations_keeps_independent_signs(small_project, stations, gains):
    modes = [{"case": "G", "mode": "", "N": -300}, {"case": "E", "mode": 1, "N": 400}, {"case": "E", "mode": 2}]
    rows = [row | {"station": at, "My": 8.0 * at * (row["mode"] == 2)} for at in range(stations) for row in modes]
    loads = {"non_seismic": {"G": 1}, "seismic": ["E"], "combination": "srss", "signs": "modal", "modal": "srss"}
    checks = fepost.assess(small_project(rows, group=LENGTHS, loads=loads, **STEEL)).checks.set_index("check")
    gain = checks["modal_gain"]["steel-in-plane"]
    assert gain > 0.1 if gains else gain == 0
    assert checks["combination"]["steel-in-plane"].startswith("ellipsoid" if gains else "SRSS")
