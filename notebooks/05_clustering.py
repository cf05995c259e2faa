# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 5. Clustering
#
# A trajectory leaves many points where it lingers. So we forget time for a moment, and look for
# dense regions in the cloud of points.
#
# **HDBSCAN** {cite:p}`campello2013,mcinnes2017` does that with one setting, the **minimum cluster
# size** $M$. The **core distance** $c(p)$ of a point $p$ is the distance to its $M$-th neighbour,
# which is small where the cloud is dense. Two points are then taken to be
#
# $$
# \max\big(c(p),\ c(q),\ \lVert p - q \rVert\big)
# $$
#
# apart, so a point in a sparse place is far from everything. The algorithm joins all points by
# the shortest possible set of links, a **spanning tree**, and cuts links from the longest down.
# The pieces of at least $M$ points that last longest are the **clusters**. The rest is **noise**.

# %% tags=["parameters"]
a: float = 2.0  # nonlinearity of each map
epsilon: float = 0.2574  # coupling strength, from 0 to 1
n_maps: int = 3  # number of maps
n_steps: int = 20000  # steps analysed, after 20,000 that are dropped
seed: int = 3  # chooses the starting point
min_cluster_size: int = 0  # M; 0 takes 1.5% of the steps, the paper's 300
mst: str = "approximate"  # spanning tree: approximate as in the paper, or exact
min_cluster_sizes: list[int] = [50, 100, 150, 200, 300, 400, 500, 600]  # sizes to compare

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import pandas as pd

import cilib
from cilib import plots
from cilib_book import comparison
from cilib_book.display import figure, listed, say, table
from cilib_book.figures import numbered_clusters
from cilib_book.parameters import convert_parameters
from cilib_book.sources import published

convert_parameters(globals())
paper_case = comparison.is_paper_case(a, epsilon, n_maps, n_steps, seed, min_cluster_size, mst)
system = f"N = {n_maps}, a = {a:g}, ε = {epsilon:g}"

# %% [markdown]
# ## The trajectory

# %%
x = cilib.gcm(a, epsilon, n_maps, n_steps, seed=seed)
result = cilib.analyze(x, min_cluster_size or None, mst)

# %% tags=["hide-input"]
figure(
    plots.series(x[:, 0], 20_000, "x(1)", lw=0.2).figure,
    "Figure 8",
    f"The first map over the {n_steps:,} steps analysed ({system}, seed {seed}).",
    "The time series of the first map.",
)
if paper_case:
    longest = result.visits.nlargest(1, "length").iloc[0]
    say(
        "Even bands alternate with ragged stretches. The longest stay lasts from step "
        f"{20_000 + longest.start:,} to {20_000 + longest.start + longest.length:,}."
    )

# %% [markdown]
# ## Clusters
#
# The published counts depend on details that the paper leaves to its authors' program: the seeds,
# and the `hdbscan` package, which builds an *approximate* spanning tree. So this chapter and the
# next use that tree, unless you change `mst`. cilib's own default is the exact tree, and
# [chapter 7](07_parameter_scan.py) measures the difference.

# %% tags=["hide-input"]
clusters = comparison.as_published(result.clusters) if paper_case else result.clusters
figure(
    numbered_clusters(result, clusters),
    "Figure 9",
    f"The clusters for M = {result.settings.min_cluster_size} ({system}): {result.n_clusters} "
    "in all, with noise in grey."
    + " Shades of one colour will form one ruin." * (result.n_clusters > result.n_ruins)
    + " Clusters that overlap here are apart in the third coordinate." * paper_case,
    "A scatter plot of the second map against the first, with each cluster coloured and numbered.",
)
sizes = pd.Series(clusters).value_counts().sort_index().to_frame("points")
if paper_case:
    sizes = comparison.beside(sizes, published(1))
table(
    comparison.named_states(sizes, "cluster"),
    "Table 1",
    f"The points in each cluster. Noise is {(clusters == cilib.NOISE).mean():.0%} of all.",
)
if paper_case:
    say(
        "One point is tied between clusters 0 and 1. Which gets it depends on how NumPy sorts "
        "equal numbers, and that differs between processors. In this run it went to "
        f"cluster {int(sizes['points'][0] != sizes['points (paper)'][0])}, and in the paper "
        "to 0. That can shift four counts in Table 2. The two clusters are then merged, so the "
        "ruins are the same either way."
    )

# %% [markdown]
# ## From clusters to ruins
#
# Now we bring time back. The **transition matrix** counts the steps from each cluster (row) to
# each cluster (column).

# %%
steps = cilib.transition_matrix(clusters)

# %% tags=["hide-input"]
shown = comparison.with_differences(steps, published(2)) if paper_case else steps
table(
    comparison.named_states(shown, "from"),
    "Table 2",
    "Steps from cluster to cluster."
    + " The paper's count is in brackets wherever it is not ours." * paper_case,
    csv=comparison.named_states(steps, "from"),
)

# %% [markdown]
# A row with a single large entry is a cluster that hands the trajectory on to a fixed successor.
# Such clusters are phases of one oscillation, and belong together. Leaving noise aside, we link
# cluster $i$ to $j$ if $j$ takes more than 80% of the steps from $i$. Each linked group is an
# **attractor ruin**, and the noise is the **transition state**.

# %%
ruins = cilib.merge_clusters(clusters, threshold=0.8)

# %% tags=["hide-input"]
fig, ax = plt.subplots(figsize=(7.2, 5.4))
plots.phase_space(x, ruins, ax=ax)
members = [sorted(set(clusters[ruins == ruin].tolist())) for ruin in range(ruins.max() + 1)]
figure(
    fig,
    "Figure 10",
    f"The attractor ruins ({system}). "
    + (
        " ".join(
            f"Ruin {k} is cluster{'s' * (len(m) > 1)} {listed(m)}." for k, m in enumerate(members)
        )
        or "There are none."
    ),
    "A scatter plot of the second map against the first, coloured by ruin.",
)
if paper_case:
    say(
        "Each ruin is a cycle of four clusters: in Table 2, follow 0 → 8 → 1 → 9 → 0. The three "
        "ruins are copies of each other with the maps renumbered. Exchanging maps 1 and 2 "
        "mirrors this picture in its diagonal, which keeps ruin 0 and swaps the other two."
    )

# %% [markdown]
# ## Choosing the minimum cluster size
#
# The paper chooses $M$ by the **silhouette score**. For a clustered point, let $u$ be its mean
# distance to its own cluster and $v$ that to the nearest other one. The score is the mean of
# $(v - u) / \max(u, v)$. It is near 1 for tight, well separated clusters.

# %%
scores = cilib.silhouette_scores(x, [m for m in min_cluster_sizes if 2 * m <= n_steps], mst)

# %% tags=["hide-input"]
table(
    scores.set_axis(["clusters", "share of noise", "silhouette"], axis=1).rename_axis("M"),
    "Silhouette scores",
    "The clusters and their score for each minimum size. We leave noise out of the score; the "
    "paper does not say how it treats noise.",
    ".3f",
)
if scores["silhouette"].notna().any():
    best = scores["silhouette"].idxmax()
    say(f"The best score is at M = {best}, which gives {scores['n_clusters'][best]} clusters.")
if paper_case and 300 in scores.index:
    complete = scores[scores["n_clusters"] == result.n_clusters]
    say(
        "The paper reports M = 300 as the best. Among the sizes that find all "
        f"{result.n_clusters} clusters, our best is M = {complete['silhouette'].idxmax()}. The "
        "choice is sound, but the score alone would not lead to it: a size can score well by "
        "dropping or joining clusters."
    )
