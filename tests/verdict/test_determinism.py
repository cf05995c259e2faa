import numpy as np
import pytest
from sklearn.neighbors import NearestNeighbors

import cilib
from cilib.verdict.determinism import _add_misses, _find_least


@pytest.mark.parametrize(
    ("family", "expected"),
    [
        ("maps, N=3, ε=0.2574", "shown"),
        ("maps with noise", "shown"),
        ("maps interpolated", "shown"),
        ("Gissinger's flow", "shown"),
        ("3 blobs in random order", "not shown"),
        ("blobs interpolated", "not shown"),
        ("maps with random phases", "not shown"),
        ("double well", "not shown"),
        ("narrow-band noise", "not shown"),
    ],
)
def test_chaos_is_told_from_noise(family, expected):
    assert cilib.analyze(cilib.control(family, 11)).determinism == expected


def test_random_bursts_are_still_itinerant():
    result = cilib.analyze(cilib.control("3 blobs in random order"))
    assert result.verdict == "itinerant"
    assert result.forecast.ratio > 1


def test_the_forecast_equals_its_plain_definition():
    rng = np.random.default_rng(0)
    known, asked, errors, tested = (rng.normal(size=(n, 3)) for n in (200, 30, 200, 30))
    nearest = np.zeros((30, 8), np.int64)
    _find_least(((asked[:, None] - known) ** 2).sum(axis=2), nearest, np.full((30, 8), np.inf))
    assert (nearest == NearestNeighbors(n_neighbors=8).fit(known).kneighbors(asked)[1]).all()
    shifts, misses = np.array([0, 50, 199]), np.zeros(3)
    _add_misses(np.vstack([errors, errors]), tested, nearest, shifts, misses)
    plain = [((tested - np.roll(errors, -s, 0)[nearest].mean(axis=1)) ** 2).sum() for s in shifts]
    assert misses == pytest.approx(plain)
