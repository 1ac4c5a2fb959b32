import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sections.search import load_factors


@numba.njit
def broken_line(data, row, forces):
    """Straight lines through the points of `data`, constant beyond them."""
    return np.interp(forces[0], data[0], data[1])


@numba.njit
def search(data, non_seismic, seismic, owner, least):
    return load_factors(broken_line, data, non_seismic, seismic, owner, least, False)


def first_failure(points, seismic=1.0):
    data = np.ascontiguousarray(np.array(points, dtype=float).T)
    return search(data, np.zeros((1, 1)), np.full((1, 1, 1), seismic), np.zeros(1, dtype=np.int64), False)[0, 0]


@pytest.mark.parametrize(
    ("points", "expected"),
    [
        pytest.param([(0, 0.2), (10, 2.2)], 4, id="linear"),
        pytest.param([(0, 0.2), (3, 0.5), (3 + 1e-12, 1.5)], 3, id="jumps up"),
        pytest.param([(0, 0), (2.02, 1.01), (2.02 + 1e-12, 0.3), (20, 3)], 2, id="drops just after it fails"),
        pytest.param([(0, 0), (2.0002, 1.0001), (2.0003, 0.9), (3, 1.1)], 2, id="fails very briefly"),
        pytest.param([(0, 0.5), (2, 0.5), (2.5, 1.5), (3, 0.5), (40, 0.5), (41, 2)], 2.25, id="hump before the end"),
        pytest.param([(0, 0.5), (4, 0.5), (5, 1.5), (6, 0.5)], 4.5, id="hump alone"),
        pytest.param([(0, 0.9), (1, 0), (3, 2)], 2, id="falls first"),
        pytest.param([(0, 0.5), (5, 0.5), (5 + 1e-12, np.nan)], 5, id="formula ends"),
        pytest.param([(0, 0.5), (5, 0.9)], np.inf, id="never fails"),
        pytest.param([(0, 1.1), (5, 0.1)], 0, id="fails at rest"),
    ],
)
def test_finds_the_first_failure(points, expected):
    assert first_failure(points) == pytest.approx(expected, rel=1e-8)


@given(st.floats(0.5, 30), st.floats(1, 2.5), st.floats(1e-4, 0.02))
def test_finds_a_brief_failure_on_a_curve_that_steepens(first, power, width):
    before = np.append(np.linspace(0, first, 400), first * (1 + width))
    rising = 0.2 + 0.8 * (before / first) ** power
    after = [(before[-1] * (1 + 1e-12), rising[-1] - 0.07), (2 * first, rising[-1] + 0.8 * power)]
    assert first_failure([*zip(before, rising, strict=True), *after]) == pytest.approx(first, rel=1e-6)


def test_an_unknown_utilisation_at_rest_gives_no_factor():
    assert np.isnan(first_failure([(0, np.nan), (1, np.nan)]))


@pytest.mark.parametrize("size", [1e-12, 1e-3, 1e9])
def test_holds_at_any_scale(size):
    assert first_failure([(0, 0.2), (10, 2.2)], seismic=size) == pytest.approx(4 / size, rel=1e-8)


@given(st.integers(0, 2**32 - 1))
def test_pruning_keeps_each_owners_least(seed):
    random = np.random.default_rng(seed)
    data = np.array([[-1e9, 0, 1e9], [1e9 / 4, 0, 1e9 / 2]])
    non_seismic, seismic = random.uniform(-3, 1.5, (12, 1)), random.normal(size=(12, 5, 1))
    exact = (np.where(seismic[..., 0] > 0, 2, -4) - non_seismic) / seismic[..., 0]
    pruned = search(data, non_seismic, seismic, np.arange(12) // 3, True)
    assert pruned.reshape(4, -1).min(axis=1) == pytest.approx(exact.reshape(4, -1).min(axis=1), rel=1e-5)
    assert (pruned >= exact * (1 - 1e-5)).all()
