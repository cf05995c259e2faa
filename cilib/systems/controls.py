"""Records whose nature is known, to calibrate a detector of itinerancy on.

:func:`control` is a system in the sense of :func:`~cilib.scan`, over families and seeds.
"""

from collections.abc import Callable
from functools import partial
from typing import Literal

import numpy as np
from numba import njit
from scipy.signal import lfilter

from cilib.base.checks import Floats, check_choice, check_integer
from cilib.systems.maps import gcm

_ROWS = 20_000
_Generator = np.random.Generator


def control(family: str, seed: int = 0) -> Floats:
    """Generate one record of a family in ``ITINERANT`` or ``NOT_ITINERANT``.

    Parameters
    ----------
    family
        The family's name.
    seed
        Sets the start and all random draws.

    Returns
    -------
    numpy.ndarray
        Shape (20,000, columns), dimensionless.

    Examples
    --------
    >>> control("white noise", seed=1).shape
    (20000, 3)
    """
    families = ITINERANT | NOT_ITINERANT
    check_choice("family", family, tuple(families))
    return families[family](check_integer("seed", seed, 0))


def _maps(a: float, epsilon: float, n_maps: int, seed: int) -> Floats:
    return gcm(a, epsilon, n_maps, seed=seed)


def _shuffled(family: Callable[[int], Floats], seed: int) -> Floats:
    return np.random.default_rng(seed).permutation(family(seed))


def _blobs(
    seed: int,
    n_blobs: int = 3,
    order: Literal["random", "cycle"] = "random",
    returns: float = 0.0,
    clockwork: bool = False,
    bursts: bool = True,
) -> Floats:
    """Sit in one Gaussian blob, scatter widely, and sit in the next (or, by chance, the same)."""
    rng = np.random.default_rng(seed)
    angles = 2 * np.pi * np.arange(n_blobs) / n_blobs
    centres = np.column_stack([np.cos(angles), np.sin(angles), np.zeros(n_blobs)]).round(3)
    parts, blob, n_rows = [], 0, 0
    while n_rows < _ROWS:
        stay = rng.integers(145, 156) if clockwork else rng.geometric(1 / 150)
        burst = bursts * (60 if clockwork else rng.integers(20, 100))
        parts += [rng.normal(centres[blob], 0.08, (stay, 3)), rng.uniform(-2, 2, (burst, 3))]
        n_rows += int(stay + burst)
        if rng.random() >= returns:
            blob = (blob + (1 if order == "cycle" else int(rng.integers(1, n_blobs)))) % n_blobs
    return np.vstack(parts)[:_ROWS]


@njit(cache=True)
def _velocity(x: Floats, out: Floats) -> None:
    """Rössler's flow for three coordinates, and Lorenz-96 with forcing 8 for more."""
    if len(x) == 3:
        out[0], out[1], out[2] = -x[1] - x[2], x[0] + 0.2 * x[1], 0.2 + x[2] * (x[0] - 5.7)
    else:
        for i in range(len(x)):
            out[i] = (x[(i + 1) % len(x)] - x[i - 2]) * x[i - 1] - x[i] + 8


@njit(cache=True)
def _integrate(x: Floats, step: float, stride: int, n_transient: int) -> Floats:
    """Fixed Runge–Kutta steps use only + and ×, so every machine gets the same orbit."""
    out, slopes, trial = np.empty((_ROWS, len(x))), np.empty((4, len(x))), np.empty(len(x))
    for count in range(-n_transient, _ROWS * stride):
        if count >= 0 and count % stride == 0:
            out[count // stride] = x
        _velocity(x, slopes[0])
        for stage in range(1, 4):
            for i in range(len(x)):
                trial[i] = x[i] + (step if stage == 3 else step / 2) * slopes[stage - 1, i]
            _velocity(trial, slopes[stage])
        for i in range(len(x)):
            x[i] += step / 6 * (slopes[0, i] + 2 * slopes[1, i] + 2 * slopes[2, i] + slopes[3, i])
    return out


def _flow(n_columns: int, interval: float, noise: float, seed: int) -> Floats:
    """Sample a flow every ``interval``, and add noise as a share of each coordinate's spread."""
    rng = np.random.default_rng(seed)
    stride = max(round(interval / 0.025), 1)
    x = _integrate(rng.random(n_columns), interval / stride, stride, 20_000)
    return x + noise * x.std(axis=0).round(3) * rng.standard_normal(x.shape)


def _torus(seed: int) -> Floats:
    rng = np.random.default_rng(seed)
    u, v = rng.uniform(0.02, 3, (2, 1)) * np.arange(_ROWS)
    ring = 2 + np.cos(v)
    return np.column_stack([ring * np.cos(u), ring * np.sin(u), np.sin(v)])


def _noise(memory: float, seed: int) -> Floats:
    kicks = np.random.default_rng(seed).standard_normal((_ROWS, 3))
    return lfilter([1], [1, -memory], kicks, axis=0)


def _drift(seed: int) -> Floats:
    return _noise(0, seed) + np.linspace(0, 30, _ROWS)[:, None]


def _jump(seed: int) -> Floats:
    return _noise(0, seed) + 10 * (np.arange(_ROWS) >= _ROWS // 2)[:, None]


ITINERANT: dict[str, Callable[[int], Floats]] = {
    "maps, N=3, ε=0.25": partial(_maps, 2, 0.25, 3),
    "maps, N=3, ε=0.2574": partial(_maps, 2, 0.2574, 3),
    "maps, N=5, ε=0.234": partial(_maps, 2, 0.234, 5),
    "3 blobs in random order": _blobs,
    "2 blobs at random times": partial(_blobs, n_blobs=2),
}
"""The families that a detector should accept."""

NOT_ITINERANT: dict[str, Callable[[int], Floats]] = {
    **{f"shuffled {name}": partial(_shuffled, family) for name, family in ITINERANT.items()},
    "3 blobs in a cycle": partial(_blobs, order="cycle"),
    "3 blobs in a cycle, with returns": partial(_blobs, order="cycle", returns=0.7),
    "2 blobs by clockwork": partial(_blobs, n_blobs=2, clockwork=True),
    "3 blobs without bursts": partial(_blobs, bursts=False),
    **{
        f"{name}, Δt={interval}, noise {noise:.0%}": partial(_flow, n_columns, interval, noise)
        for name, n_columns, intervals in [
            ("Rössler", 3, (0.01, 0.1, 1.0)),
            ("Lorenz-96", 5, (0.005, 0.05, 0.5)),
        ]
        for interval in intervals
        for noise in (0, 0.05, 0.2)
    },
    "coherent maps, a=1.7, ε=0.38": partial(_maps, 1.7, 0.38, 3),
    "periodic maps, a=2, ε=0.27": partial(_maps, 2, 0.27, 3),
    "turbulent maps, a=2, ε=0.1": partial(_maps, 2, 0.1, 3),
    "quasi-periodic motion": _torus,
    "white noise": partial(_noise, 0),
    "autocorrelated noise, 0.99": partial(_noise, 0.99),
    "autocorrelated noise, 0.999": partial(_noise, 0.999),
    "slow drift": _drift,
    "single jump": _jump,
}
"""The families that a detector should reject."""
