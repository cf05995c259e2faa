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
# up both, with the exact tree. Beside the paper's ruins it reports [our states](states.py) and
# [our verdict](verdict.py). But first it must deal with a trap that opens as maps are added.

# %% tags=["parameters"]
a: float = 2.0  # nonlinearity of the logistic maps
epsilon_5: float = 0.234  # coupling of five maps
epsilon_10: float = 0.21  # coupling of ten maps
epsilons_100: list[float] = [0.2, 0.21]  # couplings of a hundred maps
n_seeds: int = 12  # seeds from 0 up; costly cases use fewer
seed: int = 3  # of the trajectories that are drawn
gaussian_steps: int = 100000  # the longer record of the Gaussian maps
noise: float = 1e-12  # added to each logistic map in each step

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import pandas as pd

from cilib import plots
from cilib_book import figures, fusing, stored
from cilib_book.display import figure, listed, say, table
from cilib_book.parameters import convert_parameters

convert_parameters(globals())


def tally(scans: dict[str, pd.DataFrame], label: str) -> pd.DataFrame:
    rows = {
        name: {
            "records": len(cells),
            "several ruins": (cells["n_ruins"] >= 2).sum(),
            "pass the paper's procedure": cells["paper_procedure"].sum(),
            "several states": (cells["n_states"] >= 2).sum(),
            "itinerant": (cells["verdict"] == "itinerant").sum(),
            "inconclusive": (cells["verdict"] == "inconclusive").sum(),
        }
        for name, cells in scans.items()
    }
    counts = pd.DataFrame.from_dict(rows, orient="index").rename_axis("case")
    table(counts, label, "Counts of records by finding.")
    return counts


# %% [markdown]
# ## Rounding fuses identical maps
#
# Synchronised maps draw ever closer. In exact arithmetic they never meet, and a later burst can
# part them again. In a computer they become equal in the last bit, and from then on they are one
# map for ever {cite:p}`longa1996,roth2020`. A trace of noise in each step prevents that.

# %%
import numpy as np

import cilib

plain = cilib.gcm(a, epsilon_5, 5, n_transient=0, seed=seed)
noisy = cilib.gcm(a, epsilon_5, 5, n_transient=0, seed=seed, noise=noise)
distinct = [len(np.unique(x[-1])) for x in (plain, noisy)]

# %% tags=["hide-input"]
figure(
    fusing.distances({"without noise": plain, f"with noise of {noise:g}": noisy}),
    "Maps that fuse",
    f"The distance within each pair of five maps (a = {a:g}, ε = {epsilon_5:g}, seed {seed}). At "
    f"the end, {distinct[0]} maps differ without noise, and {distinct[1]} with it.",
    "Distances between maps on a logarithmic scale. Without noise some fall to zero and stay.",
)
say(fusing.effect_on_the_plane())

# %% [markdown]
# The paper's main example does not fuse, but its Figure 2 does: see the
# [replication report](replication.py). From here on we add noise to any system of more than three
# maps, unless we say otherwise.
#
# ## Five maps
#
# This is the system of Figure 2, which the paper shows as an example of itinerancy but does not
# put through its tests.

# %%
grid = {"a": [a], "epsilon": [epsilon_5], "n_maps": [5]}
grid |= {"noise": sorted({0.0, noise}), "seed": range(n_seeds)}
five = cilib.scan(cilib.gcm, grid)

# %% tags=["hide-input"]
cases = {f"N = 5, noise {size:g}": cells for size, cells in five.groupby("noise")}
tally(cases, "Five maps")
most = five.groupby("noise")["n_ruins"].max()
say(
    f"Without noise a record has at most {most.iloc[0]} ruins, and with it up to {most.iloc[-1]}. "
    "Two ruins call for the Wald–Wolfowitz test, which counts every return to the same ruin as a "
    "sign of order. So the more often a trajectory falls back, the more surely it fails."
)

# %% [markdown]
# ## Ten maps: ruins with many copies
#
# The maps are identical, so renumbering them turns any ruin into another. Three maps have only
# three ways to form a pair and a single. Ten maps can split into two fives in 126 ways, and each
# copy gets too few rows to be dense. A window, though, shows at once which maps move together.

