# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Our verdict, and how far it holds
#
# A detector is only as good as its answers on records that do *not* have the thing it detects.
# This chapter builds a verdict from the definition of itinerancy, and measures it: first on the
# records that shaped it, and then on others.

# %% tags=["parameters"]
a: float = 2.0  # nonlinearity of the worked example
epsilon: float = 0.2574  # its coupling
n_maps: int = 3  # its number of maps
seed: int = 3  # chooses its start, the shuffle and the controls drawn
mst: str = "approximate"  # its spanning tree; the controls get the exact one

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import pandas as pd

from cilib import plots
from cilib.verdict import KINDS
from cilib_book import figures, rates, regions, stored, tables
from cilib_book.criteria_figures import show_criterion
from cilib_book.display import figure, remember, say, table
from cilib_book.parameters import convert_parameters

convert_parameters(globals())

# %% [markdown]
# ## Three controls
#
# Shuffling the rows of a trajectory keeps its dense regions and destroys all dynamics. A cycle
# through three blobs has stays, but no surprise. And Rössler's flow is ordinary chaos: one loop
# after another, densely sampled.

# %%
import numpy as np

import cilib

x = cilib.gcm(a, epsilon, n_maps, seed=seed)
records = {
    "their rows shuffled": np.random.default_rng(seed).permutation(x),
    "blobs in a cycle": cilib.control("3-blobs-in-a-cycle", seed),
    "Rössler": cilib.control("roessler-dt-0.01-noise-0", seed),
}
results = {"coupled maps": cilib.analyze(x, mst=mst)}
results |= {name: cilib.analyze(record) for name, record in records.items()}

# %% tags=["hide-input"]
fig, axes = plt.subplots(len(results), sharex=True, figsize=(7.5, 6.2))
for ax, (name, result) in zip(axes, results.items(), strict=True):
    plots.timeline(result.labels[:3000], ax=ax).set(ylabel="")
    ax.set_title(name, loc="left")
    ax.label_outer()
figure(
    fig,
    "Four records",
    "The paper's ruins in the first 3,000 steps of each.",
    "Four timelines: coupled maps, shuffled rows, blobs in a cycle and the Rössler attractor.",
)
found = pd.DataFrame({name: result.summary() for name, result in results.items()}).T
table(
    found[["n_ruins", "paper_procedure", "n_states", "kind"]]
    .set_axis(["ruins", "passes the paper's procedure", "states", "our kind"], axis=1)
    .rename_axis("record"),
    "Four answers",
    "The paper's procedure is its automatic part: stage one and the three tests.",
)

# %% [markdown]
# The paper's tests ask whether the visits look random, and nothing is more random than shuffled
# rows. Long visits prove little, too. Rössler's look as clean as those of the maps, but each is a
# single slow pass along part of a loop. It is long only because the sampling is dense.
#
# ## The criteria
#
# An itinerant trajectory stays in a state, wanders, and settles in another, unpredictably and again
# and again. Each part of that is a criterion on [the states](states.py). Three words are used in
# one sense each:
#
# - A **visit** is an unbroken run of rows in one of the paper's ruins, however brief.
# - A **stay** lasts from the arrival in a state until it is left for another. Returns are part of
#   it, and a brush with a state's edge is none.
# - A **switch** leads from one stay to the next.
#
# ### 1. There are lasting states
#
# There must be at least two.

# %% tags=["hide-input"]
show_criterion("lasting states", seed)

# %% [markdown]
# ### 2. There are enough switches
#
# With too few, the verdict is *inconclusive*, with an estimate of the rows that would do.

# %% tags=["hide-input"]
show_criterion("switches between stays", seed)

# %% [markdown]
# ### 3. The motion keeps to one region
#
# A state need never recur: ten maps seldom repeat a partition. But the trajectory must not be on
# its way somewhere. Take all pairs of stays, $n$ switches apart, and the distance $d$ between their
# states in mean and amplitude. The **progress** is the correlation of $n$ and $d$.

# %% tags=["hide-input"]
show_criterion("progress", seed)

# %% [markdown]
# ### 4. The next switch cannot be predicted
#
# Take two switches with the same past, and let $q$ be the chance that they lead to the same state.
# The **entropy of the order**, $-\log_2 q$, is 1 bit for a fair choice between two, and 0 for a
# cycle. As the past we try the last state, the last two, and a fixed period. The lowest counts.

# %% tags=["hide-input"]
show_criterion("entropy of the order", seed)

# %% [markdown]
# If two states have nearly all the stays, the order is forced, and we ask about the times instead.
# Their **spread** is a robust standard deviation of the logarithm of a stay's length, measured
# against earlier stays in the same state. It is 0 for a clock.

# %% tags=["hide-input"]
show_criterion("spread of the times", seed)

# %% [markdown]
# Both come with one-sided 95% bounds. They fail only if the upper bound is under the threshold,
# and are met only if the lower one reaches half of it.
#
# ### 5. A switch wanders
#
# We pace out the way from one stay to the next, in strides long enough to ignore noise. The
# **path** is its median length in **diameters**: twice the root mean square distance of all rows
# from their mean. A hop gives about 1. The path is measured on the rows themselves, so a window or
# an embedding cannot turn a hop into a passage.

# %% tags=["hide-input"]
show_criterion("path in a switch", seed)

