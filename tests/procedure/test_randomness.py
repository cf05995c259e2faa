import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats
from statsmodels.sandbox.stats.runs import runstest_1samp
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.adfvalues import mackinnonp
from statsmodels.tsa.stattools import adfuller

import cilib
from cilib.procedure import randomness


@given(st.integers(0, 999), st.integers(11, 600), st.booleans())
def test_ljung_box_equals_statsmodels(seed, n, walk):
    y = np.random.default_rng(seed).geometric(0.02, n).astype(float)
    y = np.cumsum(y - 50) if walk else y
    theirs = acorr_ljungbox(y, [10]).iloc[0]
    assert cilib.ljung_box(y).statistic == pytest.approx(theirs["lb_stat"])
    assert cilib.ljung_box(y).p_value == pytest.approx(theirs["lb_pvalue"])


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("kind", ["varied", "walk", "few values", "nearly constant"])
@given(st.integers(0, 999), st.integers(4, 40) | st.integers(4, 600))
def test_adf_equals_statsmodels_unless_the_fit_is_exact(kind, seed, n):
    rng = np.random.default_rng(seed)
    y = {
        "varied": rng.geometric(0.02, n),
        "walk": np.cumsum(rng.geometric(0.02, n) - 50),
        "few values": rng.geometric(0.5, n),
        "nearly constant": 3 + (np.arange(n) == rng.integers(n)),
    }[kind].astype(float)
    assume(np.ptp(y) > 0)
    ours, theirs = cilib.augmented_dickey_fuller(y), adfuller(y, store=True, result_object=True)
    if theirs.resstore.resols.ssr < 1e-18:
        assert "perfectly" in ours.reason
    else:
        expected = theirs.statistic, theirs.pvalue
        assert (ours.statistic, ours.p_value) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("statistic", [-19, -18.83, -5, -1.61, -1.6, 0, 2.74, 2.8])
def test_adf_p_value_equals_statsmodels_on_each_branch(statistic):
    ours = randomness._mackinnon_p_value(statistic)
    assert ours == pytest.approx(mackinnonp(statistic), rel=1e-9, abs=0)


def test_adf_in_blocks_equals_statsmodels(monkeypatch):
    monkeypatch.setattr(randomness, "_BLOCK", 70)
    y = np.random.default_rng(0).geometric(0.02, 500)
    expected = adfuller(y, result_object=True).statistic
    assert cilib.augmented_dickey_fuller(y).statistic == pytest.approx(expected)


def test_the_expected_number_of_runs_has_a_p_value_of_one():
    outcome = cilib.wald_wolfowitz([0, 0, 1, 1, 0, 0, 1, 1, 0, 1, 1, 0])  # 6 and 6, in 7 runs
    assert (outcome.statistic, outcome.p_value) == (0, 1)


@given(st.lists(st.booleans(), min_size=3, max_size=80).filter(lambda v: 0 < sum(v) < len(v)))
def test_wald_wolfowitz_equals_statsmodels_but_is_not_corrected_past_the_mean(sequence):
    n, n_runs = len(sequence), 1 + np.count_nonzero(np.diff(sequence))
    mean = 2 * sum(sequence) * (n - sum(sequence)) / n + 1
    near = n < 50 and abs(n_runs - mean) <= 0.5
    expected = (0, 1) if near else runstest_1samp(np.array(sequence, float), cutoff=0.5)
    outcome = cilib.wald_wolfowitz(sequence)
    assert (outcome.statistic, outcome.p_value) == pytest.approx(expected)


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
        (cilib.augmented_dickey_fuller, [1, 9] * 5000, "too regularly"),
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