# %%
grid = {"a": [a], "epsilon": [epsilon_10], "n_maps": [10], "noise": [noise]}
ten = cilib.scan(cilib.gcm, grid | {"seed": range(max(n_seeds // 3, 1))})

# %% tags=["hide-input"]
tally({f"N = 10, ε = {epsilon_10:g}": ten}, "Ten maps in a scan")
say(
    f"These records have {listed(ten['n_ruins'])} ruins, and {listed(ten['n_states'])} states. "
    "[Four systems](four_systems.py) draws the states of ten maps beside their true groups."
)

# %% [markdown]
# ## A hundred maps
#
# In many dimensions the paper's ruins are best sought in a few **principal components**, the
# directions of largest variance. As the paper suggests, we compute the entropy of one coordinate
# only. Groups of so many maps change slowly, so we keep every fifth step of 100,000.


# %%
def hundred(epsilon: float) -> np.ndarray:
    return cilib.gcm(a, epsilon, 100, 100_000, seed=seed, noise=noise)[::5]


options = {"n_components": 5, "entropy_columns": [0]}
few = cilib.scan(hundred, {"epsilon": epsilons_100}, **options)

# %% tags=["hide-input"]
found = (f"{cell.kind} at ε = {cell.epsilon:g}" for cell in few.itertuples())
say(f"With a = {a:g} the finding is: {listed(found)}.")

# %% [markdown]
# A wandering may also be a long transient, which ends when the maps freeze into a few groups. So
# we searched a strip of the plane in the same way, once early and once a hundred times later.

# %% tags=["hide-input"]
search = stored.HUNDRED.load()
figure(
    figures.kinds_by_start(search),
    "A search with a hundred maps",
    f"The kind of each of {len(search)} records. Each value of a has a line for each of two seeds.",
    "Two grids of coloured cells over the coupling, for an early and a late start.",
)
itinerant = search[search["verdict"] == "itinerant"]
early, late = (itinerant["n_transient"].eq(n).sum() for n in np.unique(search["n_transient"]))
lasting = itinerant.groupby(["a", "epsilon"]).size().loc[lambda count: count == 4]
places = listed(f"({place[0]:g}, {place[1]:g})" for place in lasting.index)
say(
    f"Of {len(search) // 2} records each, {early} early ones and {late} late ones are itinerant. "
    + (
        f"At (a, ε) = {places} all four records are, so **there the itinerancy of a hundred maps "
        f"lasts** for at least {search['n_transient'].max():,} steps. "
        if len(lasting)
        else "At no point are all four records, so we found no itinerancy that surely lasts. "
    )
    + "That rests on our verdict alone, as we have no other definition of these maps' states. "
    + f"The paper's procedure accepts {search['paper_procedure'].sum()} of all the records."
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
grid = {"n_steps": [20_000, gaussian_steps]}
grid |= {"seed": range(max(n_seeds // 3, 1))}
gaussian = cilib.scan(cilib.gaussian_maps, grid)

# %% tags=["hide-input"]
tally({f"{n:,} steps": cells for n, cells in gaussian.groupby("n_steps")}, "Gaussian maps")
result = cilib.analyze(cilib.gaussian_maps(n_steps=gaussian_steps, seed=seed))
fig, (left, right) = plt.subplots(1, 2, figsize=(7.5, 3.2))
plots.phase_space(result.x, result.labels, ax=left).legend([], [])
plots.timeline(result.labels, 20_000, right).locator_params(axis="x", nbins=3)
figure(
    fig,
    "Two Gaussian maps",
    f"The ruins and the visits over {gaussian_steps:,} steps (seed {seed}). The transition state "
    f"has {result.noise_fraction:.1%} of the steps. The verdict is: {result.verdict}.",
    "The plane of two Gaussian maps coloured by ruin, beside a timeline of the ruins.",
)
if gaussian["noise_fraction"].median() < 0.1:
    say(
        "The passages are so brief beside the visits that the share of noise is under the 10% "
        "that stage one demands. Our verdict asks what happens during a passage instead, but it "
        "needs enough switches, and so a longer record."
    )

# %% [markdown]
# ## Choosing L, d, τ and M
#
# - **Radius $L$** (`radius`). Start with 100 rows. Plot a coordinate, and check that a window of
#   $2L + 1$ rows fits well inside a long visit.
# - **Order $d$** (`order`). Start with 3, and avoid 2. A higher order sees more, and needs a longer
#   window.
# - **Delay $\tau$** (`delay`). Take 1 for a map. For a flow, take the first minimum of the mutual
#   information, from `cilib.choose_delay`.
# - **Minimum cluster size $M$** (`min_cluster_size`). Start with 1.5% of the rows. Lower it to find
#   rarely visited ruins, and raise it if one ruin breaks into pieces.
#
# $L$, $d$ and $\tau$ shape the entropies, which only point to candidates. The ruins depend
# on $M$, and on $\tau$ if a single channel is embedded. Where they are the states, so does the
# verdict. Trust a finding that holds over a range of $M$, which `cilib.verdict_by_size` shows.
#
# To go on, bring [your own recording](your_data.py) or [your own model](your_model.py).
