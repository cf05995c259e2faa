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

import cilib
from cilib_book.display import figure, say
from cilib_book.figures import draw_curves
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
# groups, we measure the distance between each two maps. It is small while they move together, and
# zero if they are synchronised exactly.

# %%
distances = {e: cilib.pair_distances(cilib.gcm(a, e, n_maps, seed=seed)) for e in epsilons}

# %% tags=["hide-input"]
fig, axes = plt.subplots(
    len(distances),
    sharex=True,
    sharey=True,
    squeeze=False,
    figsize=(7.5, 1 + 1.25 * len(distances)),
)
for ax, (e, pairs) in zip(axes.flat, distances.items(), strict=True):
    draw_curves(pairs.iloc[:4000].rolling(20, center=True).mean(), 20_000, "distance", "maps ", ax)
    ax.set_title(f"ε = {e:g}", loc="left")
    ax.label_outer()
fig.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=3)
figure(
    fig,
    "Which maps move together",
    f"Distances in up to three pairs of {n_maps} maps at a = {a:g}, averaged over 20 steps.",
    "The distances between pairs of maps over time, one panel for each coupling.",
)
if (a, n_maps, seed, epsilons) == (2, 3, 3, [0.1, 0.2574, 0.27, 0.6]):
    say(
        "From the top: no pair lasts; one pair is close for hundreds of steps, until another takes "
        "its place; one pair stays close for good; all three maps are equal. The second panel is "
        "itinerancy. Its pairs are close but not equal, so they are groups only in a loose sense."
    )

# %% [markdown]
# Kaneko's view needs coordinates that can be compared with each other. The paper's method does
# not: it treats the trajectory as a cloud of points, and so applies to any system. We use his
# view later as [an independent check](cross_checks.py).
