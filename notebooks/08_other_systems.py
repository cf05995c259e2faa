# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 8. Other systems
#
# The paper closes with two remarks that it leaves untested. Its method should, in principle, work
# in any dimension; and others have seen itinerancy in a system of only two. This chapter follows
# up both, with the exact tree, and reports the paper's procedure beside [our verdict](verdict.py).

# %% tags=["parameters"]
a: float = 2.0  # nonlinearity of the logistic maps
epsilon_5: float = 0.234  # coupling of five maps
epsilon_10: float = 0.21  # coupling of ten maps
epsilons_100: list[float] = [0.18, 0.2, 0.21, 0.22]  # couplings of a hundred maps
n_seeds: int = 24  # seeds from 0 up; the costly cases use a quarter or a twelfth of them
seed: int = 3  # of the trajectories that are drawn
gaussian_steps: int = 100000  # length of the longer record of the Gaussian maps

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import cilib
from cilib import plots
from cilib_book.display import figure, say, table
from cilib_book.figures import series_and_states
from cilib_book.parameters import convert_parameters

convert_parameters(globals())


def tally(scans: dict[str, pd.DataFrame], label: str) -> pd.DataFrame:
    rows = {
        name: {
            "records": len(cells),
            "several ruins": (cells["n_ruins"] >= 2).sum(),
            "median noise": cells["noise_fraction"].median(),
            "pass the paper's procedure": cells["paper_procedure"].sum(),
            "itinerant": (cells["verdict"] == "itinerant").sum(),
            "inconclusive": (cells["verdict"] == "inconclusive").sum(),
        }
        for name, cells in scans.items()
    }
    counts = pd.DataFrame.from_dict(rows, orient="index").rename_axis("case")
    caption = "Counts of records by finding, and the median share of noise in them."
    table(counts, label, caption, ".2f")
    return counts


# %% [markdown]
# ## Five maps
#
# This is the system of Figure 2, which the paper shows as an example of itinerancy but does not
# put through its tests.

# %%
grid = {"a": [a], "epsilon": [epsilon_5], "n_maps": [5], "seed": range(n_seeds)}
five = cilib.scan(cilib.gcm, grid)

# %% tags=["hide-input"]
tally({f"N = 5, ε = {epsilon_5:g}": five}, "Five maps")
two = five.query("n_ruins == 2 and stage_one")
if len(two):
    say(
        f"Records that pass stage one with exactly two ruins: {len(two)}. Two ruins call for the "
        f"Wald–Wolfowitz test, which {(two['p_runs'] >= 0.05).sum()} of them pass. That test "
        "counts every return to the same ruin as a sign of order, so the more often a trajectory "
        "falls back, the more surely it fails."
    )

# %% [markdown]
# ## Ten maps: ruins with many copies
#
# The maps are identical, so renumbering them turns any ruin into another. Three maps have only
# three ways to form a pair and a single. Ten maps can split into two fives in 126 ways, and each
# copy may get too few points to make a cluster.
#
# The remedy is to use coordinates that ignore the numbering. The simplest is to sort each row.


# %%
def sorted_maps(a: float, epsilon: float, n_maps: int, seed: int) -> np.ndarray:
    return np.sort(cilib.gcm(a, epsilon, n_maps, seed=seed), axis=1)


grid = {"a": [a], "epsilon": [epsilon_10], "n_maps": [10], "seed": range(n_seeds)}
ten = {"as they are": cilib.scan(cilib.gcm, grid), "sorted": cilib.scan(sorted_maps, grid)}

# %% tags=["hide-input"]
counts = tally({f"N = 10, {name}": cells for name, cells in ten.items()}, "Ten maps")
x = sorted_maps(a, epsilon_10, 10, seed)
result = cilib.analyze(x)
figure(
    series_and_states(x[:3000, 4], result.labels[:3000], 20_000, "fifth lowest map"),
    "Ten sorted maps",
    f"One sorted coordinate and the states (a = {a:g}, ε = {epsilon_10:g}, seed {seed}). "
    f"The verdict is: {result.verdict}.",
    "A sorted coordinate of ten maps over time, above a timeline of its states.",
)
plain, ordered = counts["several ruins"]
before, after = counts["pass the paper's procedure"]
say(
    f"Two or more ruins are found in {plain} of {n_seeds} plain records, and in {ordered} sorted "
    "ones. Sorting changes the question, though. All copies of a ruin become one, so a move from "
    f"one copy to another now counts as a return. The paper's procedure accepts {before} plain "
    f"records and {after} sorted ones."
)

