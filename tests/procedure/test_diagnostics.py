import numpy as np
import pytest

import cilib


def test_uncoupled_maps_have_ln_2():
    exponents = cilib.gcm_lyapunov(cilib.gcm(2, 0), 2, 0).mean(axis=0)
    assert exponents == pytest.approx([np.log(2)] * 3, abs=2e-3)


def test_synchronised_maps_lose_ln_of_one_minus_epsilon():
    x = cilib.gcm(1.7, 0.6)
    along = np.log(np.abs(3.4 * x[:, 0])).mean()
    expected = [along, along + np.log(0.4), along + np.log(0.4)]
    assert cilib.gcm_lyapunov(x, 1.7, 0.6).mean(axis=0) == pytest.approx(expected, abs=2e-3)


def test_windows_are_centred():
    x = cilib.gcm(n_steps=50)
    each, windowed = cilib.gcm_lyapunov(x, 2, 0.2574), cilib.gcm_lyapunov(x, 2, 0.2574, radius=5)
    assert windowed[20] == pytest.approx(each[15:26].mean(axis=0))
    assert np.isnan(windowed[:5]).all()


def test_whiskers_follow_the_cycle_in_time_order_only(paper):
    order = np.arange(20_000)
    order[paper.clusters == -1] = np.random.default_rng(0).permutation(order[paper.clusters == -1])
    assert cilib.whiskers(paper.x, paper.clusters)["follows"].mean() > 0.5
    assert cilib.whiskers(paper.x[order], paper.clusters)["follows"].mean() < 0.15
    assert cilib.whiskers(paper.x, np.full(20_000, -1)).empty
