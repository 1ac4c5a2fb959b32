"""Each rule of the demand, seen through a tie that carries 800 kN."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fepost

BENDING = {"checks": ["rc-axial-bending"]}
SQUASH = 20 * 400 * 600 / 1e3 + 800


@pytest.fixture(scope="module")
def tie(small_project):
    def assess(cases, assessment=None, **loads):
        rows = [{"case": case, "N": force} for case, force in cases.items()]
        tables = {"loads": loads, "assessment": {"pga": 0.2} | (assessment or {})}
        return fepost.assess(small_project(rows, group=BENDING, **tables))

    return assess


def fs(result):
    return result.elements["fs"].iloc[0]


THREE = {"G": 200, "X": 100, "Y": -50, "Z": 20}


@pytest.mark.parametrize(
    ("loads", "seismic"),
    [
        ({}, 100 + 0.4 * 50 + 0.4 * 20),
        ({"signs": "together"}, 100 + 0.4 * 50 + 0.4 * 20),
        ({"signs": "as-given"}, 100 - 0.4 * 50 + 0.4 * 20),
        ({"combination": "srss"}, math.hypot(100, 50, 20)),
    ],
)
def test_directions_combine(tie, loads, seismic):
    assert fs(tie(THREE, non_seismic={"G": 1}, seismic=["X", "Y", "Z"], **loads)) == pytest.approx(600 / seismic)


def test_the_combination_is_named(tie):
    result = tie(THREE, non_seismic={"G": 1}, seismic=["Z", "Y", "X"], signs="together")
    assert result.elements["combination"].iloc[0] == "X + 0.4*Z - 0.4*Y"


def test_as_given_never_reverses_and_says_so(tie):
    result = tie({"G": 200, "E": -100}, non_seismic={"G": 1}, seismic=["E"], signs="as-given")
    assert fs(result) == pytest.approx((SQUASH + 200) / 100)
    assert "reverse direction was not checked" in result.summary["warnings"][0]


def test_the_worst_non_seismic_combination_governs(tie):
    result = tie({"G": 200, "Q": 100, "E": 50}, non_seismic=[{"G": 0.9}, {"G": 1.1, "Q": 0.5}], seismic=["E"])
    assert fs(result) == pytest.approx((800 - 270) / 50)
    assert result.elements["combination"].iloc[0].endswith("with (1.1*G + 0.5*Q)")


@pytest.mark.parametrize(
    "loads",
    [
        {"non_seismic": {"G": 1}, "seismic": ["E"]},
        {"non_seismic": {"G": 1}, "total": ["T"]},
        {"seismic": ["E"], "total": ["T"]},
    ],
)
def test_any_two_give_the_third(tie, loads):
    assert fs(tie({"G": 200, "E": 150, "T": 350}, **loads)) == pytest.approx(4)


def test_totals_take_no_rule_for_directions(tie):
    assert fs(tie({"G": 200, "T1": 300, "T2": 350}, non_seismic={"G": 1}, total=["T1", "T2"])) == pytest.approx(4)


def test_each_total_keeps_its_own_seismic_part(tie):
    cases = {"T1": 500, "E1": 100, "T2": 300, "E2": 200}
    assert fs(tie(cases, total=["T1", "T2"], seismic=["E1", "E2"])) == pytest.approx(min(400 / 100, 700 / 200))


@pytest.mark.parametrize(("seismic", "signs"), [(120, "independent"), (120, "as-given"), (0, "as-given")])
def test_anchor_motion_adds_by_srss(tie, seismic, signs):
    cases = {"G": 200, "E": seismic, "A": -30, "B": 40}
    result = tie(cases, non_seismic={"G": 1}, seismic=["E"], anchor_motion=["A", "B"], signs=signs)
    assert fs(result) == pytest.approx(600 / math.hypot(seismic, 50))


@given(st.floats(1, 1.5), st.floats(-2000, 500), st.floats(1, 3000))
def test_gamma_n_multiplies_both_parts(tie, gamma_n, static, seismic):
    result = tie({"G": static, "E": seismic}, {"gamma_n": gamma_n}, non_seismic={"G": 1}, seismic=["E"])
    room = min(800 - gamma_n * static, SQUASH + gamma_n * static)
    assert fs(result) == pytest.approx(room / (gamma_n * seismic), rel=1e-5)


def test_cases_match_in_either_alphabet_and_letter_case(tie):
    assert fs(tie({"Dead": 200, "EX": 100}, non_seismic={"DEAD": 1}, seismic=["ЕХ"])) == pytest.approx(6)


@pytest.mark.parametrize(
    ("loads", "cause"),
    [
        ({"non_seismic": {"G": 1}, "seismic": ["XX"]}, 'unknown case "XX"; did you mean "X"'),
        ({"seismic": ["X"]}, "give two of"),
        ({"non_seismic": {"G": 1}, "seismic": ["X"], "total": ["Y"]}, "give two of"),
        ({"non_seismic": {"G": 1, "X": 1}, "seismic": ["X"]}, 'case "X" stands twice'),
        ({"non_seismic": {"G": 1}, "seismic": ["X", "x"]}, 'case "X" stands twice'),
        ({"non_seismic": {"G": 1}, "seismic": ["X", "Y", "Z", "W"]}, "one to three"),
        ({"non_seismic": {"G": 1}, "seismic": ["X"], "combination": "srss", "signs": "together"}, "loses the signs"),
        ({"total": ["G"], "seismic": ["X", "Y"]}, "its own seismic part"),
        ({"total": ["X"], "non_seismic": [{"G": 1}, {"G": 2}]}, "the one combination"),
    ],
)
def test_loads_that_make_no_sense_are_refused(tie, loads, cause):
    with pytest.raises(fepost.InputError, match=cause):
        tie(THREE, **loads)


@pytest.mark.parametrize("loads", [{"seismic": ["Z", "X"]}, {"total": ["X", "T"]}])
def test_a_case_that_holds_no_earthquake_brings_a_warning(tie, loads):
    result = tie({"G": 0.1, "Q": 0.2, "X": 100, "Z": 0, "T": 0.3}, non_seismic={"G": 1, "Q": 1}, **loads)
    (warning,) = (text for text in result.summary["warnings"] if "No bar has any seismic force" in text)
    assert ("Z" if "seismic" in loads else "T") in warning
    assert "X" not in warning


def test_round_off_in_a_total_gives_anchor_motion_no_sign(tie):
    cases = {"G": 0.1, "Q": 0.2, "T": 0.3, "A": 100}
    assert fs(tie(cases, non_seismic={"G": 1, "Q": 1}, total=["T"], anchor_motion=["A"])) == pytest.approx(7.997)
