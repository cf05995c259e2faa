import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.stattools import adfuller

import cilib


@given(st.integers(0, 999), st.integers(11, 600), st.booleans())
def test_length_tests_equal_statsmodels(seed, n, walk):
    y = np.random.default_rng(seed).geometric(0.02, n).astype(float)
    y = np.cumsum(y - 50) if walk else y
    theirs = acorr_ljungbox(y, [10]).iloc[0]
    assert cilib.ljung_box(y).statistic == pytest.approx(theirs["lb_stat"])
    assert cilib.ljung_box(y).p_value == pytest.approx(theirs["lb_pvalue"])
    ours = cilib.augmented_dickey_fuller(y)
    if ours.p_value is None:  # the longest regression has as many terms as rows
        assert n <= 20 and n % 2 == 0
    else:
        expected = adfuller(y, result_object=False)[:2]
        assert (ours.statistic, ours.p_value) == pytest.approx(expected)


def test_wald_wolfowitz_equals_its_formula():
    sequence = [0] * 30 + [1, 0] * 10 + [1] * 20  # 40 and 30, in 22 runs
    mean, variance = 2400 / 70 + 1, 2400 * (2400 - 70) / (70**2 * 69)
    expected = 2 * stats.norm.cdf((22 - mean) / variance**0.5)
    assert cilib.runs_test(sequence).p_value == pytest.approx(expected)


def test_obrien_dyck_by_hand():
    # Categories 0 and 1 have runs of 1 and 3: s² = 2, c = 3, ν = 4. Category 2 is left out.
    outcome = cilib.runs_test([0, 1, 2, 0, 0, 0, 1, 1, 1, 2])
    assert (outcome.name, outcome.statistic) == ("O'Brien–Dyck", pytest.approx(12))
    assert outcome.p_value == pytest.approx(stats.chi2.sf(12, 8))


@pytest.mark.parametrize(
    ("test", "values", "why"),
    [
        (cilib.ljung_box, [], "too few visits"),
        (cilib.ljung_box, range(10), "too few visits"),
        (cilib.ljung_box, [3] * 50, "same length"),
        (cilib.augmented_dickey_fuller, [1, 5, 2], "too few visits"),
        (cilib.augmented_dickey_fuller, [3] * 50, "same length"),
        (cilib.augmented_dickey_fuller, [1, 9] * 50, "perfectly"),
        (cilib.augmented_dickey_fuller, range(50), "perfectly"),
        (cilib.runs_test, [], "two visited ruins"),
        (cilib.runs_test, [1] * 50, "two visited ruins"),
        (cilib.runs_test, [0, 1], "too few visits"),
        (cilib.runs_test, [0, 1, 2] * 20, "varying length"),
    ],
)
def test_what_cannot_be_computed_says_why_and_does_not_pass(test, values, why):
    outcome = test(list(values))
    assert (outcome.p_value, outcome.passed) == (None, False)
    assert why in outcome.reason
