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
epsilons: list[float] = [0.1, 0.15, 0.2, 0.23, 0.25, 0.27]  # to scan
mismatches: list[float] = [0, 0.002, 0.01, 0.05]  # to scan
interval: float = 0.05  # time between two samples of the flow

# %% tags=["hide-input"]
import matplotlib.pyplot as plt

from cilib import plots
from cilib_book.display import figure, listed, say, table
from cilib_book.parameters import convert_parameters

convert_parameters(globals())

# %% [markdown]
# ## A map
#
# Real units are never identical. Does itinerancy survive if each map has its own $a$? We write
# one step, and `cilib.iterate` repeats it. The decorator compiles the step and is optional: plain
# Python gives the same analysis, more slowly.

# %%
import numba
import numpy as np

import cilib


@numba.njit
def step(x: np.ndarray, a: np.ndarray, epsilon: float) -> np.ndarray:
    f = 1 - a * x * x
    return (1 - epsilon) * f + epsilon * f.mean()


def unequal_maps(epsilon: float, mismatch: float, seed: int) -> np.ndarray:
    start = np.random.default_rng(seed).random(3)
    return cilib.iterate(step, start, a - mismatch * np.arange(3), epsilon)


cilib.analyze(unequal_maps(epsilon, mismatch, seed))

# %% [markdown]
# One run does not answer the question, so we scan the coupling and the mismatch.
# `cilib.entropy_sweep` takes the same grid, for a cheap first look. For a long scan,
# [add a store](../book/scans.md).

# %%
grid = {"epsilon": epsilons, "mismatch": mismatches, "seed": [seed]}
scan = cilib.scan(unequal_maps, grid, n_jobs=1)

# %% tags=["hide-input"]
kinds = scan.groupby(["epsilon", "mismatch"])["kind"].first().unstack()
table(
    kinds.rename(columns="mismatch {:g}".format).rename_axis("ε"),
    "Unequal maps",
    f"The kind of motion found in three maps whose a falls from {a:g} in steps of the mismatch.",
)
survivors = scan.query("verdict == 'itinerant' and mismatch != 0").groupby("mismatch")["epsilon"]
if len(survivors):
    places = (f"{value:g} at ε = {listed(couplings)}" for value, couplings in survivors)
    say(f"**Itinerancy survives** a mismatch of {'; of '.join(places)}.")
else:
    say("**In this scan no unequal maps are itinerant.**")

# %% [markdown]
# ## A flow
#
# A flow must be sampled at even times. Here is the system of {cite:t}`lorenz1963`, integrated with
# SciPy. It circles one wing of its attractor and then crosses to the other, which sounds like
# itinerancy.

# %%
from scipy.integrate import odeint


def lorenz(rho: float, seed: int) -> np.ndarray:
    def velocity(state: np.ndarray, t: float) -> list[float]:
        x, y, z = state
        return [10 * (y - x), x * (rho - z) - y, x * y - 8 / 3 * z]

    start = np.random.default_rng(seed).random(3)
    times = 20 + interval * np.arange(10_000)  # drop 20 time units
    return odeint(velocity, start, [0, *times], mxstep=100_000)[1:]


flow = lorenz(rho=28, seed=seed)
whole = cilib.analyze(flow)
one_channel = cilib.analyze(flow[:, 0])

# %% [markdown]
# Given a single channel $s$, `analyze` rebuilds a phase space from the vectors
# $(s_n, s_{n+\tau}, s_{n+2\tau})$. This is a **delay embedding**. The delay $\tau$ is the first
# minimum of the **mutual information** between $s_n$ and $s_{n+\tau}$, the number of bits that
# one tells about the other {cite:p}`fraser1986`.

# %% tags=["hide-input"]
delay = one_channel.settings.delay
fig, axes = plt.subplots(1, 3, figsize=(7.5, 2.8))
plots.phase_space(flow[:, [0, 2]], names=("x", "z"), ax=axes[0])
axes[1].plot(cilib.mutual_information(flow[:, 0], max_delay=5 * delay), "k.-")
axes[1].axvline(delay, color="C3", ls="--")
axes[1].set(xlabel="delay (rows)", ylabel="mutual information (bits)")
plots.phase_space(one_channel.points, names=("x", "x, delayed"), ax=axes[2])
figure(
    fig,
    "The Lorenz system",
    "Left: the two wings of the attractor. Middle: the mutual information of x, with the delay "
    f"chosen, τ = {delay}, dashed. Right: the attractor rebuilt from x alone.",
    "The Lorenz attractor, a curve of mutual information, and the attractor rebuilt from delays.",
)
for name, result in (("all three coordinates", whole), ("x alone", one_channel)):
    say(f"With {name} the verdict is **{result.verdict}**. {result.judgement.reason}")

# %% [markdown]
# ### Why the wings are not ruins
#
# The wing is the sign of $x$, and $z$ peaks once in each loop. So we can count the loops that the
# flow makes on a wing before it crosses.

# %%
from scipy.signal import find_peaks

peaks = find_peaks(flow[:, 2])[0]
wing = (flow[peaks, 0] > 0).astype(int)  # of each loop
loops = cilib.find_visits(wing)["length"]

# %% tags=["hide-input"]
first = flow[: round(40 / interval), 0]
time = interval * np.arange(len(first))
fig, ax = plt.subplots(figsize=(7.5, 2.3))
ax.plot(time, first, color="0.2", lw=0.8)
ax.fill_between(time, first.clip(min=0), color="C0", alpha=0.5, lw=0)
ax.fill_between(time, first.clip(max=0), color="C1", alpha=0.5, lw=0)
ax.set(xlabel="time", ylabel="x", xlim=(0, time[-1]))
figure(
    fig,
    "Loops on each wing",
    "The start of the record, with a colour for each wing. Each hump is one loop.",
    "The coordinate x over time, which changes its sign after one or a few humps.",
)
say(
    f"The flow leaves a wing after {loops.mean():.1f} loops on average, and after a single one in "
    f"{(loops == 1).mean():.0%} of the cases. So it hardly stays. Nor does it wander in between: "
    "the last loop on one wing leads straight into the first on the other. The wings are two parts "
    "of one chaotic attractor, with no order that gives way to chaos."
)
