# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 6. Chaotic itinerancy
#
# [Chapter 5](05_clustering.py) gave every step a label: one of the ruins, or noise, which stands
# for the transition state. We now read those labels in the order of time. How long does a
# visit last, where does the next one go, and is there a pattern in either?

# %% tags=["parameters"]
a: float = 2.0  # nonlinearity of each map
epsilon: float = 0.2574  # coupling strength, from 0 to 1
n_maps: int = 3  # number of maps
n_steps: int = 20000  # steps analysed, after 20,000 that are dropped
seed: int = 3  # chooses the starting point
min_cluster_size: int = 0  # M; 0 takes 1.5% of the steps
mst: str = "approximate"  # spanning tree: the paper's, or "exact"
first_step: int = 33700  # where Figure 11 begins
noise: float = 0.0  # added in each step; see chapter 2

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import pandas as pd

from cilib import plots
from cilib_book import comparison
from cilib_book.display import figure, listed, say, table
from cilib_book.figures import series_and_states
from cilib_book.parameters import convert_parameters
from cilib_book.sources import published
from cilib_book.tables import outcomes, summary

convert_parameters(globals())
settings = (a, epsilon, n_maps, n_steps, seed, min_cluster_size, mst)
paper_case = comparison.is_paper_case(*settings) and not noise

# %% [markdown]
# ## Moving between ruins
#
# `cilib.analyze` repeats the steps of chapter 5, and keeps the ruin of each step in `ruins`. We
# count the steps between them as we did between clusters.

# %%
import numpy as np

import cilib

x = cilib.gcm(a, epsilon, n_maps, n_steps, seed=seed, noise=noise)
result = cilib.analyze(x, min_cluster_size or None, mst)
steps = cilib.transition_matrix(result.ruins)

# %% tags=["hide-input"]
shown = comparison.named_states(steps, "from")
remark = ""
if paper_case:
    count = comparison.count_differences(steps, published(3))
    shown = comparison.beside(shown, published(3))
    remark = f" Cells that differ from the paper's: {count}."
table(shown, "Table 3", "Steps from state (row) to state (column)." + remark)
direct = steps.to_numpy()[1:, 1:].sum() - np.trace(steps.to_numpy()[1:, 1:])
if result.n_ruins > 1:
    say(
        f"Steps that lead straight from one ruin to another: {direct}. Steps that leave a ruin "
        f"for the transition state: {steps.loc[0:, -1].sum()}."
    )

first = int(np.clip(first_step - 20_000, 0, max(n_steps - 1000, 0)))
window = slice(first, first + 1000)
figure(
    series_and_states(x[window, 0], result.ruins[window], 20_000 + first),
    "Figure 11",
    f"The first map and the label of each step, from step {20_000 + first:,} on "
    f"(N = {n_maps}, a = {a:g}, ε = {epsilon:g}).",
    "A stretch of the time series, above a timeline of the ruins and the transition state.",
)
if paper_case:
    say(
        "The first map swings less widely in ruin 2 than in the others, since there it is the "
        "one map that has no partner. The deep downward spikes all belong to the transition state."
    )

# %% [markdown]
# ## Residence times
#
# A **visit** is an unbroken run of steps with one label, and its length is the **residence time**.
# The first and the last run count too, and standard deviations are those of the population.

# %%
before = cilib.residence_times(result.ruins)


# %% tags=["hide-input"]
def show_times(times: pd.DataFrame, number: int, caption: str) -> None:
    times = times.rename(columns={"n_visits": "visits"})
    if paper_case:
        count = comparison.count_differences(times, published(number))
        caption += f" Cells that differ from the paper's: {count}."
        times = comparison.beside(times.astype({"median": int}), published(number))
    table(comparison.named_states(times, "state"), f"Table {number}", caption, ".2f")


show_times(before, 4, "The lengths of visits, in steps.")

