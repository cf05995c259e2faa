"""When a sample is clustered, and that its labels are those of the whole record."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cdist
from sklearn.metrics import adjusted_rand_score

import cilib
from cilib.clustering import sampling
from cilib.clustering._extension import extend_labels


def noise(*shape):
    return np.random.default_rng(0).normal(size=shape)


@pytest.fixture
def small_budget(monkeypatch):
    """Make 8,000 rows of ten columns costly, with a sample of about 1,000."""
    monkeypatch.setattr(sampling, "_FREE_WORK", 4000**2 * 35)
    monkeypatch.setattr(sampling, "_WORK_A_ROW", 0)
    monkeypatch.setattr(sampling, "_MOST_VALUES", 0)


@pytest.mark.parametrize(
    ("make", "costly"),
    [
        (lambda: noise(20_000, 100), False),
        (lambda: noise(1_000_000, 3), False),
        (lambda: cilib.gcm(n_steps=60_000) @ noise(3, 30), False),
        (lambda: np.tile(noise(7, 30), (9000, 1)), False),
        (lambda: noise(20_000, 16), False),
        (lambda: noise(200_000, 4), False),
        (lambda: noise(25_000, 16), True),
        (lambda: noise(60_000, 6), True),
        (lambda: noise(50_000, 64), True),
        (lambda: noise(50_000, 64) * 1e200, True),
        (lambda: noise(200_000, 8), True),
    ],
)
def test_only_long_records_that_fill_many_dimensions_are_costly(make, costly):
    x = make()
    assert sampling.is_costly(x, np.arange(len(x)), 300) == costly


@given(st.integers(1, 10**6), st.floats(0, 1))
def test_a_sample_has_a_row_of_each_stretch(n_rows, share):
    size = max(int(share * min(n_rows, 2000)), 1)
    rows, edges = sampling.even_sample(n_rows, size), np.arange(size + 1) * n_rows // size
    assert np.all((edges[:-1] <= rows) & (rows < edges[1:]))


@pytest.mark.parametrize("period", [2, 4, 5, 8])
def test_a_period_that_divides_the_stride_keeps_all_its_phases(small_budget, period):
    phase = np.arange(40_000) % period
    x = 10 * np.eye(10)[phase] + 0.1 * noise(40_000, 10)
    labels, notes = sampling.cluster_affordably(x, 600, 300, "exact", subsample=True)
    assert "even sample of 1,000" in notes[0]
    assert np.array_equal(labels, phase)


def test_the_papers_ruins_are_found_from_a_sample(monkeypatch):
    x = cilib.gcm(n_steps=60_000)
    exact = cilib.analyze(x)
    monkeypatch.setattr(sampling, "_MOST_VALUES", 0)
    sampled = cilib.analyze(x)
    assert any("even sample" in note for note in sampled.notes)
    assert (sampled.n_clusters, sampled.n_ruins) == (12, 3)
    assert sampled.noise_fraction == pytest.approx(exact.noise_fraction, abs=0.05)
    assert adjusted_rand_score(sampled.labels, exact.labels) > 0.8
    forced = cilib.analyze(x, subsample=False)
    assert np.array_equal(forced.clusters, exact.clusters) and forced.notes == exact.notes


def test_gaps_outliers_and_units_do_not_disturb_a_sample(small_budget):
    state = np.arange(8000) // 500 % 3
    x = 10 * np.eye(10)[state] + noise(8000, 10) / 4
    x[100:200], x[300] = np.nan, 1e25
    state[100:200], state[300] = cilib.GAP, cilib.NOISE
    for factor in (1, 1e-150, 1e150):
        labels, _ = sampling.cluster_affordably(x * factor, 120, 120, "exact", subsample=True)
        assert np.array_equal(labels, state)


@pytest.mark.parametrize("x", [noise(8000, 10), np.ones((8000, 10))], ids=["noise", "constant"])
def test_a_sample_invents_no_clusters(small_budget, x):
    labels, notes = sampling.cluster_affordably(x, 120, 120, "exact", subsample=True)
    assert notes and np.all(labels == cilib.NOISE)


def test_other_rows_are_labelled_by_the_definition():
    x = cilib.gcm(n_steps=6000)
    sample, others = x[:3000], x[3000:]
    labels, tree = cilib.cluster(sample, 45), cilib.exact_spanning_tree(sample, 45)
    within = cdist(sample, sample)
    within = np.maximum(within, np.maximum.outer(tree.core_distances, tree.core_distances))
    reach = np.array([within[labels == c][:, labels != c].min() for c in range(labels.max() + 1)])
    distances = cdist(others, sample)
    nearest = labels[np.where(labels >= 0, distances, np.inf).argmin(axis=1)]
    needed = np.maximum(distances[:, labels >= 0].min(axis=1), np.sort(distances)[:, 44])
    expected = np.where(needed < reach[nearest], nearest, cilib.NOISE)
    assert len(set(expected)) > 3
    assert np.array_equal(
        extend_labels(others, np.arange(3000), sample, labels, tree, 45), expected
    )
