import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtr

from fragility.critical_factor import Scatter, exact_factor, exact_probability
from fragility.reliability import TARGETS, index_of_frequency, index_over, probability_of_index
from fragility.ribs import Channel
from fragility.snow import UKRAINE_REGION_III


def test_small_frequencies_keep_their_digits():
    assert probability_of_index(index_over(index_of_frequency(1e-18), 50)) == pytest.approx(5e-17, rel=1e-9, abs=0)


def test_an_unknown_index_meets_no_target():
    assert TARGETS["en1990"]["CC2"].is_met([np.nan, 4.699, 4.7, np.inf]).tolist() == [False, False, True, True]


@given(st.floats(-9, -1), st.floats(0.01, 0.6), st.floats(0, 0.12))
def test_sizing_gives_the_probability_asked_for(exponent, load, resistance):
    scatter = Scatter(load, resistance)
    assert exact_probability(exact_factor(10**exponent, scatter), scatter) == pytest.approx(
        10**exponent, rel=1e-6, abs=0
    )


def test_a_nearly_fixed_load_leaves_the_resistance_alone():
    assert exact_probability(0.5, Scatter(0.2, 1e-310)) == pytest.approx(exact_probability(0.5, Scatter(0.2, 0)))
    assert exact_probability(0.5, Scatter(1e-5, 0.1)) == pytest.approx(ndtr(-5), rel=1e-6)
    sigma = np.sqrt(np.log(1.04))
    assert exact_probability(0.5, Scatter(1e-5, 0, 0.2)) == pytest.approx(
        ndtr(np.log(0.5) / sigma + sigma / 2), rel=1e-6
    )


def test_a_target_that_the_resistance_alone_misses_is_refused():
    with pytest.raises(ValueError, match="no size"):
        exact_factor(1e-6, Scatter(0.2, 0.3))


def test_a_period_with_no_root_beyond_the_peak_is_refused():
    with pytest.raises(ValueError, match="too short"):
        UKRAINE_REGION_III.maximum(0.5)


def test_a_closed_square_channel_is_a_tube():
    tube = Channel(100, 2, 1, 0)
    assert (tube.area, tube.x_0, tube.j_x, tube.j_y) == pytest.approx((800, 50, 4e6 / 3, 4e6 / 3))
