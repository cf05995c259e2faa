# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 3. Local Shannon entropy
#
# Inside a ruin a coordinate keeps returning to a few narrow ranges of values. In the transition
# state it lands almost anywhere. Entropy turns that difference into a number.
#
# Cut the range of the whole series into equal bins. Take the window of $2L + 1$ values around step
# $n$, and let $p_k$ be the share of them in bin $k$. The **local Shannon entropy** is
#
# $$
# H(n) = -\sum_k p_k \log_2 p_k .
# $$
#
# It is 0 bits if the window fills one bin, and largest if it fills all evenly. $L$ is the
# **radius** of the window. Within $L$ steps of either end, $H$ is undefined.

# %% tags=["parameters"]
a: float = 2.0  # nonlinearity of each map
epsilon: float = 0.2574  # coupling in the middle panel of Figure 5
n_maps: int = 3  # number of maps in Figures 4 and 5
seed: int = 3  # chooses the starting point
radius: int = 100  # radius L of the window
bins: int = 100  # number of bins
example_n_maps: int = 5  # number of maps in Figures 2 and 3
example_epsilon: float = 0.234  # coupling in Figure 2
contrast_epsilon: float = 0.1  # coupling in Figure 3
epsilon_step: float = 0.0001  # spacing of the couplings in Figure 4
radii: list[int] = [50, 100, 200, 500]  # radii to compare, on a ten times coarser sweep

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import cilib
from cilib import plots
from cilib_book.display import figure, listed, say
from cilib_book.parameters import convert_parameters
from cilib_book.stored import steps

convert_parameters(globals())
paper_system = (a, seed, radius, bins) == (2, 3, 100, 100)

# %% [markdown]
# ## Along one trajectory
#
# We follow the first map from step 10,000 to 15,000, at two couplings.

# %%
series, entropy = {}, {}
for e in (example_epsilon, contrast_epsilon):
    x = cilib.gcm(a, e, example_n_maps, n_steps=5000, n_transient=10_000, seed=seed)
    series[e] = x[:, 0]
    entropy[e] = cilib.local_shannon_entropy(series[e], radius, bins)

# %% tags=["hide-input"]
for number, e in ((2, example_epsilon), (3, contrast_epsilon)):
    fig, (top, bottom) = plt.subplots(2, sharex=True, figsize=(7.5, 3.8))
    plots.series(series[e], 10_000, "x(1)", top).set_xlabel("")
    plots.series(entropy[e], 10_000, "H (bits)", bottom, color="C0", lw=1.2)
    bottom.set_ylim(0, np.log2(bins) + 0.2)
    figure(
        fig,
        f"Figure {number}",
        f"The first map and its local Shannon entropy for N = {example_n_maps}, a = {a:g}, "
        f"ε = {e:g} and L = {radius}. The entropy runs from {np.nanmin(entropy[e]):.2f} to "
        f"{np.nanmax(entropy[e]):.2f} bits.",
        f"A time series at coupling {e:g}, above its local entropy.",
    )
if paper_system and (example_n_maps, example_epsilon, contrast_epsilon) == (5, 0.234, 0.1):
    say(
        "In Figure 2 the entropy is low along the even bands and rises at each burst. It starts "
        "to rise L steps early, as soon as the burst enters the window. That blurs short pauses, "
        "such as the one near step 11,900. In Figure 3 the motion is plain chaos, and the entropy "
        "stays high.\n\nThe paper gives no seed for these two figures. We infer this one, because "
        "it shows the short pause at the step that the paper names."
    )

# %% [markdown]
# ## Across parameters
#
# Steady chaos has a high entropy and a periodic orbit a low one, but neither *changes* much. So
# the sign of itinerancy is the **variance** of $H(n)$ over time. We add up the variances of all
# coordinates, and sweep the coupling.


# %%
def sweep(radius: int, step: float) -> pd.Series:
    grid = {"a": [a], "epsilon": steps(0.1, 0.28, step), "n_maps": [n_maps], "seed": [seed]}
    table = cilib.entropy_sweep(cilib.gcm, grid, radius, bins)
    return table.set_index("epsilon")["shannon_variance"]


variance = sweep(radius, epsilon_step)

# %% tags=["hide-input"]
ax = variance.plot(lw=0.9, xlabel="ε", ylabel="summed variance of H (bits²)")
figure(
    ax.figure,
    "Figure 4",
    f"The variance of the local Shannon entropy, summed over N = {n_maps} maps at a = {a:g}, "
    f"for {len(variance):,} values of ε. It is largest at ε = {variance.idxmax():g}.",
    "The summed variance of local Shannon entropy against the coupling.",
)
if paper_system and (n_maps, epsilon_step) == (3, 0.0001):
    say(
        f"The variance climbs to {variance.max():.2f} and then collapses: at ε = 0.2576 it is "
        f"{variance[0.2576]:.4f}. The paper puts the peak around 0.2574, where we find "
        f"{variance[0.2574]:.2f}, and works with that value from here on."
    )

# %% [markdown]
# A picture of the points shows what the variance responds to. A trajectory that lingers piles up
# points in a few places, and still scatters some widely.

# %% tags=["hide-input"]
couplings = (0.15, epsilon, 0.27)
fig, axes = plt.subplots(1, 3, sharex=True, sharey=True, figsize=(7.5, 2.9))
for ax, letter, e in zip(axes, "abc", couplings, strict=True):
    plots.phase_space(cilib.gcm(a, e, n_maps, seed=seed), ax=ax).set_title(f"({letter}) ε = {e:g}")
    ax.label_outer()
figure(
    fig,
    "Figure 5",
    f"The first two of N = {n_maps} maps at a = {a:g}, for three couplings.",
    "Three scatter plots of the second map against the first.",
)
if (a, epsilon, n_maps, seed) == (2, 0.2574, 3, 3):
    say(
        "Left of the peak, in (a), the points spread over a wide area. At the peak, in (b), dense "
        "patches stand out of a thin haze: these are the ruins. Past it, in (c), the trajectory "
        "has been caught in a cycle of four small spots."
    )

# %% [markdown]
# ## Does the radius matter?
#
# The window should fit inside a typical stay, yet hold enough values to fill a histogram. The
# paper reports, without a figure, that other radii give nearly the same result.

# %%
by_radius = {r: sweep(r, 10 * epsilon_step) for r in radii}

# %% tags=["hide-input"]
fig, ax = plt.subplots()
for (r, curve), dashes in zip(by_radius.items(), ["-", "--", "-.", ":"] * len(radii), strict=False):
    ax.plot(curve, dashes, label=f"L = {r}")
ax.set(xlabel="ε", ylabel="summed variance of H (bits²)")
ax.legend()
figure(
    fig,
    "Other radii",
    f"Figure 4 in steps of {10 * epsilon_step:g}. For L = {listed(by_radius)} the peak is at "
    f"ε = {listed(curve.idxmax() for curve in by_radius.values())}.",
    "The variance of local Shannon entropy against the coupling, one curve for each radius.",
)

# %% [markdown]
# A high variance marks a candidate and no more. One jump from chaos to a periodic orbit gives a
# high variance too. The ruins themselves are found in [chapter 5](05_clustering.py).
