import math

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cilib


def test_the_papers_trajectory_bit_for_bit():
    x = cilib.gcm()
    assert x.shape == (20_000, 3)
    assert x[0].tolist() == [-0.4791677888455816, -0.4970233135527015, 0.7071496160661994]
    assert x[-1].tolist() == [0.8975403053460025, 0.838590943643987, 0.14512503640794924]


@given(st.floats(0, 2), st.floats(0, 1), st.integers(1, 20), st.integers(0, 99))
def test_gcm_equals_plain_python(a, epsilon, n, seed):
    x = np.random.RandomState(seed).random_sample(n).tolist()
    for _ in range(60):
        f, total = [1 - (a * v) * v for v in x], 0.0
        for v in f:
            total += v
        x = [(1 - epsilon) * v + (epsilon / n) * total for v in f]
    assert cilib.gcm(a, epsilon, n, n_steps=11, n_transient=50, seed=seed)[-1].tolist() == x


def test_noise_is_uniform_and_keeps_maps_apart():
    x = cilib.gcm(1.8, 0.1, 4, noise=1e-3)
    f = 1 - 1.8 * x[:-1] ** 2
    kicks = x[1:] - 0.9 * f - 0.1 * f.mean(axis=1, keepdims=True)
    assert np.abs(kicks).max() == pytest.approx(1e-3, rel=1e-3)
    assert kicks.std() == pytest.approx(1e-3 / np.sqrt(3), rel=0.02)
    distinct = [np.unique(cilib.gcm(2, 0.234, 5, noise=n), axis=1).shape[1] for n in (0, 1e-15)]
    assert distinct == [3, 5]
    assert np.array_equal(cilib.gcm(noise=0.0), cilib.gcm())


def test_gaussian_maps_follow_their_formula():
    (x1, x2), following = cilib.gaussian_maps(n_steps=2)
    assert following[0] == pytest.approx(math.exp(-12 * x1**2) - 0.504 - 0.0855 * (x2 - x1))
    assert following[1] == pytest.approx(math.exp(-12 * x2**2) - 0.504 - 0.0855 * (x1 - x2))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"a": 2.1}, "diverges at a=2.1"),
        ({"a": np.nan}, "a=nan"),
        ({"a": "2"}, "a='2'"),
        ({"epsilon": 1.5}, r"epsilon=1.5.*\[0, 1\]"),
        ({"epsilon": -0.1}, "epsilon=-0.1"),
        ({"n_maps": 0}, "n_maps=0"),
        ({"n_steps": 2.5}, "n_steps=2.5"),
        ({"n_steps": 10**9}, "limits"),
        ({"noise": -1}, "noise=-1"),
        ({"seed": -1}, "seed=-1"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        cilib.gcm(**arguments)


@pytest.mark.parametrize("wrap", [lambda step: step, numba.njit])
def test_iterate_takes_python_and_numba(wrap):
    step = wrap(lambda x, a: 1 - (a * x) * x)
    start = np.random.RandomState(3).random_sample(2)
    x = cilib.iterate(step, start, 1.9, n_steps=100, n_transient=7)
    assert np.array_equal(x, cilib.gcm(1.9, 0, 2, 100, 7))
    with pytest.raises(cilib.DivergenceError):
        cilib.iterate(step, start, 3.0)
    with pytest.raises(ValueError, match="as many numbers"):
        cilib.iterate(wrap(lambda x: x[:1]), start)
