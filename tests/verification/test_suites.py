import pytest

from verification.runner import run_suite, suite_names


@pytest.mark.parametrize("name", suite_names())
def test_suite_agrees_with_its_sources(name):
    suite = run_suite(name)
    assert not suite.error
    assert not suite.failures
    assert all(comparison.case and comparison.quantity and comparison.source for comparison in suite.comparisons)
