import numpy as np
import pandas as pd
import pytest
from hdbscan import HDBSCAN
from scipy.spatial.distance import cdist

import cilib
from cilib.clustering.density import cluster_sizes


def test_default_sizes():
    assert cluster_sizes(20_000, None, None) == (300, 300)
    assert cluster_sizes(200_000, None, None) == (3000, 300)
    assert cluster_sizes(100, None, None) == (15, 15)
    assert cluster_sizes(20_000, 600, None) == (600, 600)


@pytest.mark.parametrize("mst", ["exact", "approximate"])
def test_reference_cells(reference, mst):
    expected = reference("scan_cells").query("mst == @mst")
    if mst == "approximate":  # hdbscan takes seconds a cell
        tested = expected["p_ljung_box"].notna()
        expected = pd.concat([expected[tested][::10], expected[~tested][::70]])
    found = cilib.scan(cilib.gcm, expected[["a", "epsilon"]].assign(seed=1), mst, n_jobs=1)
    for name in ("n_clusters", "n_ruins", "stage_one"):
        assert found[name].tolist() == expected[name].tolist()
    moved = np.abs(found["noise_fraction"] - expected["noise_fraction"].to_numpy()) * 20_000
    # Where two clusters meet, one tied point can fall either way. The correction of isolated
    # points can pass that on to a few more, so such cells are compared before the correction.
    for cell in found[moved.round() > found["n_clusters"]].itertuples():
        x = cilib.gcm(cell.a, cell.epsilon, seed=1)
        theirs = HDBSCAN(300, approx_min_span_tree=mst != "exact", core_dist_n_jobs=1).fit_predict(
            x
        )
        assert np.sum((theirs == -1) != (cilib.cluster(x, mst=mst) == -1)) <= cell.n_clusters
    assert moved.max() < 20
    # The tests agree to the last digits wherever the visits do.
    same = np.isclose(found["min_pc1"], expected["min_pc1"], rtol=1e-9) & (moved < 0.5)
    same &= found["n_visits"] == expected["n_visits"].to_numpy()
    for name in ("p_ljung_box", "p_adf", "p_runs"):
        assert found[name][same].notna().sum() >= {"exact": 10, "approximate": 2}[mst]
    for name in ("mean_transition_time", "p_ljung_box", "p_adf", "p_runs", "tests_passed"):
        np.testing.assert_allclose(found[name][same], expected[name][same.to_numpy()], atol=1e-6)


def test_silhouette_equals_its_definition():
    x = cilib.gcm(n_steps=1500)
    labels = cilib.cluster(x, 40)
    points, labels = x[labels >= 0], labels[labels >= 0]
    member = labels[:, None] == np.arange(labels.max() + 1)
    means = cdist(points, points) @ member / (member.sum(axis=0) - member)
    own, other = means[member], np.where(member, np.inf, means).min(axis=1)
    expected = np.mean((other - own) / np.maximum(own, other))
    assert cilib.silhouette_scores(x, [40]).loc[40, "silhouette"] == pytest.approx(expected)


def test_silhouette_is_undefined_without_clusters():
    assert cilib.silhouette_scores(np.ones(100), [20])["silhouette"].isna().all()
