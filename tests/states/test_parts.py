"""The numerical parts of the search, against plain definitions and other libraries."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import multivariate_normal
from sklearn.metrics import adjusted_rand_score

from cilib.states.baseline import SUPPLE, detrended
from cilib.states.coordinates import Coordinates, find_coordinates
from cilib.states.decoding import decode
from cilib.states.moments import likelihood_weights, mean_and_covariance, row_moments, views
from cilib.states.widths import adjusted_rand

SEEDS = st.integers(0, 9999)


@given(SEEDS, st.integers(1, 20))
def test_blocks_hold_the_mean_and_covariance_of_rows_between_gaps(seed, size):
    x = np.random.default_rng(seed).normal(size=(200, 2))
    x[[50, 131]] = np.nan
    (view,) = views(find_coordinates(x))
    moments, first = view.blocks(size)
    assert len(first) == 50 // size + 80 // size + 68 // size
    for start, mean, covariance in zip(first, *mean_and_covariance(moments), strict=True):
        z = view.z[start : start + size, 1:]
        assert np.ptp(view.rows[start : start + size]) == size - 1
        assert mean == pytest.approx(z.mean(axis=0))
        assert covariance == pytest.approx(np.cov(z.T, ddof=0), abs=1e-12)


def test_a_delay_vector_stops_at_a_gap():
    segment = np.array([0, 0, 0, -1, 1, 1])
    vectors = Coordinates(np.arange(6.0)[:, None], segment, 0).vectors(np.array([2, 4]))
    assert vectors.tolist() == [[1, 0, 1, 2, 2, 2], [1, 4, 4, 4, 5, 5]]


@given(SEEDS)
def test_likelihoods_equal_scipys(seed):
    rng = np.random.default_rng(seed)
    mean, root, x = rng.normal(size=3), rng.normal(size=(3, 6)), rng.normal(size=(5, 3))
    weights = likelihood_weights(mean[None], (root @ root.T)[None])
    ours = row_moments(np.column_stack([np.ones(5), x])) @ weights[0] - 1.5 * np.log(2 * np.pi)
    assert ours == pytest.approx(multivariate_normal(mean, root @ root.T).logpdf(x))


@given(SEEDS, st.floats(0, 3))
def test_decoding_finds_the_best_of_all_sequences(seed, price):
    scores, piece = np.random.default_rng(seed).normal(size=(6, 3)), np.array([0, 0, 0, 0, 1, 1])

    def worth(labels):
        changes = (np.diff(labels) != 0) & (np.diff(piece) == 0)
        return scores[range(6), labels].sum() - price * changes.sum()

    best = max(map(worth, itertools.product(range(3), repeat=6)))
    assert worth(decode(scores, piece, 3, price, 0)) == pytest.approx(best)


@given(SEEDS)
def test_the_rand_index_equals_scikit_learns(seed):
    a, b = np.random.default_rng(seed).integers(4, size=(2, 50))
    assert adjusted_rand(a, b) == pytest.approx(adjusted_rand_score(a, b))


def test_a_baseline_is_removed_and_the_levels_are_kept():
    level = np.arange(8000) // 500 % 2
    x = (level + 3 * np.sin(np.arange(8000) / 900))[:, None]
    y = detrended(find_coordinates(x), SUPPLE, level).y[:, 0]
    assert abs(np.corrcoef(y, level)[0, 1]) > 0.999
