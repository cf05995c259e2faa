# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 7. A scan of the parameter plane
#
# Nothing in the last two chapters needed a human eye, so we can repeat them for every pair
# $(a, \varepsilon)$ on a grid. Each cell gets one trajectory of 20,000 steps, clustered with
# $M = 300$. It passes **stage one** if it has at least two ruins and, after the correction of
# isolated points, spends between 10% and 90% of its steps in the transition state. Only those
# cells go on to the three tests.

# %% tags=["parameters"]
n_maps: int = 3  # number of maps
seed: int = 1  # chooses the starting point, the same in every cell
mst: str = "exact"  # spanning tree: exact, or approximate as in the paper (far slower)
a_range: list[float] = [1.4, 2.0]  # first and last nonlinearity
epsilon_range: list[float] = [0.005, 0.4]  # first and last coupling
step: float = 0.005  # spacing of the grid in both directions
store: str = ""  # a file in which to save a new scan, so that it can resume

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.colors import LogNorm

import cilib
from cilib_book import regions, stored
from cilib_book.display import figure, say, table
from cilib_book.figures import TEST_COLORS, categories, parameter_plane, phase_diagram, share_colors
from cilib_book.parameters import convert_parameters
from cilib_book.stored import steps

convert_parameters(globals())

# %% [markdown]
# ## The grid
#
# The paper's grid takes a few minutes, so its result comes with the book, which recomputes a
# sample of the cells whenever it is built. Any other grid is computed here.

# %%
grid = {"a": steps(*a_range, step), "epsilon": steps(*epsilon_range, step), "seed": [seed]}
paper_grid = n_maps == 3 and mst == "exact" and stored.grid(**grid).equals(stored.GRID.cells)

if paper_grid:
    scan = stored.GRID.load()
else:
    scan = cilib.scan(cilib.gcm, grid | {"n_maps": [n_maps]}, mst, store=store or None)

# %% tags=["hide-input"]
marked = n_maps == 3  # the regions are those of three maps
about = f"N = {n_maps}, seed {seed}, {len(grid['a'])} × {len(grid['epsilon'])} cells, {mst} tree"
say(f"Of {len(scan):,} cells, {scan['stage_one'].sum():,} pass stage one.")
if (failed := scan["error"].dropna()).size:
    say(f"Another {len(failed):,} could not be analysed; see `scan['error']`.")
figure(
    phase_diagram(
        scan, "mean_transition_time", "mean transition time (steps)", marked,
        cmap="YlGn", norm=LogNorm(1, 100),
    ),
    "Figure 12",
    f"The mean length of a visit to the transition state ({about}). White cells fail stage one. "
    "Beneath is the bifurcation diagram of one logistic map: the values that it visits at each a.",
    "The plane of nonlinearity and coupling coloured by transition time, above a bifurcation "
    "diagram.",
)  # fmt: skip
if paper_grid:
    say(
        "White vertical stripes stand above the periodic windows of the single map. Between them "
        "two regions pass stage one: (a) at strong coupling, where the passages are brief, and "
        "the slanted band (b), where they are long. The paper locates them roughly; we drew the "
        f"dashed outlines after seeing this scan. {regions.DEFINITION}"
    )

# %% [markdown]
# ## Which cells pass the tests

# %% tags=["hide-input"]
figure(
    phase_diagram(
        scan, "tests_passed", "tests passed", marked, ticks="0123", **categories(TEST_COLORS)
    ),
    "Figure 13",
    f"How many of the three tests each cell passes ({about}). All three: "
    f"{scan['paper_procedure'].sum():,} cells.",
    "The parameter plane coloured by the number of tests passed, above a bifurcation diagram.",
)

# %% [markdown]
# ## The shape of the ruins
#
# When all maps are synchronised, the trajectory lies on a line and is just one logistic map. Its
# dense spots can pass for ruins. Principal component analysis tells such cases apart. If
# $\lambda_1 \ge \dots \ge \lambda_N$ are the eigenvalues of the covariance matrix of a ruin's
# points, the share of its variance along its main axis is
#
# $$
# V_1 = \frac{\lambda_1}{\lambda_1 + \dots + \lambda_N}.
# $$
#
# A cell is coloured by $\mathcal{D}$, the least $V_1$ among its ruins. $\mathcal{D} = 1$ means
# that every ruin is a line. As a guide, the paper counts a share above 0.95 as nearly a line.

