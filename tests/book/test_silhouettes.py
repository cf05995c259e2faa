import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sklearn.metrics import silhouette_score

from cilib_book.silhouettes import silhouettes


@settings(max_examples=20)
@given(seed=st.integers(0, 999), n_rows=st.integers(30, 250), lowest=st.sampled_from([-1, 0]))
def test_both_scores_equal_scikit_learns(seed, n_rows, lowest):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(n_rows, 3))
    clusterings = {size: rng.integers(lowest, size, n_rows) for size in (3, 12)}
    scores = silhouettes(x, clusterings)
    for size, labels in clusterings.items():
        without = silhouette_score(x[labels >= 0], labels[labels >= 0])
        assert scores["noise left out"][size] == pytest.approx(without)
        assert scores["noise as a cluster"][size] == pytest.approx(silhouette_score(x, labels))


def test_nothing_to_compare_has_no_score():
    x = np.arange(6.0)[:, None]
    scores = silhouettes(x, {5: np.full(6, -1)})
    assert scores.loc[5].tolist() == pytest.approx([0, 1, np.nan, np.nan], nan_ok=True)
    assert silhouettes(x, {}).empty


def test_clusters_that_are_single_spots_score_1():
    scores = silhouettes(np.repeat([[0.0], [1.0]], 3, axis=0), {3: np.repeat([0, 1], 3)})
    assert scores.loc[3].tolist() == [2, 0, 1, 1]