# %% [markdown]
# ## A hundred maps
#
# In many dimensions we cluster a few **principal components**, the directions of largest
# variance. As the paper suggests, we compute the entropy of one coordinate only.

# %%
seeds = range(max(n_seeds // 12, 1))
grid = {"a": [a], "epsilon": epsilons_100, "n_maps": [100], "seed": seeds}
hundred = {
    name: cilib.scan(system, grid, n_components=5, entropy_columns=[0])
    for name, system in {"as they are": cilib.gcm, "sorted": sorted_maps}.items()
}

# %% tags=["hide-input"]
counts = tally({f"N = 100, {name}": cells for name, cells in hundred.items()}, "A hundred maps")
if not counts["itinerant"].any():
    say(
        "Here the method finds no itinerancy, with or without sorting. That does not show that "
        "there is none. Density clustering needs a trajectory that comes back to the same place, "
        "and a hundred maps have so many ways to form groups that a record this long may never "
        "repeat one. The method runs in any dimension, but it may not see in all of them."
    )

# %% [markdown]
# ## Two Gaussian maps
#
# The two-dimensional system that the paper names is a pair of coupled Gaussian maps,
#
# $$
# x_1' = e^{-\alpha x_1^2} + \beta + \varepsilon\,(x_2 - x_1),
# $$
#
# and the same with 1 and 2 exchanged; the prime marks the next step. The paper refers to earlier
# work and gives no values. We take $\alpha = 12$, $\beta = -0.504$ and $\varepsilon = -0.0855$, a
# negative coupling that pushes the maps apart, and compare two lengths of record.

# %%
seeds = range(max(n_seeds // 4, 1))
gaussian = cilib.scan(cilib.gaussian_maps, {"n_steps": [20_000, gaussian_steps], "seed": seeds})

# %% tags=["hide-input"]
counts = tally({f"{n:,} steps": cells for n, cells in gaussian.groupby("n_steps")}, "Gaussian maps")
result = cilib.analyze(cilib.gaussian_maps(n_steps=gaussian_steps, seed=seed))
fig, (left, right) = plt.subplots(1, 2, figsize=(7.5, 3.2))
plots.phase_space(result.x, result.labels, ax=left).legend([], [])
plots.timeline(result.labels, 20_000, right).locator_params(axis="x", nbins=3)
figure(
    fig,
    "Two Gaussian maps",
    f"The ruins and the visits over {gaussian_steps:,} steps (seed {seed}). The transition state "
    f"has {result.noise_fraction:.1%} of the steps. The verdict is: {result.verdict}.",
    "The plane of two Gaussian maps coloured by ruin, beside a timeline of the states.",
)
if counts["median noise"].max() < 0.1:
    say(
        "The passages are so brief beside the stays that the share of noise is under the 10% "
        "that stage one demands. Our verdict asks what happens during a passage instead, but it "
        "needs enough switches, and so a longer record."
    )

# %% [markdown]
# ## Choosing L, d, τ and M
#
# - **Radius $L$** (`radius`). Start with 100 rows. Plot a coordinate, and check that a window of
#   $2L + 1$ rows fits well inside a long stay.
# - **Order $d$** (`order`). Start with 3, and avoid 2. A higher order sees more, and needs a longer
#   window.
# - **Delay $\tau$** (`delay`). Take 1 for a map. For a flow, take the first minimum of the mutual
#   information, from `cilib.choose_delay`.
# - **Minimum cluster size $M$** (`min_cluster_size`). Start with 1.5% of the rows. Lower it to find
#   rarely visited ruins, and raise it if one ruin breaks into pieces.
#
# $L$, $d$ and $\tau$ shape the entropies, which only point to candidates. The ruins and the
# verdict depend on $M$, and on $\tau$ if a single channel is embedded. Trust a finding that holds
# over a range of $M$, which `cilib.verdict_by_size` shows.
#
# To go on, bring [your own recording](your_data.py) or [your own model](your_model.py).
