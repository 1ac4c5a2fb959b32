import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from fragility.bins import Bins
from fragility.envelope import Envelope, leads
from fragility.frequency import binned_frequencies, envelope_frequencies, failure_frequency
from fragility.hazard import Hazard, weighted_mean
from fragility.lognormal import Fragility, Lognormal

pytestmark = pytest.mark.filterwarnings("error")

# It has a flat run, and a cliff with a slope of 150.
HAZARD = Hazard([0.02, 0.1, 0.2, 0.3, 1.0, 1.05, 3.0], [2e-2, 2e-3, 4e-4, 4e-4, 1e-5, 7e-9, 1e-10])
medians, betas = st.floats(0.03, 5), st.floats(0.05, 0.9)


def curves(median, beta):
    return Fragility(median, beta, 0).mean


def by_quadrature(probability):
    total = HAZARD.frequencies[-1] * probability(HAZARD.levels[-1])
    for low, high, h, k in zip(HAZARD.levels, HAZARD.levels[1:], HAZARD.frequencies, HAZARD.slopes, strict=False):
        density = lambda a, low=low, h=h, k=k: probability(a) * k * h * (a / low) ** -k / a  # noqa: E731
        total += quad(density, low, high, epsabs=1e-30, epsrel=1e-9, limit=200)[0]
    return total


@given(medians, st.floats(0, 0.9), st.floats(1, 7))
def test_a_power_law_gives_the_closed_form(median, beta, slope):
    expected = 1e-4 * (median / 0.3) ** -slope * np.exp((slope * beta) ** 2 / 2)
    computed = failure_frequency(Hazard.power_law(0.3, 1e-4, slope), curves(median, beta))
    assert computed == pytest.approx(expected, rel=1e-9, abs=0)


@given(medians, betas)
def test_a_table_agrees_with_quadrature(median, beta):
    curve = curves(median, beta)
    assert failure_frequency(HAZARD, curve) == pytest.approx(by_quadrature(curve.probability), rel=1e-7, abs=1e-28)


@given(medians, st.floats(0, 0.9), st.lists(st.floats(0.001, 5), unique_by=lambda edge: round(edge, 3)))
def test_bins_add_up_to_the_total(median, beta, edges):
    bins, curve = Bins.of(HAZARD, sorted(edges)), curves(median, beta)
    parts = binned_frequencies(HAZARD, curve, bins.lower)[0]
    assert parts.sum() == pytest.approx(failure_frequency(HAZARD, curve), rel=1e-9, abs=1e-30)
    assert bins.frequencies.sum() == pytest.approx(2e-2)
    assert (parts >= 0).all() and (parts <= bins.frequencies * (1 + 1e-12)).all()


def test_zero_unbounded_and_unknown_capacities_and_a_step():
    computed = failure_frequency(HAZARD, curves([0, np.inf, np.nan, 0.1, 0.01, 4], [0.3, 0.3, 0.3, 0, 0, 0]))
    np.testing.assert_allclose(computed, [2e-2, 0, np.nan, 2e-3, 2e-2, 0])


def test_small_probabilities_keep_their_digits():
    assert curves(1, 0.25).probability(np.exp(-2)) == pytest.approx(6.220960574271786e-16, rel=1e-12, abs=0)


def test_a_step_reaches_one_at_its_median():
    assert Fragility(0.5, 0, 0).at_confidence(0.95).probability([0, 0.49, 0.5]).tolist() == [0, 0, 1]


@given(st.lists(st.tuples(medians | st.sampled_from([0, np.inf]), betas | st.just(0)), min_size=1, max_size=8))
def test_the_envelope_is_the_pointwise_maximum(pairs):
    row, accelerations = Lognormal(*np.array(pairs, dtype=float).T), np.geomspace(0.011, 9, 50)
    expected = row[:, None].probability(accelerations).max(axis=0)
    np.testing.assert_allclose(Envelope.of(row).probability(accelerations), expected, rtol=1e-9)


def test_the_frequency_of_crossing_curves_is_that_of_their_maximum():
    row = curves([0.6, 0.9, 0.5, np.nan], [0.3, 0.7, 0.15, 0.3])
    expected = by_quadrature(lambda a: np.nanmax(row.probability(a)))
    assert envelope_frequencies(HAZARD, Envelope.of(row), HAZARD.levels[:1]) == pytest.approx(expected, rel=1e-7)
    assert not leads(row, 2) and leads(curves([0.5, 0.6, np.nan], 0.3), 0)


def test_fractiles_are_weighted_by_the_probability_nearest_to_them():
    fractiles = {share: Hazard([0.1, 1], [h, h / 100]) for share, h in ((0.1, 1e-3), (0.5, 2e-3), (0.9, 8e-3))}
    assert weighted_mean(fractiles).frequencies[0] == pytest.approx(0.3 * 1e-3 + 0.4 * 2e-3 + 0.3 * 8e-3)


@pytest.mark.parametrize(
    "levels, frequencies", [([0.1], [1]), ([0.2, 0.1], [2, 1]), ([0.1, 0.2], [1, 2]), ([0.1, 0.2], [1, 0])]
)
def test_an_impossible_hazard_is_refused(levels, frequencies):
    with pytest.raises(ValueError, match="hazard curve"):
        Hazard(levels, frequencies)
