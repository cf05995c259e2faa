"""The paper's claims, each with the computation and the comparison that give its status."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.stats import chi2_contingency

import cilib
from cilib.controls import NOT_ITINERANT
from cilib_book import regions, stored
from cilib_book.comparison import as_published, count_differences
from cilib_book.display import Link, listed
from cilib_book.sources import published

STATUSES = ["reproduced", "reproduced with a caveat", "not reproduced"]
Claims = Iterator[dict[str, str]]


@dataclass
class _Chapter:
    """Makes the rows that link to one chapter."""

    page: str

    def __call__(
        self, claim: str, paper: str, ours: str, holds: bool, nearly: bool = False
    ) -> dict:
        status = STATUSES[0 if holds else 1 if nearly else 2]
        link = Link(claim, f"{self.page}.html")
        return {"claim": link, "the paper": paper, "ours": ours, "status": status}


def entropies() -> Claims:
    """Check sections 3 and 4."""

    def sweep(step: float, radius: int = 100, order: int = 3) -> pd.DataFrame:
        grid = {"epsilon": stored.steps(0.1, 0.28, step)}
        return cilib.entropy_sweep(cilib.gcm, grid, radius, order=order).set_index("epsilon")

    row = _Chapter("03_shannon_entropy")
    x = {e: cilib.gcm(2, e, 5, 5000, 10_000)[:, 0] for e in (0.234, 0.1)}
    wide, narrow = (np.ptp(cilib.local_shannon_entropy(x[e])[100:-100]) for e in x)
    yield row(
        "For N = 5 the entropy has a narrower range at ε = 0.1 than at 0.234",
        "much narrower", f"{narrow:.2f} against {wide:.2f} bits", narrow < wide / 2,
    )  # fmt: skip
    fine = sweep(0.0001)
    shannon, permutation = fine["shannon_variance"], fine["permutation_variance"]
    low = (shannon < shannon.max() / 20).mean()
    yield row(
        "The Shannon variance is near 0 for almost all ε",
        "almost all", f"{low:.0%} are under a twentieth of the peak", low > 0.8,
    )  # fmt: skip
    peak = shannon.idxmax()
    yield row(
        "Where the Shannon variance peaks", "around 0.2574",
        f"{peak:g} ({shannon.max():.2f}, against {shannon[0.2574]:.2f} at 0.2574)",
        peak == 0.2574, abs(peak - 0.2574) < 0.001,
    )  # fmt: skip
    edge = shannon[peak:].lt(shannon.max() / 100).idxmax()
    yield row("Where it collapses", "0.2576", f"{edge:g}", edge == 0.2576)
    orbit = cilib.gcm(epsilon=0.27)
    misses = pd.Series({p: np.abs(orbit[p:] - orbit[:-p]).max() for p in range(1, 65)})
    period = (misses < 0.01).idxmax()
    yield row(
        "The orbit at ε = 0.27", "periodic",
        f"it repeats every {period} steps, but only to within {misses[period]:.3f}",
        misses.min() < 1e-9, misses.min() < 0.01,
    )  # fmt: skip

    coarse = {(d, r): sweep(0.001, r, d) for d in range(2, 7) for r in (50, 100, 200, 500)}
    peaks = sorted({cells["shannon_variance"].idxmax() for cells in coarse.values()})
    yield row(
        "L = 50, 100, 200 and 500 agree", "almost the same",
        f"peak at {listed(peaks)}, in steps of 0.001", np.ptp(peaks) < 0.005,
    )  # fmt: skip

    row = _Chapter("04_permutation_entropy")
    peak = permutation.idxmax()
    edge = permutation[peak:].lt(permutation.max() / 100).idxmax()
    yield row(
        "The permutation variance rises and then drops to 0", "near 0.25",
        f"peak at {peak:g}, drop at {edge:g}", 0.245 < peak < edge < 0.26,
    )  # fmt: skip
    found = pd.Series({key: c["permutation_variance"].idxmax() for key, c in coarse.items()})
    yield row(
        "Orders 3 to 6 show the peak for each L", "all do",
        f"peaks from {found.loc[3:].min():g} to {found.loc[3:].max():g}",
        found.loc[3:].between(0.245, 0.26).all(),
    )  # fmt: skip
    yield row(
        "Order 2 does not show it", "no peak",
        f"highest at {found.loc[2].min():g} to {found.loc[2].max():g}", found.loc[2].max() < 0.2,
    )  # fmt: skip
    counts = [199 / 6, 198 / 24]
    yield row(
        "The mean count of a pattern in a window at L = 100, for d = 3 and 4", "67 and almost 17",
        f"{listed(counts, '.1f')}; the paper's are those of L = 200", round(counts[0]) == 67,
    )  # fmt: skip
    ramp = np.abs(np.arange(1000) % 400 - 200) / 200
    high = np.nanmean(cilib.local_shannon_entropy(ramp)) / np.log2(100)
    low = np.nanmean(cilib.local_permutation_entropy(ramp)) / np.log2(6)
    yield row(
        "On a triangular wave, Shannon entropy is high and permutation entropy low",
        "near the maximum; lower", f"{high:.0%} and {low:.0%} of the maximum",
        high > 0.85 and low < 0.5,
    )  # fmt: skip


def clusters(paper: cilib.Analysis) -> Claims:
    """Check section 5."""
    row = _Chapter("05_clustering")
    start, length = paper.visits.nlargest(1, "length")[["start", "length"]].iloc[0] + (20_000, 0)
    yield row(
        "The widest ordered stretch of Figure 8", "steps 35,000 to 37,500",
        f"the longest visit is {start:,} to {start + length:,}",
        35_000 <= start < start + length <= 37_500,
    )  # fmt: skip
    scores = cilib.silhouette_scores(paper.x, mst="approximate")
    best = scores["silhouette"].idxmax()
    complete = scores.query("n_clusters == 12")["silhouette"].idxmax()
    yield row(
        "The size with the best silhouette score", "M = 300",
        f"M = {best}; M = {complete} among those with 12 clusters", best == 300, complete == 300,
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
    row = _Chapter("06_itinerancy")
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


def scan() -> Claims:
    """Check section 7, with the exact tree and our outlines of the regions."""
    row = _Chapter("07_parameter_scan")
    cells = stored.GRID.load()
    numbers = regions.region_statistics(cells)
    top, band = numbers["(a)"], numbers["(b)"]
    yield row(
        "The range of ε in the grid", "0.005 to 0.4, twice misprinted as 4",
        f"{cells['epsilon'].nunique()} values up to {cells['epsilon'].max():g}",
        False, cells["epsilon"].nunique() == 80,
    )  # fmt: skip
    stripe = cells.query("1.75 < a < 1.79")["stage_one"].mean()
    yield row(
        "The widest periodic window is a white stripe", "a from 1.75 to 1.8",
        f"{stripe:.0%} pass stage one from 1.755 to 1.785", stripe < 0.05,
    )  # fmt: skip
    inside = numbers.loc["cells that pass stage one"].sum() / cells["stage_one"].sum()
    yield row(
        "Two main regions pass stage one", "(a) and (b)", f"they hold {inside:.0%} of such cells",
        inside > 0.8,
    )  # fmt: skip
    share = band["share with transition time over 10"]
    yield row("Transition times in (b)", "mostly above 10", f"{share:.0%} are", share > 0.5)
    share = top["share with transition time over 5"]
    yield row(
        "Transition times in (a)", "rarely above 5",
        f"{share:.0%} are; the median is {top['median transition time (steps)']:.1f}",
        share < 0.15, share < 0.5,
    )  # fmt: skip
    many, few = band["share passing all three"], top["share passing all three"]
    yield row("Cells of (b) pass the tests", "a majority", f"{many:.0%} pass all", many > 0.5)
    yield row("Cells of (a) do worse", "much worse", f"{few:.0%} pass all", few < many / 2)
    passing = top[[f"share passing {t}" for t in ("Ljung–Box", "the runs test", "Dickey–Fuller")]]
    yield row(
        "The tests that fail in (a)", "Ljung–Box and runs",
        f"{listed(passing.iloc[:2], '.0%')} pass them; {passing.iloc[2]:.0%} pass Dickey–Fuller",
        passing.iloc[:2].max() < 0.5 < passing.iloc[2],
    )  # fmt: skip
    for name in ("Shannon", "permutation"):
        low, high = numbers.loc[f"median {name} variance (bits²)"]
        share = band[f"share of the 100 highest {name} variances"]
        yield row(
            f"The {name} variance is highest in (b), and near 0 in (a)", "in most cells",
            f"(b) has {share:.0%} of the 100 highest; the medians are {high:.2g} in (b) and "
            f"{low:.2g} in (a)", high > 5 * low, high > low or share > 0.5,
        )  # fmt: skip
    share = top["share with D over 0.999"]
    yield row(
        "The ruins in (a) are lines",
        "all",
        f"in {share:.0%} of its cells",
        share > 0.95,
        share > 0.5,
    )
    share = (regions.by_region(cells)["(b)"]["min_pc1"] <= 0.95).mean()
    yield row(
        "In (b) some ruin is more than a line", "yes", f"D ≤ 0.95 in {share:.0%}", share > 0.9
    )
    accepted = cells["verdict"] == "itinerant"
    share = (regions.by_region(cells)["(b)"]["verdict"] == "itinerant").sum() / accepted.sum()
    yield row(
        "Itinerancy is most evident in (b)", "yes", f"it has {share:.0%} of our itinerant cells",
        share > 0.5,
    )  # fmt: skip


def method() -> Claims:
    """Check what the paper says of its method in general."""
    row = _Chapter("08_other_systems")
    five = cilib.analyze(cilib.gcm(2, 0.234, 5))
    yield row(
        "N = 5 at ε = 0.234 is itinerant", "yes",
        f"{five.verdict} by our verdict; the runs test has p = {five.summary()['p_runs']:.0e}",
        five.paper_procedure, five.verdict == "itinerant",
    )  # fmt: skip
    gaussian = cilib.analyze(cilib.gaussian_maps(n_steps=100_000))
    yield row(
        "Two Gaussian maps are itinerant", "yes, citing others",
        f"{gaussian.verdict} by our verdict; stage one sees {gaussian.noise_fraction:.0%} noise",
        gaussian.paper_procedure, gaussian.verdict == "itinerant",
    )  # fmt: skip
    x = cilib.gcm(2, 0.21, 10)
    ten = cilib.analyze(np.sort(x, axis=1))
    many = cilib.analyze(cilib.gcm(2, 0.21, 100), n_components=5, entropy_columns=[0])
    yield row(
        "The method works in any dimension", "in principle",
        f"N = 10 with sorted maps: {ten.verdict}; ruins found at N = 100: {many.n_ruins}",
        many.n_ruins >= 2, ten.verdict == "itinerant",
    )  # fmt: skip
    alarms = false_alarms()
    yield _Chapter("verdict")(
        "Stage one and the three tests confirm itinerancy", "yes",
        f"{alarms['paper_alarms']} of {alarms['controls']:,} records without it pass too",
        alarms["paper_alarms"] <= 0.05 * alarms["controls"],
    )  # fmt: skip


def false_alarms() -> dict[str, int]:
    """Count the records without itinerancy in the calibration, and those accepted each way."""
    records = stored.CALIBRATION.load()
    records = records[records["family"].isin(list(NOT_ITINERANT))]
    return {
        "controls": len(records),
        "paper_alarms": int(records["paper_procedure"].sum()),
        "our_alarms": int((records["verdict"] == "itinerant").sum()),
    }