# %% tags=["hide-input"]
figure(
    phase_diagram(scan, "min_pc1", "least share D", marked, **share_colors()),
    "Figure 14",
    f"The least share D of a ruin's variance along its main axis ({about}). The steps of the "
    "scale are finer near 1.",
    "The parameter plane coloured by how close the ruins are to lines, above a bifurcation "
    "diagram.",
)

# %% [markdown]
# ## The entropies over the plane
#
# The paper describes, but does not show, the variances of chapters 3 and 4 over the grid.

# %% tags=["hide-input"]
fig, axes = plt.subplots(2, sharex=True, figsize=(7.5, 6.6))
for ax, name, most in zip(axes, ("shannon", "permutation"), (1, 0.03), strict=True):
    floored = scan.assign(variance=scan[f"{name}_variance"].clip(lower=most / 1000))
    label = f"{name.capitalize()} variance (bits²)"
    parameter_plane(
        ax, floored, "variance", label, marked, cmap="rocket_r", norm=LogNorm(most / 1000, most)
    )
axes[0].set_xlabel("")
figure(
    fig,
    "Entropy variances",
    f"The summed variances of both local entropies in every cell ({about}). Values beyond a "
    "scale take the colour of its end.",
    "The parameter plane twice, coloured by the variance of each local entropy.",
)

# %% tags=["hide-input"]
if marked and all(len(cells) for cells in regions.by_region(scan).values()):
    numbers = regions.region_statistics(scan)
    table(numbers, "The two regions", "Statistics of the cells that pass stage one.")
if paper_grid:
    top, band = numbers["(a)"], numbers["(b)"]
    say(
        f"In region (b), {band['share passing all three']:.0%} of these cells pass all three "
        f"tests; in region (a), {top['share passing all three']:.0%}. What fails in (a) is the "
        f"Ljung–Box test ({top['share passing Ljung–Box']:.0%} pass) and the runs test "
        f"({top['share passing the runs test']:.0%}), as the paper says. Most of (a) is the "
        f"coherent phase: {top['share with D over 0.999']:.0%} of its cells have only lines for "
        "ruins. The rest lie mainly in its right corner, where the maps are not synchronised.\n\n"
        "The entropies separate the regions less well than the paper suggests. The highest Shannon "
        "variances do line the upper edge of (b), but a typical cell of (b) has "
        f"{band['median Shannon variance (bits²)']:.2g} and one of (a) "
        f"{top['median Shannon variance (bits²)']:.2g}."
    )

# %% [markdown]
# ## The exact tree and the approximate one
#
# The paper's grid was computed with the approximate spanning tree of `hdbscan`. Our stored grid
# uses the exact tree, which cilib builds [many times faster](../book/benchmarks.md). We also do
# not know how the paper's parameter values were rounded, and in a chaotic system that changes
# every trajectory. So regions can be compared with the paper, but single cells cannot.

# %% tags=["hide-input"]
if paper_grid:
    approximate = stored.APPROXIMATE.load()
    exact = approximate[["a", "epsilon"]].merge(scan)
    names = {
        "n_clusters": "number of clusters",
        "n_ruins": "number of ruins",
        "stage_one": "stage one",
        "paper_procedure": "the paper's procedure",
        "verdict": "our verdict",
    }
    differing = pd.Series({name: (approximate[k] != exact[k]).sum() for k, name in names.items()})
    table(
        pd.DataFrame({"cells": differing, "share": differing / len(exact)}).rename_axis("answer"),
        "The two trees",
        f"How often the approximate tree gives another answer, in {len(exact)} random cells. "
        "It settles tied points by processor, so a count can differ a little between machines.",
    )
else:
    say("The two trees are compared on the paper's grid only.")

# %% [markdown]
# The paper concludes that itinerancy is at home in region (b), which it identifies with the
# *intermittent* phase of {cite:t}`kaneko1990`: the border between the turbulent and the ordered
# phases of [chapter 2](02_coupled_maps.py). You can [explore that grid](explore.py) cell by cell,
# or see it [redrawn with our verdict](verdict.py).
