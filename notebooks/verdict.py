# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # A verdict that can be trusted
#
# A detector is only as good as its answers on records that do *not* have the thing it detects.
# This chapter tries the paper's procedure on such controls, builds a verdict from the
# definition of itinerancy, and measures both.
#
# By *the paper's procedure* we mean its automatic part: stage one and the three tests. The paper
# also looks at the entropies beforehand and at the shape of the ruins afterwards. A careful reader
# of those would discard some of the false alarms below.

# %% tags=["parameters"]
a: float = 2.0  # nonlinearity of the worked example
epsilon: float = 0.2574  # its coupling
n_maps: int = 3  # its number of maps
seed: int = 3  # chooses its starting point, the shuffle and the controls that are drawn
mst: str = "approximate"  # its spanning tree; the controls get the exact one

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import cilib
from cilib import plots
from cilib.systems.controls import ITINERANT, NOT_ITINERANT
from cilib_book import figures, regions, stored, tables
from cilib_book.display import figure, say, table
from cilib_book.parameters import convert_parameters

convert_parameters(globals())

# %% [markdown]
# ## Three controls
#
# Shuffling the rows of a trajectory keeps its dense regions and destroys all dynamics. A cycle
# through three blobs has stays, but no surprise. And the Rössler attractor is ordinary chaos,
# with nothing to linger in.

# %%
x = cilib.gcm(a, epsilon, n_maps, seed=seed)
records = {
    "their rows shuffled": np.random.default_rng(seed).permutation(x),
    "blobs in a cycle": cilib.control("3 blobs in a cycle", seed),
    "Rössler": cilib.control("Rössler, Δt=0.01, noise 0%", seed),
}
results = {"coupled maps": cilib.analyze(x, mst=mst)}
results |= {name: cilib.analyze(record) for name, record in records.items()}

# %% tags=["hide-input"]
fig, axes = plt.subplots(len(results), sharex=True, figsize=(7.5, 6.2))
for ax, (name, result) in zip(axes, results.items(), strict=True):
    plots.timeline(result.labels[:3000], ax=ax).set_title(name, loc="left")
    ax.label_outer()
figure(
    fig,
    "Four records",
    "The states that clustering finds in the first 3,000 steps of each.",
    "Four timelines: coupled maps, shuffled rows, blobs in a cycle and the Rössler attractor.",
)
found = pd.DataFrame({name: result.summary() for name, result in results.items()}).T
table(
    found[["n_ruins", "paper_procedure", "verdict", "decided_by"]]
    .set_axis(["ruins", "passes the paper's procedure", "our verdict", "decided by"], axis=1)
    .rename_axis("record"),
    "Four answers",
    "One record of each kind; the calibration below has many.",
)

# %% [markdown]
# The paper's tests ask whether the visits look random. They do not ask whether the trajectory
# *stays*, and nothing is more random than shuffled rows.
#
# ## The criteria
#
# An itinerant trajectory stays in a ruin, leaves through a transition state, and goes on
# unpredictably, again and again. Each part of that becomes a criterion. Lengths are measured in
# **diameters**: twice the root mean square distance of a set's points from their mean. So no
# criterion depends on the origin, the overall unit or the order of the coordinates. The table
# after the list gives the thresholds.
#
# **Ruins.** There must be at least two.
#
# **Path in a visit.** The **path** is the sum of the distances from each point to the next, in
# diameters of the ruin. Passing through takes one or two, however densely the motion is sampled.
# Staying takes many. We use the median over *time*, so that long visits count for more. It must
# reach the threshold over all visits, and in two ruins separately.
#
# **Drift in a visit.** Measurement noise lengthens any path, so a noisy passage could pass for a
# stay. We therefore cut each visit into quarters and average each, which removes noise. The drift
# is the share of the scatter about the cluster means that remains. It is near 0 if every quarter
# covers the ruin, and near 1 if the visit creeps across it. It is summarised like the path.
#
# **Switches between stays.** A visit counts as a **stay** if its path is at least three diameters
# and it comes within half a diameter of the mean of a cluster. Successive stays in one ruin are
# merged, for a return is not a switch. With too few switches the verdict is *inconclusive*, with
# an estimate of the rows that would give twice the number needed.
#
# **Revisits.** Most switches must lead to a ruin that has been stayed in before.
#
# **Path in a switch.** A transition state is a wandering, not a hop. We pace out the way from one
# stay to the next in strides of at least a third of the whole record's diameter, and take the
# median. A straight hop gives about one diameter. The report then says that the record shows
# *metastable switching*: jumps between long-lived states, with nothing in between.
#
# **Share on one line.** This is the paper's $\mathcal{D}$ from
# [chapter 7](07_parameter_scan.py). If that says that each ruin is a line, we compute the share
# again for all ruins together, so only ruins on one and the same line fail.
#
# **Entropy of the order.** With three or more ruins, take two switches that have the same past,
# and let $q$ be the chance that they go to the same ruin. The entropy $-\log_2 q$ is 1 bit for a
# fair choice between two ruins, and 0 for a cycle. As the past we try the last ruin and the last
# two, and we also try whether the sequence just repeats. The lowest entropy counts.
#
# **Spread of the times.** If two ruins have at least 85% of the stays, the order is nearly forced,
# and this criterion replaces the last. We compare the length of each stay with that of an earlier
# stay in the same ruin, and take a robust standard deviation on a logarithmic scale. It is about
# 1.2 for memoryless switching and 0 for a clock, and must reach 0.15.
#
# The last two come with one-sided 95% confidence bounds. They are met if the value reaches the
# threshold and the lower bound half of it, and failed if the upper bound is under the threshold.
# Both are tried with three cuts for the path of a stay (0, 3 and 9 diameters), and the most
# predictable reading counts.

