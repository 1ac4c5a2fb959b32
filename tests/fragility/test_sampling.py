import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from fragility.hazard import Hazard
from fragility.sampling import (
    AnnualMaximum,
    CorrelatedPair,
    Normal,
    Uniform,
    confidence_interval,
    count,
    strongest_earthquake,
    trials_needed,
)

SIZE = 200_000


def coin(random, size):
    assert size <= 2**16
    return np.array([np.count_nonzero(random.random(size) < 0.25), size])


def backwards_through_pickle(function, tasks):
    return [pickle.loads(pickle.dumps(function))(task) for task in list(tasks)[::-1]][::-1]


def test_the_seed_alone_fixes_the_count():
    total = 2_500_001
    hits, trials = count(coin, total, 7)
    assert trials == total
    assert hits / total == pytest.approx(0.25, abs=4 * math.sqrt(0.25 * 0.75 / total))
    assert count(coin, total, 7, backwards_through_pickle)[0] == hits
    assert count(coin, total, 8)[0] != hits


def test_tasks_do_not_repeat_each_other():
    assert count(coin, 2**21, 0)[0] != 2 * count(coin, 2**20, 0)[0]


@given(st.floats(-1, 1))
def test_a_pair_has_its_correlation_and_its_probability(rho):
    pair = CorrelatedPair(Normal(0.6, 0.1), Normal(30, 4), rho)
    first, second = pair.draw(np.random.default_rng(0), SIZE)
    assert np.corrcoef(first, second)[0, 1] == pytest.approx(rho, abs=0.01)
    assert second.std() == pytest.approx(4, rel=0.01)
    assert pair.probability_below(80, 100, 1) == pytest.approx(np.mean(100 * first + second < 80), abs=0.005)


@pytest.mark.parametrize("rho", [1.01, -2, math.nan])
def test_an_impossible_correlation_is_refused(rho):
    with pytest.raises(ValueError, match="between -1 and 1"):
        CorrelatedPair(Normal(0, 1), Normal(0, 1), rho)


@pytest.mark.parametrize(("variable", "square"), [(Normal(2, 3), 13), (Uniform(1, 4), 7)])
def test_nodes_and_draws_give_the_second_moment(variable, square):
    values, weights = variable.nodes()
    assert values**2 @ weights == pytest.approx(square)
    assert np.mean(variable.draw(np.random.default_rng(0), SIZE) ** 2) == pytest.approx(square, rel=0.02)


def test_the_greatest_of_many_years_is_a_shifted_gumbel():
    reduced, weights = AnnualMaximum.reduced_nodes(50)
    mean = AnnualMaximum.gumbel(11, 0.4).at(reduced) @ weights
    assert mean == pytest.approx(11 + 0.4 * (np.euler_gamma + math.log(50)))


def test_a_quantile_curve_is_exceeded_as_often_as_it_says_and_goes_on_beyond_its_points():
    curve = AnnualMaximum.of_points([(0.01, 8), (0.5, 5), (0.1, 7)])
    levels = curve.at(AnnualMaximum.draw_reduced(np.random.default_rng(0), SIZE))
    assert [np.mean(levels > level) for level in (5, 7, 8)] == pytest.approx([0.5, 0.1, 0.01], rel=0.07)
    assert levels.max() > 9


@pytest.mark.parametrize("hazard", [Hazard.power_law(0.1, 2e-3, 2), Hazard([0.05, 0.1, 0.4], [1e-2, 2e-3, 1.25e-4])])
def test_the_strongest_earthquake_follows_poisson(hazard):
    drawn = strongest_earthquake(hazard, 50, np.random.default_rng(0), SIZE)
    assert np.mean(drawn > 0.2) == pytest.approx(1 - math.exp(-50 * 5e-4), rel=0.05)
    assert drawn.max() <= hazard.levels[-1] * (1 + 1e-12)


@given(st.integers(1, 500))
def test_the_interval_is_scipys_exact_one(failures):
    assert confidence_interval(failures, 500) == pytest.approx(tuple(stats.binomtest(failures, 500).proportion_ci()))


def test_no_failure_is_not_a_probability_of_zero():
    assert confidence_interval(0, 10**6) == pytest.approx((0, 3e-6), rel=0.002)
    assert trials_needed(0, 0.05) == math.inf
