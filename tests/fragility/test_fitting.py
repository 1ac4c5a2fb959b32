import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtr

from fragility.fitting import fit_capacities, fit_stripes


@given(st.floats(0.05, 5), st.floats(0.02, 1))
def test_exact_shares_give_the_curve_back(median, beta):
    z = np.array([-3, -1.5, -0.5, 1])
    curve = fit_stripes(median * np.exp(beta * z), 50 * ndtr(z), 50)
    assert (curve.median, curve.beta) == pytest.approx((median, beta))


@pytest.mark.parametrize(
    "failures, cause",
    [
        ([0, 0, 0], "nothing fails"),
        ([5, 5, 5], "everything"),
        ([0, 2, 5], "must survive"),
        ([4, 2, 1], "does not grow"),
        ([0, 6, 2], "from 0"),
    ],
)
def test_stripes_without_an_optimum_are_refused(failures, cause):
    with pytest.raises(ValueError, match=cause):
        fit_stripes([0.2, 0.4, 0.8], failures, 5)


@pytest.mark.parametrize("capacities", [[], [1, 1], [0, 1]])
def test_capacities_without_a_fit_are_refused(capacities):
    with pytest.raises(ValueError, match="capacit"):
        fit_capacities(capacities)
