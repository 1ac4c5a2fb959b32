from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtr
from scipy.stats import binom

from fragility.envelope import Envelope
from fragility.hazard import Hazard
from fragility.logic import Gate
from fragility.lognormal import Fragility
from fragility.system import System

pytestmark = pytest.mark.filterwarnings("error")


def system(gate, medians, betas=0.4, *correlations):
    curves = Fragility(medians, betas, 0).mean
    return System(gate, {n: Envelope.of(curves[np.array([n])]) for n in gate.components}, correlations)


def gates(members):
    return st.lists(members, min_size=1, max_size=4).flatmap(
        lambda of: st.builds(Gate, st.integers(1, len(of)), st.just(of))
    )


def fails(member, state):
    return sum(fails(each, state) for each in member.members) >= member.k if isinstance(member, Gate) else state[member]


MEDIANS = np.array([0.4, 0.5, 0.6, 0.8, 1.1])
logic = gates(st.recursive(st.integers(0, 4), gates, max_leaves=8))


@given(logic)
def test_any_logic_agrees_with_its_truth_table(gate):
    p = ndtr(np.log(0.55 / MEDIANS) / 0.4)
    expected = sum(np.where(state, p, 1 - p).prod() for state in product([0, 1], repeat=5) if fails(gate, state))
    assert system(gate, MEDIANS).probability(0.55) == pytest.approx(expected)


@given(logic)
def test_the_min_max_rule_is_exact_for_fully_dependent_components(gate):
    dependent = system(gate, MEDIANS, 0.4, dict.fromkeys(range(5), 1.0))
    assert dependent.capacity(0.5) == pytest.approx(gate.min_max(MEDIANS), rel=1e-8)


@pytest.mark.parametrize("rho", [0.1, 0.5, 0.85, 0.9, 0.999, 1.0])
def test_two_groups_at_their_medians_give_sheppards_formula(rho):
    both = 0.25 + np.arcsin(rho) / (2 * np.pi)
    mixed = system(Gate(4, range(4)), np.ones(4), 0.4, {0: rho, 2: rho}, {1: rho, 3: rho})
    assert mixed.probability(1.0) == pytest.approx(both**2, rel=1e-8)


def test_small_probabilities_keep_their_digits():
    a, p = np.exp(-0.4 * 8), ndtr(-8)
    assert system(Gate(1, [0, 1]), [1, 1]).probability(a) == pytest.approx(2 * p, rel=1e-9, abs=0)
    assert system(Gate(2, [0, 1]), [1, 1], 0.4, {0: 1, 1: 1}).probability(a) == pytest.approx(p, rel=1e-5, abs=0)


def test_large_logic_needs_no_deep_recursion():
    halves = system(Gate(2, [Gate(1, range(1500)), Gate(1, range(1499, 3000))]), np.ones(3000))
    p = ndtr(-4)
    assert halves.probability(np.exp(-1.6)) == pytest.approx(p + (1 - p) * binom.sf(0, 1499, p) * binom.sf(0, 1500, p))
    assert system(Gate(30, range(60)), np.ones(60)).probability(1.0) == pytest.approx(binom.sf(29, 60, 0.5))


@pytest.mark.parametrize("beta", [0, 0.005, 0.05, 0.4])
def test_the_frequency_of_a_system_of_one_is_the_closed_form(beta):
    hazard = Hazard.power_law(0.3, 1e-4, 3)
    computed = system(Gate(1, [0]), [0.6], beta).frequencies(hazard, hazard.levels[:1])
    assert computed == pytest.approx(1e-4 / 8 * np.exp(4.5 * beta**2), rel=1e-7)


@pytest.mark.parametrize(
    "k, medians, expected", [(1, [0, 1], 0), (2, [np.inf, 1], np.inf), (1, [np.nan, 1], np.nan), (2, [0, 1], 1)]
)
def test_members_without_a_finite_capacity(k, medians, expected):
    for correlation in ({}, {0: 0.95, 1: 0.95}, {0: 1, 1: 1}):
        np.testing.assert_allclose(
            system(Gate(k, [0, 1]), medians, 0.4, correlation).capacity(0.5), expected, rtol=1e-7
        )
