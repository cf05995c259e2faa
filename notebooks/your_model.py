# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Your own model
#
# To cilib, a **system** is any function that takes parameters as keywords and returns a
# trajectory: a row for each step, a column for each coordinate. Written once, even in a notebook
# cell, it works with `analyze`, `entropy_sweep` and `scan`.

# %% tags=["parameters"]
a: float = 2.0  # nonlinearity of the maps
epsilon: float = 0.25  # coupling of the single run
mismatch: float = 0.002  # by how much a falls from one map to the next
seed: int = 0  # chooses the starting points
epsilons: list[float] = [0.1, 0.15, 0.2, 0.23, 0.25, 0.27]  # couplings of the scan
interval: float = 0.05  # time between two samples of the flow

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numba
import numpy as np
from scipy.integrate import solve_ivp

import cilib
from cilib import plots
from cilib_book.display import figure, say, table
from cilib_book.parameters import convert_parameters

convert_parameters(globals())

# %% [markdown]
# ## A map
#
# Real units are never identical. Does itinerancy survive if each map has its own $a$? We write
# one step, and `cilib.iterate` repeats it. The decorator compiles the step and is optional: plain
# Python gives the same analysis, more slowly.


# %%
@numba.njit
def step(x: np.ndarray, a: np.ndarray, epsilon: float) -> np.ndarray:
    f = 1 - a * x * x
    return (1 - epsilon) * f + epsilon * f.mean()


def unequal_maps(epsilon: float, mismatch: float, seed: int) -> np.ndarray:
    start = np.random.default_rng(seed).random(3)
    return cilib.iterate(step, start, a - mismatch * np.arange(3), epsilon)


cilib.analyze(unequal_maps(epsilon, mismatch, seed))

# %% [markdown]
# The sweep of entropies is the cheap first look, and the scan is the whole method. Both take the
# same grid. For a long scan, [add a store](../book/scans.md).

# %%
grid = {"epsilon": epsilons, "mismatch": [mismatch], "seed": [seed]}
sweep = cilib.entropy_sweep(unequal_maps, grid)
scan = cilib.scan(unequal_maps, grid)

# %% tags=["hide-input"]
shown = sweep[["epsilon", "shannon_variance"]].join(scan[["n_ruins", "paper_procedure", "verdict"]])
shown.columns = ["ε", "Shannon variance", "ruins", "paper's procedure", "our verdict"]
table(shown, "Unequal maps", f"Three maps whose a falls from {a:g} in steps of {mismatch:g}.")

# %% [markdown]
# ## A flow
#
# A flow must be sampled at even times. Here is the Lorenz system, integrated with SciPy. It
# circles one wing of its attractor a few times and then crosses to the other, which sounds like
# itinerancy.


# %%
def lorenz(rho: float, seed: int) -> np.ndarray:
    def velocity(t: float, state: np.ndarray) -> list[float]:
        x, y, z = state
        return [10 * (y - x), x * (rho - z) - y, x * y - 8 / 3 * z]

    times = 20 + interval * np.arange(10_000)  # the first 20 time units are dropped
    start = np.random.default_rng(seed).random(3)
    return solve_ivp(velocity, (0, times[-1]), start, "LSODA", times, rtol=1e-8).y.T


flow = lorenz(rho=28, seed=seed)
whole = cilib.analyze(flow)
one_channel = cilib.analyze(flow[:, 0])

# %% [markdown]
# Given a single channel $s$, `analyze` rebuilds a phase space from the vectors
# $(s_n, s_{n+\tau}, s_{n+2\tau})$. This is a **delay embedding**. The delay $\tau$ is the first
# minimum of the **mutual information** between $s_n$ and $s_{n+\tau}$, the number of bits that
# one tells about the other.

# %% tags=["hide-input"]
delay = one_channel.settings.delay
fig, axes = plt.subplots(1, 3, figsize=(7.5, 2.8))
plots.phase_space(flow[:, [0, 2]], whole.labels, ("x", "z"), axes[0]).legend([], [])
axes[1].plot(cilib.mutual_information(flow[:, 0], max_delay=5 * delay), "k.-")
axes[1].axvline(delay, color="C3", ls="--")
axes[1].set(xlabel="delay (rows)", ylabel="mutual information (bits)")
plots.phase_space(one_channel.points, one_channel.labels, ("x", "x, delayed"), axes[2])
axes[2].legend([], [])
figure(
    fig,
    "The Lorenz system",
    f"Left: the attractor, with any ruins in colour. Middle: the mutual information of x, and the "
    f"delay chosen, τ = {delay}. Right: the embedding of x alone.",
    "The Lorenz attractor, a curve of mutual information, and the attractor rebuilt from delays.",
)
for name, result in (("all three coordinates", whole), ("x alone", one_channel)):
    say(f"With {name} the verdict is **{result.verdict}**. {result.judgement.reason}")
