# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Uncertainty and independent checks
#
# A mean residence time is an estimate, and a ruin is the output of an algorithm. This chapter
# asks how sure the numbers are, and whether the ruins also show in quantities that know nothing
# of clustering.

# %% tags=["parameters"]
a: float = 2.0  # nonlinearity of each map
epsilon: float = 0.2574  # coupling strength, from 0 to 1
n_maps: int = 3  # number of maps
seed: int = 3  # chooses the starting point
mst: str = "approximate"  # spanning tree: the paper's, or "exact"
radius: int = 10  # radius of the windows of the Lyapunov exponents
noise: float = 0.0  # added in each step; see chapter 2

# %% tags=["hide-input"]
import matplotlib.pyplot as plt

from cilib import plots
from cilib.report import state_name
from cilib_book import tables
from cilib_book.display import figure, say, table
from cilib_book.figures import draw_curves
from cilib_book.parameters import convert_parameters

convert_parameters(globals())
paper_system = (a, epsilon, n_maps, seed, noise) == (2, 0.2574, 3, 3, 0)

# %% [markdown]
# ## How sure are the statistics?
#
# The **bootstrap** draws the visits again at random, with replacement, and watches how a statistic
# varies. These functions take any sequence of labels.

# %%
import numpy as np
import pandas as pd

import cilib

x = cilib.gcm(a, epsilon, n_maps, seed=seed, noise=noise)
result = cilib.analyze(x, mst=mst)

times = cilib.residence_intervals(result.labels)
next_ruin = cilib.switch_intervals(result.labels)

# %% tags=["hide-input"]
table(
    times.rename(index=state_name, columns={"n_visits": "visits"}),
    "Mean residence times",
    "In steps, with 95% bootstrap intervals.",
)
if len(next_ruin):
    table(
        next_ruin,
        "The next ruin",
        "The chance that each ruin is visited next, with 95% intervals.",
        ".2f",
    )

# %% [markdown]
# A **survival curve** gives the share of visits that last at least a given time. On logarithmic
# axes a power law is a straight line, and visits that end at a constant rate bend down sharply.

# %% tags=["hide-input"]
fig, (left, right) = plt.subplots(1, 2, figsize=(7.5, 3.6))
plots.survival_curves(result.labels, left)
plots.switch_diagram(result.labels, right)
figure(
    fig,
    "Visits and changes of ruin",
    f"Left: survival curves. Right: the changes of ruin, {result.n_switches} in all.",
    "Survival curves on logarithmic axes, and a diagram of arrows between the ruins.",
)
if paper_system:
    lengths = result.visits.query("state >= 0")["length"]
    say(
        f"Visits to ruins last from {lengths.min()} to {lengths.max():,} steps. That is why the "
        "intervals are wide, and why the means of the three ruins, which are equal by symmetry, "
        "can differ so much in one record."
    )

# %% [markdown]
# ## Does the verdict depend on M?
#
# The minimum cluster size $M$ is the one setting of the clustering. A finding should hold over a
# range of it.

# %% tags=["hide-input"]
table(
    tables.sizes(cilib.analyze(x)),
    "Other cluster sizes",
    "From cilib.verdict_by_size, with the exact tree.",
    ".2f",
)

# %% [markdown]
# ## Which maps move together
#
# In Kaneko's view a state is a grouping of the maps. So we find the closest pair of maps at each
# step, and compare it with the ruin.

# %%
distances = cilib.pair_distances(x)
agreement = pd.crosstab(result.labels, distances.idxmin(axis=1))

# %% tags=["hide-input"]
table(
    agreement.rename(index=state_name).rename_axis(index="state", columns=None),
    "The closest pair",
    "The steps with each label, by the two maps that are closest.",
)
if result.n_ruins:
    inside = agreement.loc[0:]
    say(
        f"Of {inside.to_numpy().sum():,} steps in ruins, "
        f"{inside.to_numpy().sum() - inside.max(axis=1).sum():,} have another closest pair than "
        "most steps of their ruin."
    )
if paper_system:
    say("So in each ruin one particular pair is the closest, though it is not synchronised.")

# %% [markdown]
# ## Finite-time Lyapunov exponents
#
# A **Lyapunov exponent** is the mean logarithm of the factor by which a small error grows in one
# step. There is one for each dimension, and a positive one means chaos. Averaged over a short
# window, they tell how unstable the motion is just now.
#
# First a check of the code. A single map at $a = 2$ has the exponent $\ln 2$.

# %%
single = cilib.gcm_lyapunov(cilib.gcm(2, 0, n_maps=1), 2, 0).mean()
print(f"computed {single:.4f}, exact {np.log(2):.4f}")

exponents = cilib.gcm_lyapunov(x, a, epsilon, radius)

# %% tags=["hide-input"]
window, start = slice(13_700, 15_700), 33_700
fig, (top, middle, bottom) = plt.subplots(3, sharex=True, figsize=(7.5, 6), height_ratios=(3, 3, 2))
draw_curves(
    distances.rolling(2 * radius + 1, center=True).mean()[window], start, "distance", "maps ", top
)
leading = pd.DataFrame(exponents[:, :5]).rename(columns=lambda i: f"exponent {i + 1}")
draw_curves(leading[window], start, "exponent (per step)", "", middle)
for ax in (top, middle):
    ax.set_xlabel("")
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
middle.axhline(0, color="0.6", lw=0.6)
plots.timeline(result.labels[window], start, bottom)
figure(
    fig,
    "Two checks over the labels",
    f"The distances between maps and the leading exponents, both averaged over {2 * radius + 1} "
    "steps, above the labels.",
    "Pair distances and finite-time Lyapunov exponents over time, above a timeline of the labels.",
)
means = leading.groupby(result.labels).mean()
table(
    means.rename(index=state_name).rename_axis("state"),
    "Exponents by state",
    "The mean finite-time exponents, per step.",
    ".3f",
)
if paper_system:
    say(
        f"The largest exponent is about {means.iloc[1:, 0].mean():.2f} in the ruins and "
        f"{means.iloc[0, 0]:.2f} in the transition state. So a ruin is weakly chaotic, not "
        "periodic, and the passages are much less stable."
    )