# %% tags=["hide-input"]
example = results["coupled maps"]
table(
    tables.criteria(example),
    "The criteria",
    f"For N = {n_maps}, a = {a:g}, ε = {epsilon:g} and seed {seed} the verdict is: "
    f"{example.verdict}. One failed criterion means “not itinerant”; otherwise one undecided "
    "criterion means “inconclusive”.",
)

# %% [markdown]
# ## Calibration
#
# The thresholds were chosen on other seeds and fixed before those below were run. The families
# were known while we designed the criteria, so this measures how reliable the verdict is on
# them, and not how it does on every system.
#
# The blobs are Gaussian clouds, joined by bursts of points scattered over a box; "by clockwork",
# the stays are of nearly equal length. The flows of Rössler and Lorenz-96 are ordinary chaos,
# sampled every $\Delta t$, with noise given as a share of each coordinate's standard deviation. The
# number after "autocorrelated noise" is its correlation from one step to the next. The drift and
# the jump are white noise whose mean moves steadily, or once.

# %%
calibration = stored.CALIBRATION.load()

# %% tags=["hide-input"]
families = calibration.groupby("family", sort=False)
rates = pd.DataFrame(
    {
        "pass the paper's procedure": families["paper_procedure"].sum(),
        "itinerant": families["verdict"].agg(lambda v: (v == "itinerant").sum()),
        "inconclusive": families["verdict"].agg(lambda v: (v == "inconclusive").sum()),
        "mostly decided by": families["decided_by"].agg(lambda v: v.fillna("–").mode()[0]),
    }
)
seeds = calibration["seed"].unique()
of = f"Counts out of {len(seeds)} records of 20,000 rows (seeds {seeds.min()} to {seeds.max()})."
yes, no = rates.loc[list(ITINERANT)], rates.loc[list(NOT_ITINERANT)]
table(yes.iloc[:, :3], "Itinerant families", of)
table(no, "Other families", of)
theirs = "pass the paper's procedure"
alarms = calibration.query("family in @no.index and paper_procedure and min_pc1 <= 0.95")
say(
    f"Of {len(yes) * len(seeds)} itinerant records, our verdict accepts {yes['itinerant'].sum()} "
    f"and the paper's procedure {yes[theirs].sum()}. Of {len(no) * len(seeds):,} others, our "
    f"verdict accepts {no['itinerant'].sum()} and the paper's procedure {no[theirs].sum()}. "
    f"Of those {no[theirs].sum()}, {len(alarms)} also have a ruin that is more than a line by the "
    "paper's guide (D ≤ 0.95)."
)

# %% [markdown]
# ## The parameter plane again

# %% tags=["hide-input"]
scan = stored.GRID.load()
scan["code"] = scan["verdict"].map(list(figures.VERDICT_COLORS).index)
fig, (top, bottom) = plt.subplots(2, sharex=True, figsize=(7.5, 6.8))
colors = figures.categories(figures.TEST_COLORS)
figures.parameter_plane(top, scan, "tests_passed", "tests passed", True, "0123", **colors)
colors = figures.categories(list(figures.VERDICT_COLORS.values()))
figures.parameter_plane(bottom, scan, "code", "", True, list(figures.VERDICT_COLORS), **colors)
top.set(xlabel="", title="The paper's procedure (Figure 13)")
bottom.set_title("Our verdict")
figure(
    fig,
    "Two phase diagrams",
    "The paper's grid for three maps, judged both ways.",
    "The parameter plane coloured by tests passed, above the same plane coloured by our verdict.",
)
ours, theirs = scan["verdict"] == "itinerant", scan["paper_procedure"]
band = regions.by_region(scan)["(b)"]
above = (ours & regions.above_band(scan)).sum()
say(
    f"Our verdict accepts {ours.sum()} cells, the paper's procedure {theirs.sum()}, "
    f"and both {(ours & theirs).sum()}. The paper's conclusion stands: "
    f"{(band['verdict'] == 'itinerant').mean():.0%} of the cells of region (b) that pass stage one "
    f"are itinerant. Of the {(scan['min_pc1'] > 0.999).sum():,} cells whose ruins are lines, we "
    f"accept {(ours & (scan['min_pc1'] > 0.999)).sum()}. Of our itinerant cells, {above} "
    "lie above region (b), most in a thin strip along the upper edge of the empty belt. The paper "
    "does not discuss that strip."
)

# %% [markdown]
# ## Limits
#
# - **It judges the ruins that clustering finds.** "Not itinerant" for want of ruins can also mean
#   a short record, a poor $M$ or poor coordinates.
# - **It cannot tell chaos from noise.** Blobs joined by random bursts are accepted by design.
#   Whether the wandering is deterministic is a separate question.
# - **It knows simple regularities.** It finds cycles and clocks, but an intricate deterministic
#   schedule can look unpredictable.
# - **A stay must mix.** If the motion inside a ruin is as slow as the stay is long, the drift
#   criterion rejects it.
# - **The thresholds are conventions.** Itinerancy fades gradually, so near a threshold report the
#   values too.
