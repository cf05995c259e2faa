"""The paper's claims on the ruins of its example and the visits to them."""

import numpy as np
import pandas as pd
from scipy.spatial import KDTree
from scipy.stats import chi2_contingency

import cilib
from cilib_book.claims.rows import Chapter, Claims
from cilib_book.comparison import as_published, count_differences
from cilib_book.display import listed
from cilib_book.sources import published


def clusters(paper: cilib.Analysis) -> Claims:
    """Check section 5."""
    row = Chapter("05_clustering")
    start, length = paper.visits.nlargest(1, "length")[["start", "length"]].iloc[0] + (20_000, 0)
    yield row(
        "The widest ordered stretch of Figure 8", "steps 35,000 to 37,500",
        f"the longest visit is {start:,} to {start + length:,}",
        35_000 <= start < start + length <= 37_500,
    )  # fmt: skip
    means = paper.shannon_entropy.mean()
    together = paper.shannon_entropy.corr().min(axis=None)
    yield row(
        "The other maps behave like the first", "similarly",
        f"mean local entropies of {listed(means, '.1f')} bits; over time they correlate by "
        f"{together:.2f} or more", means.min() > 0.8 * means.max() and together > 0,
    )  # fmt: skip
    scores = cilib.silhouette_scores(paper.x, mst="approximate")
    best = scores["silhouette"].idxmax()
    complete = scores.query("n_clusters == 12")["silhouette"].idxmax()
    yield row(
        "The size with the best silhouette score", "M = 300",
        f"with noise left out, M = {best}; M = {complete} among those with 12 clusters",
        best == 300, complete == 300,
    )  # fmt: skip
    yield row("The number of clusters", "12", str(paper.n_clusters), paper.n_clusters == 12)
    labels = as_published(paper.clusters)
    share = np.mean(labels == cilib.NOISE)
    yield row("The share of noise", "29%", f"{share:.1%}", round(share, 2) == 0.29)
    sizes = np.bincount(labels + 1)
    moved = np.abs(sizes - published(1)["points"]).sum() // 2
    yield row(
        "Table 1: the points in each cluster",
        f"13 counts; {listed(published(1)['points'].loc[0:1])} in clusters 0 and 1",
        f"{listed(sizes[1:3])}; tied points placed otherwise: {moved}",
        moved == 0, moved == 1,
    )  # fmt: skip
    wrong = count_differences(cilib.transition_matrix(labels), published(2))
    yield row(
        "Table 2: the steps between clusters", "169 counts",
        f"{169 - wrong} equal" + "; the rest are off by that point" * (0 < wrong <= 4),
        wrong == 0, wrong <= 4,
    )  # fmt: skip
    groups = [np.unique(labels[paper.ruins == k]).tolist() for k in range(paper.n_ruins)]
    theirs = [[0, 1, 8, 9], [2, 3, 6, 7], [4, 5, 10, 11]]
    yield row(
        "The clusters of each ruin", "; ".join(map(listed, theirs)), "; ".join(map(listed, groups)),
        groups == theirs,
    )  # fmt: skip


def visits(paper: cilib.Analysis) -> Claims:
    """Check section 6."""
    row = Chapter("06_itinerancy")
    for number, title, ours in [
        (3, "the steps between ruins", cilib.transition_matrix(paper.ruins)),
        (4, "the residence times", cilib.residence_times(paper.ruins)),
    ]:
        wrong = count_differences(ours, published(number))
        yield row(f"Table {number}: {title}", "16 values", f"{16 - wrong} equal", wrong == 0)
    ours, theirs = paper.residence_times, published(5)
    wrong = count_differences(ours.drop(columns="median"), theirs.drop(columns="median"))
    yield row(
        "Table 5: means, deviations and visits", "12 values", f"{12 - wrong} equal", not wrong
    )
    ours, theirs = ours["median"].tolist(), theirs["median"].tolist()
    yield row(
        "Table 5: the medians", listed(theirs), listed(ours), ours == theirs,
        sorted(ours) == sorted(theirs),
    )  # fmt: skip
    for name, p in published(6)["p_value"].items():
        ours = paper.tests["p_value"][name]
        yield row(
            f"Table 6: the {name} test", f"p = {p:.3f}", f"p = {ours:.3g}", round(ours, 3) == p
        )

    first = pd.Series(paper.x[:, 0]).groupby(paper.ruins)
    widths, lowest = (first.max() - first.min()).loc[0:], first.min()
    yield row(
        "x(1) varies less in ruin 2 than in 0 and 1", "less", f"ranges {listed(widths, '.2f')}",
        widths.idxmin() == 2,
    )  # fmt: skip
    yield row(
        "The noise reaches lower values than the ruins", "lower",
        f"{lowest[-1]:.2f} against {lowest.loc[0:].min():.2f}", lowest.idxmin() == cilib.NOISE,
    )  # fmt: skip
    noise = paper.ruins == cilib.NOISE
    distance = KDTree(paper.x[~noise]).query(paper.x[noise])[0]
    isolated = paper.labels[noise] != cilib.NOISE
    near, far = np.median(distance[isolated]), np.median(distance[~isolated])
    yield row(
        "Isolated noise points lie close to the ruins", "yes",
        f"at a median distance of {near:.3f}, against {far:.3f} for other noise", near < far / 2,
    )  # fmt: skip
    moves = cilib.switch_matrix(paper.labels).to_numpy()
    p = chi2_contingency(moves).pvalue
    yield row(
        "The order of visits has no pattern", "none",
        f"{np.trace(moves) / moves.sum():.0%} return to the ruin just left (χ² test of "
        f"independence, p = {p:.0e})", p >= 0.05,
    )  # fmt: skip
    entropy = paper.criteria.loc["entropy of the order"]
    yield row(
        "The paper's trajectory is itinerant", "yes",
        f"{paper.verdict}; its true switches have {entropy['value']:.2f} bits of entropy",
        paper.verdict == "itinerant",
    )  # fmt: skip
    whiskers = cilib.whiskers(paper.x, paper.clusters)
    near = whiskers.nsmallest(len(whiskers) // 10, "distance")["follows"].mean()
    yield row(
        "Whiskers follow a ruin's cycle", "some do", f"{near:.0%} of the nearest tenth", near > 0.5
    )
    tests = paper.transition_tests
    yield row(
        "The transition state passes both tests of lengths", "both",
        f"p = {listed(tests['p_value'], '.2g')}", tests["passed"].all(),
    )  # fmt: skip
