import numpy as np
import pytest
from sklearn.decomposition import PCA
from sklearn.metrics import mutual_info_score

import cilib
from cilib.clustering.embedding import principal_components, search_delay


def test_mutual_information_equals_scikit_learn():
    x = cilib.gcm(n_steps=1600)[:, 0]
    symbols = x.argsort().argsort() // 100
    theirs = [mutual_info_score(symbols[: 1600 - k], symbols[k:]) / np.log(2) for k in range(6)]
    assert cilib.mutual_information(x, 5) == pytest.approx(theirs)


def test_white_noise_needs_no_delay():
    assert cilib.choose_delay(np.random.default_rng(0).normal(size=20_000)) == 1


def test_no_vector_spans_a_gap():
    vectors = cilib.delay_embed([0, 1, 2, np.nan, 4, 5, 6], 2, 2, gaps="split")
    assert np.isnan(vectors).all(axis=1).tolist() == [False, True, True, True, False]


def test_projection_equals_scikit_learn():
    x = cilib.gcm(n_maps=6, n_steps=500)
    ours, kept = principal_components(x, 2)
    theirs = PCA(2).fit(x)
    np.testing.assert_allclose(np.abs(ours), np.abs(theirs.transform(x)), atol=1e-9)
    assert kept == pytest.approx(theirs.explained_variance_ratio_.sum())


def test_trials_need_the_same_columns():
    with pytest.raises(ValueError, match="same columns"):
        cilib.join_trials([np.ones((5, 2)), np.ones((5, 3))])


@pytest.mark.parametrize("dimension", [2, 3, 6])
def test_the_delay_fits_inside_a_trial(dimension):
    walks = np.random.default_rng(0).normal(size=(300, 40)).cumsum(axis=1)
    x = cilib.join_trials(walks + 30 * np.arange(300)[:, None] % 70)
    delay = cilib.choose_delay(x, gaps="split", dimension=dimension)
    vectors = cilib.delay_embed(x, dimension, delay, gaps="split")
    assert np.isfinite(vectors[:, 0]).sum() >= walks.size / 2


def test_the_end_of_the_search_is_no_minimum():
    noise = np.random.default_rng(0).normal(size=20_000)
    assert search_delay(noise) == (1, True)
    assert search_delay(noise.cumsum(), 50) == (50, False)
    assert not search_delay(np.arange(20_000) // 1000 % 2 + noise / 5)[1]