# %% [markdown]
# If most switches hop but over a tenth wander, this is undecided. The motion is then near the
# border of itinerancy, or a state has been split in two.
#
# ### 6. A no needs evidence
#
# If criterion 4 or 5 fails, the fault may lie with the states. So we take the variance of the
# windows that persists into later windows, and ask what **share** of it the states leave
# **unexplained**. If that is large, the verdict is *inconclusive*. So it is if a record without
# states is very short, or has more slow variation than linear noise would.

# %% tags=["hide-input"]
show_criterion("unexplained share", seed)
example = results["coupled maps"]
table(
    tables.criteria(example),
    "The criteria",
    f"For N = {n_maps}, a = {a:g}, ε = {epsilon:g} and seed {seed} the verdict is: "
    f"{example.verdict}. The sixth is listed only when it casts doubt.",
)

# %% [markdown]
# ## The kinds
#
# The first criterion that fails names what was found, as `result.kind`.

# %% tags=["hide-input"]
verdicts = {"itinerancy": "itinerant", "unresolved": "inconclusive"}
kinds = [
    (kind, text.format(count="several"), verdicts.get(kind, "not itinerant"))
    for kind, text in KINDS.items()
]
table(pd.DataFrame(kinds, columns=["kind", "the record", "verdict"]), "The kinds", "")

scan = stored.GRID.load()
fig, (top, bottom) = plt.subplots(2, sharex=True, figsize=(7.5, 6.8))
colors = figures.categories(figures.TEST_COLORS)
figures.parameter_plane(top, scan, "tests_passed", "tests passed", True, "0123", **colors)
figures.kind_plane(bottom, scan)
top.set(xlabel="", title="The paper's procedure (Figure 13)")
bottom.set_title("Our kinds")
figure(
    fig,
    "Two phase diagrams",
    "The paper's grid for three maps, judged both ways.",
    "The parameter plane coloured by tests passed, above the same plane coloured by kind.",
)
ours, theirs = scan["verdict"] == "itinerant", scan["paper_procedure"]
band = regions.by_region(scan)["(b)"]
say(
    f"Our verdict accepts {ours.sum()} cells, the paper's procedure {theirs.sum()}, "
    f"and both {(ours & theirs).sum()}. The paper's conclusion stands: "
    f"{(band['verdict'] == 'itinerant').mean():.0%} of the cells of region (b) that pass stage one "
    f"are itinerant. In {(ours & (scan['window'] > 1)).sum()} of our itinerant cells the states "
    "come from windows, and not from the paper's ruins. We have no independent check of those. "
    f"Another {(scan['kind'] == 'unresolved').sum()} cells are unresolved."
)

# %% [markdown]
# ## Calibration
#
# A **family** is a recipe for records whose nature is known, one for each seed. `cilib.control`
# makes them, and `cilib/systems/` has the recipes. We report three groups apart.
#
# - **Basic** families are coupled maps, Gaussian blobs joined by random bursts, ordinary chaos and
#   plain noise. The [replication report](#fair-counts) tries the paper's procedure on these.
#   Their five maps are those of its Figure 2, which [rounding fuses](08_other_systems.py).
# - **Further** ones are published systems, five maps with noise, harder noise, and the same
#   motions through other instruments. We changed rules until these two groups came out well.
# - **Held-out** families were written after the design, and no rule was changed for their sake. A
#   family that does expose a fault moves to the second group, and another is drawn. That happened
#   to two: the bands of one map, and the two resonances.

# %% tags=["hide-input"]
groups = rates.load()
table(
    rates.overview(groups),
    "Rates of the verdict",
    "With 95% intervals for other seeds of the same families. They say nothing of other families.",
)
held_out = rates.counts(groups["held out"])
remember(**{f"held_{name}": count for name, count in held_out.items()})
table(
    rates.by_family(groups["held out"]),
    "Held-out families",
    "Counts of records, and the commonest kind.",
)
design = rates.by_family(pd.concat([groups["basic"], groups["further"]]))
table(
    design[design["right"] < design["records"]],
    "Design families with misses",
    f"The other {(design['right'] == design['records']).sum()} had none. The file lists all.",
    csv=design,
)

# %% [markdown]
# ## Chaos or noise
#
# Blobs joined by random bursts meet every criterion. Whether the wandering follows a rule is a
# separate question, which `result.determinism` answers without changing the verdict.
#
# We fit a linear forecast to the first half of the transition state, or of all rows if that is
# small. In the second half we try to improve on it, from the most similar rows of the first.
# Determinism is *shown* if that cuts the error by a fifth, and beats each of 99 **surrogates**
# {cite:p}`theiler1992` in which those rows are paired with the wrong futures.

# %% tags=["hide-input"]
table(
    rates.determinism(pd.concat(groups.values())),
    "Determinism shown",
    "Counts of records in the calibration.",
)

# %% [markdown]
# So “not shown” is no proof of noise. The test misses chaos that has many dimensions, or is
# sampled coarsely.
#
# ## Limits
#
# - **It judges the states that are found**, and shares [their limits](states.py).
# - **The held-out families are still our own.** Most have planted states, which are clearer than
#   those of a real recording.
# - **It knows simple regularities.** It finds cycles and clocks, but an intricate schedule can look
#   unpredictable.
# - **Ringing can pass for wandering.** A hop that overshoots several times has a long path. So has
#   one after which oscillators need a few turns to fall into step.
# - **The thresholds are conventions.** Itinerancy fades gradually, so near a threshold report the
#   values too.