# %% [markdown]
# If a ruin's median is one step, that is a warning. Along the edge of a cluster, single points
# fall just outside or just inside, and each cuts a long visit in two. The paper mends this: a point
# whose two neighbours in time share a label takes that label. We do so in one pass from left to
# right.

# %%
labels = cilib.correct_isolated(result.ruins)
after = cilib.residence_times(labels)

# %% tags=["hide-input"]
show_times(after, 5, "The lengths of visits once isolated points are corrected.")
if paper_case:
    say(
        f"The medians of ruins 0, 1 and 2 are {listed(after['median'].loc[0:])}, where the paper "
        f"prints {listed(published(5)['median'].loc[0:])}. As all else agrees, two cells seem to "
        "have changed places in print. The means are far above the medians: most visits are "
        "brief, and a few very long ones hold most of the time."
    )

# %% [markdown]
# ## Three tests of randomness
#
# List the visits to ruins in order, leaving out the transition state. That gives a sequence of
# lengths and a sequence of ruins. A move to another ruin is a **change of ruin**, and a move back
# to the same one a **return**. The paper tests both sequences at the 5% level.
#
# - The **Ljung–Box test** {cite:p}`ljung1978` asks whether a length says anything about the next
#   ten. With $m$ visits, and $r_k$ the correlation of lengths $k$ visits apart, it compares
#   $Q = m (m + 2) \sum_{k=1}^{10} r_k^2 / (m - k)$ with a $\chi^2$ distribution. It is passed if
#   $p \ge 0.05$.
# - The **augmented Dickey–Fuller test** {cite:p}`dickey1979` asks whether the lengths drift like
#   a random walk, which statisticians call having a **unit root**. Here the drift is the
#   hypothesis to reject, so it is passed if $p \le 0.05$.
# - A **runs test** looks at the stretches of successive visits to the same ruin. For two ruins it
#   is that of {cite:t}`wald1940`, which counts them. For more it is that of
#   {cite:t}`obrien1985`, which asks whether their lengths vary too much. It is passed if
#   $p \ge 0.05$.
#
# A test that cannot be computed says why, and is not passed. The Dickey–Fuller test cannot be
# computed if the lengths repeat too regularly, as in 1, 9, 1, 9, …; otherwise it equals that of
# statsmodels. Below 50 visits, the Wald–Wolfowitz test moves the number of runs toward its
# expectation by a half, but never past it. statsmodels does go past it, so the two differ when the
# number is within a half of what is expected, and then both pass.

# %%
visits = cilib.find_visits(labels).query("state >= 0")
tests = [
    cilib.ljung_box(visits["length"]),
    cilib.augmented_dickey_fuller(visits["length"]),
    cilib.runs_test(visits["state"]),
]

# %% tags=["hide-input"]
shown = outcomes(pd.DataFrame(tests).set_index("name"))
if paper_case:
    shown.insert(1, "p (paper)", published(6)["p_value"].map("{:.3f}".format))
table(shown, "Table 6", f"The three tests on the {len(visits):,} visits to ruins.")
if result.n_switches:
    follows = cilib.switch_matrix(labels).to_numpy()
    say(
        f"Of {follows.sum():,} moves from one visit to the next, {np.trace(follows):,} "
        f"({np.trace(follows) / follows.sum():.0%}) return to the ruin just left, and "
        f"{result.n_switches:,} are changes of ruin."
    )

# %% [markdown]
# Passing a test means that one kind of pattern was not found, and no more. The O'Brien–Dyck test
# never looks at which ruin follows which, so it can miss both a habit of returning and a fixed
# cycle. [Our verdict](verdict.py) leaves out returns and brief visits, and looks at the order of
# the lasting {term}`stays <stay>`.
#
# ## Inside the transition state
#
# The two tests of lengths apply to the visits to the transition state as well.

# %%
passages = cilib.find_visits(labels).query("state == -1")
passage_tests = [
    cilib.ljung_box(passages["length"]),
    cilib.augmented_dickey_fuller(passages["length"]),
]

