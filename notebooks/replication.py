# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Replication report
#
# This page goes through the numbers and claims of {cite:t}`mierski2025` that can be checked by
# computing. Each row is recomputed when the book is built, and its status follows from a stated
# comparison: see `cilib_book/claims/`.
#
# - **Reproduced**: equal to every printed digit or, for a claim in words, true as stated.
# - **Reproduced with a caveat**: true in substance, with a difference that the row gives.
# - **Not reproduced**: our computation says otherwise.
#
# The paper's figures are compared through what its text says of them. Left out are its survey of
# the literature, its comparison with Kaneko's sketch of the phases, and remarks that only the eye
# can judge, such as how evenly the points of Figure 5(a) spread. So is the pause near step 11,900
# in Figure 2, since we used it to infer the seed.
#
# The rows on the scan use the exact tree and our own outlines of regions (a) and (b). We read the
# range of ε that the paper twice prints as [0.005, 4] as [0.005, 0.4], which it gives elsewhere.

# %% tags=["parameters"]
n_seeds: int = 200  # how many starting points to try, from seed 0 up

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import pandas as pd

import cilib
from cilib_book import claims
from cilib_book.display import figure, remember, say, table
from cilib_book.parameters import convert_parameters

convert_parameters(globals())
paper = cilib.analyze(cilib.gcm(), mst="approximate")
alarms = claims.false_alarms()
parts = {
    "Entropies": claims.entropies(),
    "Clusters and ruins": claims.clusters(paper),
    "Visits and tests": claims.visits(paper),
    "The scan": claims.scan(),
    "The method as a whole": claims.method(alarms),
}
parts = {title: pd.DataFrame(rows, dtype=object) for title, rows in parts.items()}
counts = pd.concat(parts)["status"].value_counts().reindex(claims.STATUSES, fill_value=0)
say(
    f"**Most of the paper holds.** Of {counts.sum()} claims, {counts.iloc[0]} are reproduced, "
    f"{counts.iloc[1]} are reproduced with a caveat, and {counts.iloc[2]} are not reproduced."
)

# %% [markdown]
# ## Claim by claim

# %% tags=["hide-input"]
for title, rows in parts.items():
    table(rows, title, "Each claim links to its chapter.")

# %% [markdown]
# ## Other seeds
#
# The paper's tables come from one trajectory. Here is the same analysis from other starting
# points, with the exact tree.

# %%
seeds = cilib.scan(cilib.gcm, {"a": [2.0], "epsilon": [0.2574], "seed": range(n_seeds)})

# %% tags=["hide-input"]
outcomes = {
    "12 clusters": seeds["n_clusters"] == 12,
    "3 ruins": seeds["n_ruins"] == 3,
    "stage one passed": seeds["stage_one"],
    "all three tests passed": seeds["paper_procedure"],
    "our verdict is “itinerant”": seeds["verdict"] == "itinerant",
}
table(
    pd.DataFrame(outcomes).sum().to_frame("seeds").rename_axis("outcome"),
    "Outcomes by seed",
    f"Out of {n_seeds} seeds.",
)
names = {
    "noise_fraction": "share of noise",
    "mean_transition_time": "mean transition time",
    "n_visits": "visits to ruins",
}
fig, axes = plt.subplots(1, 3, sharey=True, figsize=(7.5, 2.6))
for ax, (key, name) in zip(axes, names.items(), strict=True):
    ax.hist(seeds[key].dropna(), 20, color="C0")
    ax.axvline(paper.summary()[key], color="black", ls="--")
    ax.set_xlabel(name)
axes[0].set_ylabel("seeds")
low, high = seeds["mean_transition_time"].quantile([0.05, 0.95])
figure(
    fig,
    "Spread over seeds",
    f"Three results over {n_seeds} seeds. The dashed lines are the paper's trajectory. The mean "
    f"transition time is between {low:.0f} and {high:.0f} steps for nine seeds in ten.",
    "Three histograms, each with a dashed line at the paper's value.",
)
remember(
    claims=counts.sum(),
    reproduced=counts.iloc[0],
    caveat=counts.iloc[1],
    not_reproduced=counts.iloc[2],
    seeds=n_seeds,
    three_ruins=outcomes["3 ruins"].sum(),
    all_tests=seeds["paper_procedure"].sum(),
    **alarms,
)
