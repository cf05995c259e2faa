# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # States that are ways of moving
#
# The paper finds ruins as dense *places*, which suits a few coupled maps. In a flow, a network or
# a recording, a state is more often a *way of moving*: a rhythm, a loop, a pattern of synchrony.
# This chapter shows why single rows cannot reveal such states, and how `cilib.analyze` finds them.

# %% tags=["parameters"]
window: int = 40  # rows in a window of the worked example
stay: int = 400  # rows after which its state is drawn anew
seed: int = 0  # chooses its states and its noise

# %% tags=["hide-input"]
import matplotlib.pyplot as plt

from cilib import plots
from cilib_book import tables
from cilib_book.display import figure, say, table
from cilib_book.parameters import convert_parameters

convert_parameters(globals())

# %% [markdown]
# ## Rows overlap, and windows do not
#
# Take two noisy channels with three states. They move together, or against each other, or are
# quieter and independent. All three states are centred on the same point.

# %%
import numpy as np
import pandas as pd

import cilib

rng = np.random.default_rng(seed)
truth = np.repeat(rng.integers(3, size=50), stay)
weights = np.array([[1, 1], [1, -1], [0, 0]])[truth]
x = weights * rng.normal(size=(len(truth), 1))
x += rng.normal(0, 0.5, x.shape)

# %% [markdown]
# A row near the middle could belong to any state. But $w$ rows in succession show how the two
# channels vary. So we describe each **window** of $w$ rows by its mean $m$ and its covariance $C$,
#
# $$
# m = \frac1w \sum_t x_t, \qquad C = \frac1w \sum_t (x_t - m)(x_t - m)^\top,
# $$
#
# much as a local entropy describes it by its histogram. Here a correlation and an amplitude are
# enough. We cluster them as [chapter 5](05_clustering.py) clustered rows.


# %%
def describe(x: np.ndarray) -> np.ndarray:
    first, second = pd.Series(x[:, 0]), pd.Series(x[:, 1])
    rolling = first.rolling(window, min_periods=2, center=True)
    return np.column_stack([rolling.corr(second), np.log(rolling.std())])


windows = describe(x)
of_rows = cilib.cluster(x)
of_windows = cilib.cluster(windows)

# %% tags=["hide-input"]
fig, (left, right) = plt.subplots(1, 2, figsize=(7.5, 3.3))
order = np.random.default_rng(0).permutation(len(x))[:6000]
colors = [plots.state_color(state) for state in truth[order]]
left.scatter(*x[order].T, 3, colors, lw=0)
left.set(xlabel="first channel", ylabel="second channel", title="Rows")
right.scatter(*windows[order].T, 3, colors, lw=0)
right.set(xlabel="correlation", ylabel="log of the amplitude", title=f"Windows of {window} rows")
figure(
    fig,
    "Rows and windows",
    "The same record twice, coloured by its true state. The threads between the clumps are the "
    "windows that straddle a switch.",
    "Left: three overlapping clouds of rows. Right: three separate clumps of windows.",
)

# %% [markdown]
# To score found states, give each unlabelled row the state nearest in time, and take the
# **adjusted Rand index** against the true ones. It is 1 if they agree, and 0 by chance.

# %%
result = cilib.analyze(x)
found = {"rows": of_rows, "windows": of_windows, "analyze": result.states}
scores = {name: cilib.state_score(f, truth) for name, f in found.items()}

# %% tags=["hide-input"]
say(
    f"Clustering the rows scores {abs(scores['rows']):.2f}, and the windows "
    f"{scores['windows']:.2f}. `analyze`, which is told neither the width nor what to look at, "
    f"scores {scores['analyze']:.2f}. {' '.join(result.state_notes)}"
)

# %% [markdown]
# ## Anything slow makes clumps
#
# Neighbouring windows share their rows, so slow noise leaves a trail with knots in it. The simple
# recipe takes those for states.

# %%
slow = cilib.control("autocorrelated-noise-0.999", seed)[:, :2]
means = pd.DataFrame(slow).rolling(10 * window).mean().dropna()
invented = cilib.cluster(means, min_samples=30).max() + 1
cautious = cilib.analyze(slow)

# %% tags=["hide-input"]
say(
    f"In noise without any states, the means of windows form {invented} clusters. `analyze` finds "
    f"{cautious.n_states} states. {' '.join(cautious.state_notes)}"
)

# %% [markdown]
# ## What `analyze` does
#
# Most of the method is there to keep it from inventing states.
#
# 1. **Prepare.** Each channel is standardised, and at most 12 principal components are kept. A row
#    is joined with its neighbours at a delay that suits the fast motion, so that one channel is
#    enough and a rhythm shows in the covariance.
# 2. **Try the ruins.** If the trajectory moves about in the paper's ruins, and they leave little
#    slow variation unexplained, they are the states. `result.window` is then 1.
# 3. **Look for anything slow.** If the record is periodic, or a window says little about the next
#    but one, there are no states. That dismisses most cells of a scan at little cost.
# 4. **Drop linear noise.** Gaussian noise of any spectrum turns white once its own linear forecast
#    is subtracted. A channel that does so, and whose values look Gaussian, holds no states.
# 5. **Propose.** At each of several widths, HDBSCAN clusters the windows. None crosses a gap.
# 6. **Refine.** Each cluster gets a Gaussian, and so do the rows in none. The rows are relabelled
#    with the likeliest sequence, when each change has a price. That makes borders sharper than a
#    window. Classes without a gap between them are merged. A wide class that most switches cross
#    is the transition state. In a record with few stays, a stretch that fits its state badly may
#    found another.
# 7. **Test.** A state must stand apart from the others on rows that it was not fitted to. And the
#    motion must cover it again and again, which the arc of a slow orbit fails to do.
# 8. **Choose the width** whose states have the most entropy and recur at a width nearby.
#    `window=` overrides that.
#
# If the states slide along a smooth baseline, the search is repeated without it. If a smooth
# record has no sound states, or needs wide windows, it is repeated with delay vectors that span
# more than a period. Those tell noisy rhythms apart, such as the bands of an EEG. Their states are
# taken only if there are more of them, and they recur and explain most of what changes slowly.
#
# The result also says what tells the states apart, in your own channels.

# %% tags=["hide-input"]
figure(
    plots.overview(result),
    "The states of the example",
    "From cilib.plots.overview. States are numbered as they first occur.",
    "Two noisy channels above a timeline of their states.",
)
table(tables.states(result), "What tells the states apart", "From result.contrasts.")

# %% [markdown]
# ## Limits
#
# - States must differ in their means or covariances. Two that differ only in finer detail are one,
#   such as two spectra that share their loudest peak.
# - A stay must last two windows, which is at least 16 rows, and several turns of the fast motion.
# - Where the ruins last they are trusted, even if one holds two ways of moving, such as a wave
#   that runs both ways round a ring. Give `window=` to look at windows all the same.
# - States that one channel cannot tell apart are merged, and a state that is seen once and briefly
#   may be missed.
# - The states do not depend on the record's unit or origin, or on the order of its columns. The
#   unit of a single channel matters to the ruins, and so to step 2, but to nothing else.
#
# The [next chapter](four_systems.py) tries the method on published systems, and the
# [benchmarks](#finding-states) compare it with other libraries.
