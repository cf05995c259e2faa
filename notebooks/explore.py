# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Explore the scan
#
# Here is the whole grid of [chapter 7](07_parameter_scan.py): three maps, seed 1, the exact tree.
# Choose what the colour shows, drag to zoom, and double-click to zoom out. Hover over a cell for
# its numbers, and click it for the command that analyses it in full, to run in a
# [checkout](../book/running.md). Transition time, tests and PCA share are blank wherever the
# paper's first stage fails.

# %% tags=["parameters"]
a: float = 2.0  # nonlinearity in the 3-D view
epsilon: float = 0.2574  # coupling in the 3-D view
n_maps: int = 3  # number of maps in the 3-D view, at least 3
seed: int = 3  # chooses its starting point
mst: str = "approximate"  # its spanning tree: approximate as in the paper, or exact

# %% tags=["hide-input"]
import cilib
from cilib_book import explorer, stored
from cilib_book.display import download, say
from cilib_book.parameters import convert_parameters

convert_parameters(globals())
scan = stored.GRID.load()
explorer.show_scan(scan)
download(scan, "scan.csv", f"Download all {len(scan):,} cells as CSV")

# %% [markdown]
# ## The ruins in three dimensions
#
# Figure 10 is a projection, in which parts of different ruins overlap. Drag to turn the cloud,
# and click a name in the legend to hide its points.

# %% tags=["hide-input"]
result = cilib.analyze(cilib.gcm(a, epsilon, n_maps, seed=seed), mst=mst)
explorer.show_ruins(result)
say(f"The first three of {n_maps} maps at a = {a:g} and ε = {epsilon:g}. Ruins: {result.n_ruins}.")
