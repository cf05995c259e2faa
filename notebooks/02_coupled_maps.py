# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 2. Globally coupled logistic maps
#
# The logistic map $f(x) = 1 - a x^2$ is about the simplest source of chaos. As the nonlinearity
# $a$ rises, its orbits double their period again and again and then turn chaotic, apart from
# windows in which they are periodic once more.
#
# {cite:t}`kaneko1990` took $N$ copies and let each feel the average of all. With $x_n(i)$ the
# value of map $i$ at step $n$,
#
# $$
# x_{n+1}(i) = (1 - \varepsilon)\, f\big(x_n(i)\big)
#   + \frac{\varepsilon}{N} \sum_{j=1}^{N} f\big(x_n(j)\big).
# $$
#
# This is the system of **globally coupled maps**, or GCM. Two forces compete in it. Chaos drives
# nearby values apart, and the coupling $\varepsilon$, between 0 and 1, draws them together.

# %% tags=["parameters"]
a: float = 2.0  # nonlinearity of each map
epsilon: float = 0.2574  # coupling strength of the worked example
n_maps: int = 3  # number of maps
seed: int = 3  # chooses the starting point
epsilons: list[float] = [0.1, 0.2574, 0.27, 0.6]  # couplings to compare

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import cilib
from cilib import plots
from cilib_book.display import figure, say, table
from cilib_book.parameters import convert_parameters

convert_parameters(globals())

# %% [markdown]
# ## One step
#
# `cilib.gcm` returns a row for each step and a column for each map. It starts from random numbers
# between 0 and 1 and, like the paper, drops the first 20,000 steps so that the start is forgotten.
# We can check one step against the formula.

# %%
x = cilib.gcm(a, epsilon, n_maps, seed=seed)

f = 1 - a * x[0] ** 2
by_hand = (1 - epsilon) * f + epsilon * f.mean()
np.allclose(by_hand, x[1])

# %% [markdown]
# Chaos magnifies rounding. The same formula with its operations in another order gives another
# trajectory, with the same statistics but different counts. To get the paper's tables to the last
# digit, `gcm` therefore computes $1 - (a x) x$ and adds from left to right on every machine.
#
# ## Kaneko's phases
#
# Maps whose values stay equal are **synchronised**. Kaneko sorted the behaviours by the groups
# that form:
#
# | Phase | Groups |
# | --- | --- |
# | turbulent | none: each map goes its own way |
# | partially ordered | sometimes many, sometimes few |
# | ordered | a few, for good |
# | coherent | one: all maps are equal |
#
# Itinerancy belongs to the partially ordered phase, where groups form and dissolve. To see the
# groups, we plot the difference between two maps. It is zero while they are synchronised.

# %%
orbits = {e: cilib.gcm(a, e, n_maps, seed=seed) for e in epsilons}
differences = {e: orbit[:, 0] - orbit[:, -1] for e, orbit in orbits.items()}

# %% tags=["hide-input"]
fig, axes = plt.subplots(
    len(orbits), sharex=True, sharey=True, squeeze=False, figsize=(7.5, 0.6 + 1.25 * len(orbits))
)
for ax, (e, difference) in zip(axes.flat, differences.items(), strict=True):
    plots.series(difference[:3000], 20_000, f"x(1) − x({n_maps})", ax)
    ax.set_title(f"ε = {e:g}", loc="left")
    ax.label_outer()
figure(
    fig,
    "Synchrony",
    f"The difference between the first and the last of {n_maps} maps at a = {a:g}.",
    "The difference between two maps over time, one panel for each coupling.",
)
closeness = {}
for e, orbit in orbits.items():
    close = np.diff(np.sort(orbit), axis=1) < 1e-3
    closeness[f"{e:g}"] = close.any(axis=1).mean(), close.all(axis=1).mean()
table(
    pd.DataFrame(closeness, index=["some two maps", "all maps"]).T.rename_axis("ε"),
    "Time in step",
    "The share of steps at which maps are within 0.001 of each other.",
    ".3f",
)
if (a, n_maps, epsilons) == (2, 3, [0.1, 0.2574, 0.27, 0.6]):
    say(
        "From top to bottom these are the four phases in the order of Kaneko's list above. The "
        "second panel is the one to study: the two maps stay close for hundreds of steps, part "
        "in a burst, and later meet again."
    )

# %% [markdown]
# Kaneko's view needs coordinates that can be compared with each other. The paper's method does
# not: it treats the trajectory as a cloud of points, and so applies to any system. We use his
# view later as [an independent check](cross_checks.py).
