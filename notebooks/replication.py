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
# computing. We ran our own code, and took the seeds and settings that the paper leaves out from
# [its authors' programs](https://github.com/NikodemMierski/ClusteringCI)
# {cite:p}`mierski_programs`. Publishing those is what made an exact comparison possible.

# %% tags=["parameters"]
n_seeds: int = 200  # how many starting points to try, from seed 0 up

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import pandas as pd

import cilib
from cilib_book import claims, stored
from cilib_book.claims import report
from cilib_book.claims.calibration import BEYOND_THE_PAPER, screened_alarms
from cilib_book.display import figure, remember, say, table
from cilib_book.parameters import convert_parameters

convert_parameters(globals())
paper = cilib.analyze(cilib.gcm(), mst="approximate")
calibration, plane = stored.CALIBRATION.load(), stored.GRID.load()
fair = claims.fair_counts(calibration, plane)
parts = {
    "Entropies": list(claims.entropies()),
    "Clusters and ruins": list(claims.clusters(paper)),
    "Visits and tests": list(claims.visits(paper)),
    "The scan": list(claims.scan(plane)),
    "The method as a whole": list(claims.method(fair)),
}
rows = [row for part in parts.values() for row in part]
counts = report.tally(rows)
say(
    f"**Most of the paper holds.** Of {counts['claims']} claims, {counts['reproduced']} are "
    f"reproduced, {counts['caveat']} are reproduced with a caveat, and {counts['not_reproduced']} "
    f"are not reproduced. We count apart another {counts['apart']}, whose check is circular or can "
    "hardly fail."
)

# %% [markdown]
# ## What did not hold

# %% tags=["hide-input"]
say(report.failures(rows))

# %% [markdown]
# ## Claim by claim
#
# - ✓ **Reproduced**: equal to every printed digit or, for a claim in words, true as stated.
# - ≈ **Reproduced with a caveat**: true in substance, with a difference that the row gives. Slips
#   on which nothing depends are here, and so is [a tied point](#tied-point).
# - ✗ **Not reproduced**: our computation says otherwise.
#
# Each status follows from a rule in `cilib_book/claims/`. Where the paper uses words such as
# "mostly", the threshold is ours, and we set it with the results in view. A **†** marks a row for
# which we also chose *what* to measure after seeing the result.

# %% tags=["hide-input"]
say(
    f"A **‡** marks the {sum(row.stored for row in rows)} rows that read stored scans. An ordinary "
    "build recomputes only a sample of their cells, and `make reproduce` all of them. The other "
    "rows are computed afresh in every build."
)
for title, part in parts.items():
    report.show([row for row in part if not row.weak], title, "Each claim links to its chapter.")

# %% [markdown]
# ### Counted apart
#
# A pass in these rows says little, so they are not in the counts above.

# %% tags=["hide-input"]
report.show([row for row in rows if row.weak], "Weak checks", "Circular, or hardly able to fail.")

# %% [markdown]
# ### What is not compared
#
# The paper's figures are compared through what its text says of them. Left out are its survey of
# the literature, its comparison with Kaneko's sketch of the phases, and remarks that only the eye
# can judge, such as how evenly the points of Figure 5(a) spread. So is the pause near step 11,900
# in Figure 2, since we used it to infer the seed.
#
# The rows on the scan use the exact tree and our own outlines of regions (a) and (b). We read the
# range of ε that the paper twice prints as [0.005, 4] as [0.005, 0.4], which it gives elsewhere.
#
# (fair-counts)=
# ## The procedure on controls
#
# [The controls](verdict.py) are ours, and not the paper's. We chose them to be hard, and built
# our verdict with them in view, which favours it. Two things are owed to the paper.
#
# First, it looks at the entropies before it clusters, and at the shape of the ruins afterwards. It
# names no threshold for the entropies, so we gave it the best one there is for these controls: the
# highest Shannon variance that an **entropy screen** can demand and lose no itinerant record.

# %% tags=["hide-input"]
accepted = {
    "stage one and the three tests": fair["paper_alarms"],
    "those, after the entropy screen": fair["screened_alarms"],
    "those, the screen, and a ruin that is more than a line": fair["strict_alarms"],
    "our verdict": fair["our_alarms"],
}
table(
    pd.Series(accepted).rename_axis("judged by").to_frame("accepted"),
    "False alarms",
    f"Out of {fair['controls']:,} records without itinerancy.",
)
say(
    f"The screen demands {claims.screen_threshold(calibration):.2f} bits², and removes "
    f"{fair['paper_alarms'] - fair['screened_alarms']} of the {fair['paper_alarms']} false alarms. "
    f"It has a price. Of the {fair['band_passed']} cells of region (b) that pass the procedure, it "
    f"would discard {fair['band_lost']} ({fair['band_lost'] / fair['band_passed']:.0%}), and that "
    "is where the paper finds itinerancy."
)
table(
    screened_alarms(calibration)["family"].value_counts().to_frame("accepted"),
    "False alarms that remain",
    f"The families that pass the screen too, out of {calibration['seed'].nunique()} records each.",
)

# %% [markdown]
# Second, its procedure should not be blamed for rejecting what it never set out to accept.

# %% tags=["hide-input"]
say("\n".join(f"- We leave out “{name}”: {why}." for name, why in BEYOND_THE_PAPER.items()))
hits = {
    "on the paper's own terms": [
        fair["own_positives"],
        fair["own_paper_hits"],
        fair["own_our_hits"],
    ],
    "with those left in": [fair["positives"], fair["paper_hits"], fair["our_hits"]],
}
columns = ["records", "the paper's procedure", "our verdict"]
table(
    pd.DataFrame.from_dict(hits, orient="index", columns=columns).rename_axis("counted"),
    "Itinerant records accepted",
    "Of the itinerant controls, how many each way of judging accepts.",
)

# %% [markdown]
# ## Other seeds
#
# The paper's tables come from one trajectory. Here is the same analysis from other starting
# points, with the exact tree.

# %%
import cilib

grid = {"a": [2.0], "epsilon": [0.2574], "seed": range(n_seeds)}
seeds = cilib.scan(cilib.gcm, grid)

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
    seeds=n_seeds,
    three_ruins=outcomes["3 ruins"].sum(),
    all_tests=seeds["paper_procedure"].sum(),
    **counts,
    **fair,
)
