"""The largest Lyapunov exponent of each published system, from two nearby orbits."""

from collections.abc import Callable

import numpy as np

from cilib.systems.flows import Flow, integrate
from cilib.systems.published import aihara_model, ring_coupling

Step = Callable[[np.ndarray], np.ndarray]

_APART = 1e-9
_SETTLING, _MEASURED = 1_000, 10_000  # steps


def largest(name: str, seed: int) -> float:
    """Return the exponent of a system of the chapter, for a step or a unit of time."""
    rng, coupling = np.random.default_rng(seed), ring_coupling()
    models: dict[str, tuple[Step, np.ndarray]] = {
        "Ten maps": (_ten_maps, rng.random(10)),
        "Aihara's network": aihara_model(seed),
        "Switching chimera": (lambda x: coupling @ (x * (1 - x)) % 1, rng.random(12)),
        "Gissinger's flow": (lambda x: integrate(Flow.GISSINGER, x, 1.0, 2, 0)[1], rng.random(3)),
    }
    return growth_rate(*models[name])


def growth_rate(step: Step, x: np.ndarray) -> float:
    """Return the mean logarithm of the growth of a small error, scaled back after each step."""
    error, total = np.random.default_rng(0).normal(0, _APART, x.shape), 0.0
    for count in range(-_SETTLING, _MEASURED):
        x, other = step(x), step(x + error)
        growth = np.linalg.norm(other - x) / _APART
        error = (other - x) / growth
        total += np.log(growth) if count >= 0 else 0
    return total / _MEASURED


def _ten_maps(x: np.ndarray) -> np.ndarray:
    f = 1 - 1.9 * x * x
    return 0.814 * f + 0.186 * f.mean()
