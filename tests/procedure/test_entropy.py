from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import entropy

import cilib

series = st.lists(st.integers(-20, 20).map(lambda v: v / 10), min_size=41, max_size=80).map(
    np.array
)


def windows(x, radius):
    return np.lib.stride_tricks.sliding_window_view(x, 2 * radius + 1)


@given(series, st.integers(1, 20), st.integers(1, 120))
def test_shannon_equals_a_histogram_of_each_window(x, radius, bins):
    edges = np.histogram_bin_edges(x, bins)
    slow = [entropy(np.histogram(w, edges)[0], base=2) for w in windows(x, radius)]
    fast = cilib.local_shannon_entropy(x, radius, bins)
    assert fast[radius:-radius] == pytest.approx(slow, abs=1e-12)
    assert np.isnan(fast[:radius]).all() and np.isnan(fast[-radius:]).all()


@given(series, st.integers(10, 20), st.integers(2, 9), st.integers(1, 2))
def test_permutation_equals_counting_patterns_with_stable_ties(x, radius, order, delay):
    def slow(w):
        vectors = np.lib.stride_tricks.sliding_window_view(w, (order - 1) * delay + 1)[:, ::delay]
        counts = Counter(map(tuple, np.argsort(vectors, kind="stable")))
        return entropy(list(counts.values()), base=2)

    fast = cilib.local_permutation_entropy(x, radius, order, delay)
    assert fast[radius:-radius] == pytest.approx([slow(w) for w in windows(x, radius)], abs=1e-12)


def test_permutation_equals_antropy():
    import antropy

    x = cilib.gcm(n_steps=400)[:, 0]
    theirs = [antropy.perm_entropy(w.copy(), order=4, delay=2) for w in windows(x, 100)]
    assert cilib.local_permutation_entropy(x, 100, 4, 2)[100:-100] == pytest.approx(theirs)


def test_sweep_equals_the_reference(reference):
    expected = reference("entropy_variance")
    sweep = cilib.entropy_sweep(cilib.gcm, {"epsilon": expected["epsilon"]})
    for name in ("shannon", "permutation"):
        assert sweep[f"{name}_variance"].tolist() == pytest.approx(expected[name].tolist(), 1e-6)


def test_sweep_records_divergence_and_raises_the_rest():
    sweep = cilib.entropy_sweep(cilib.gcm, {"a": [2.1, 2.0]})
    assert sweep["shannon_variance"].isna().tolist() == [True, False]
    assert "diverges" in sweep["error"][0]
    with pytest.raises(ValueError, match="epsilon=2"):
        cilib.entropy_sweep(cilib.gcm, {"epsilon": [2]})


def test_constant_and_jitter_have_no_shannon_entropy():
    jitter = 0.7 + np.spacing(0.7) * np.random.default_rng(0).integers(0, 3, 500)
    assert np.nanmax(cilib.local_shannon_entropy(np.column_stack([np.ones(500), jitter]))) == 0


@pytest.mark.parametrize("local", [cilib.local_shannon_entropy, cilib.local_permutation_entropy])
def test_no_window_crosses_a_gap(local):
    x = cilib.gcm(n_steps=300)
    joined = local(cilib.join_trials([x, x]), 20, gaps="split")
    assert np.array_equal(joined[:300], local(x, 20), equal_nan=True)
    assert np.array_equal(joined[301:], local(x, 20), equal_nan=True)
    with pytest.raises(ValueError, match="too few for a window of radius=150"):
        local(x, 150)


def test_a_pattern_must_fit_its_window():
    with pytest.raises(ValueError, match="radius of at least 10"):
        cilib.local_permutation_entropy(np.arange(100), radius=5, order=3, delay=10)