# %% tags=["hide-input"]
table(
    outcomes(pd.DataFrame(passage_tests).set_index("name")),
    "Tests of the transition state",
    "The two tests on the lengths of its visits.",
)

# %% [markdown]
# The paper also notes **whiskers**: strands of noise points that stick out of the clusters and
# still keep a ruin's rhythm. To find them, give each noise point its nearest cluster, and see
# whether the next point is nearest to that cluster's successor.

# %%
whiskers = cilib.whiskers(x, result.clusters)

# %% tags=["hide-input"]
if len(whiskers) >= 20:
    following = whiskers.query("follows")
    bands = whiskers.groupby(pd.qcut(whiskers["distance"].rank(method="first"), 10), observed=True)
    fig, (left, right) = plt.subplots(1, 2, figsize=(7.5, 3.6))
    plots.phase_space(x, result.ruins, ax=left).legend([], [])
    left.plot(x[following.index, 0], x[following.index, min(1, n_maps - 1)], "k.", ms=1.6, mew=0)
    right.plot(bands["distance"].median(), bands["follows"].mean(), "ko-")
    right.set(xlabel="distance to the nearest cluster", ylabel="share that follows", ylim=(0, 1.03))
    share = bands["follows"].mean()
    figure(
        fig,
        "Whiskers",
        "Left: Figure 10, with the noise points that follow a cycle in black. Right: their share "
        f"by distance, {share.iloc[0]:.0%} in the nearest tenth and {share.iloc[-1]:.0%} in the "
        "farthest.",
        "The ruins with whisker points in black, and the share of whisker points against distance.",
    )
else:
    say("There are too few steps between clusters and within the transition state to look at.")

# %% [markdown]
# ## The findings in one table
#
# A [scan](07_parameter_scan.py) keeps this summary for each trajectory. The manual
# [explains every entry](../book/results.md).

# %% tags=["hide-input"]
about = f"N = {n_maps}, a = {a:g}, ε = {epsilon:g}, seed {seed}."
table(summary(result), "The findings", about, ".4g")

# %% [markdown]
# ## Summary
#
# - The labels cut a trajectory into visits. Isolated points are corrected first, since each would
#   break a long visit in two.
# - Two tests look for patterns in the lengths of the visits, and one in their order.
# - A pass rules out only those patterns. It does not show that the trajectory lingers.
#
# ## Exercises
#
# **1.** Make a sequence of ruins that goes 0, 1, 2, 0, 1, 2, … but returns to the same ruin four
# times in five. How often does the runs test notice the cycle?

# %% tags=["hide-cell"] mystnb={"code_prompt_show": "Show a solution"}
# Hardly more often than the 5% by which it errs on random orders.
# It sees the lengths of the runs, and those are random.
rng = np.random.default_rng(0)
cycles = np.cumsum(rng.random((200, 220)) > 0.8, axis=1) % 3
noticed = [not cilib.runs_test(cycle).passed for cycle in cycles]
print(f"noticed in {sum(noticed)} of {len(noticed)} sequences")

# %% [markdown]
# **2.** Shuffle the rows of the paper's trajectory, `cilib.gcm()`, which destroys all dynamics.
# Does it still pass the three tests? What gives it away?

# %% tags=["hide-cell"] mystnb={"code_prompt_show": "Show a solution"}
# Nothing is more random than shuffled rows, so they mostly pass.
# But they never linger, and their local entropy hardly varies.
shuffled = np.random.default_rng(0).permutation(cilib.gcm())
found = cilib.analyze(shuffled)
longest = found.visits.query("state >= 0")["length"].max()
variance = cilib.entropy_variance(found.shannon_entropy)
print(f"tests passed: {found.tests['passed'].sum()}")
print(f"longest visit: {longest} steps; variance: {variance:.2f}")
