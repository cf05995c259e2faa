"""The paper's claims on the parameter plane."""

from cilib_book import regions, stored
from cilib_book.claims.rows import Chapter, Claims
from cilib_book.display import listed


def scan() -> Claims:
    """Check section 7, with the exact tree and our outlines of the regions."""
    row = Chapter("07_parameter_scan")
    cells = stored.GRID.load()
    numbers = regions.region_statistics(cells)
    top, band = numbers["(a)"], numbers["(b)"]
    found = regions.by_region(cells)
    columns = cells.groupby("a")["stage_one"].mean().loc[1.7:1.85]
    first, last = columns.index[columns < 0.05][[0, -1]]
    yield row(
        "The widest periodic window is a white stripe", "between a = 1.75 and 1.8",
        f"under 5% of the cells pass stage one for each a from {first:g} to {last:g}",
        1.75 <= first < last <= 1.8 and columns.loc[first:last].max() < 0.05,
    )  # fmt: skip
    inside = numbers.loc["cells that pass stage one"].sum() / cells["stage_one"].sum()
    yield row(
        "Two main regions pass stage one", "(a) and (b)", f"they hold {inside:.0%} of such cells",
        inside > 0.8,
    )  # fmt: skip
    share = (found["(a)"]["epsilon"] >= 0.25).mean()
    yield row(
        "Where region (a) lies", "ε above about 0.25", f"{share:.0%} of its cells do",
        share > 0.8, share > 0.5,
    )  # fmt: skip
    foot = found["(b)"].query("epsilon <= 0.02")["a"].agg(["min", "max"])
    end = found["(b)"].query("a == 2")["epsilon"].agg(["min", "max"])
    yield row(
        "Where region (b) lies", "from (a, ε) ≈ (1.6, 0) to (2, 0.2)",
        f"from a between {listed(foot)} at ε ≤ 0.02, to ε between {listed(end)} at a = 2",
        foot["min"] <= 1.6 <= foot["max"] and end["min"] <= 0.2 <= end["max"],
    )  # fmt: skip
    share = cells["stage_one"][regions.above_band(cells) & ~regions.in_top(cells)].mean()
    yield row(
        "The belt between them is empty", "for the vast majority",
        f"{1 - share:.0%} of its cells fail stage one", share < 0.2,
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
    left, right = (found["(b)"].query(s)["paper_procedure"].mean() for s in ("a < 1.75", "a > 1.8"))
    yield row(
        "They do so especially right of the wide window", "yes",
        f"{right:.0%} there, and {left:.0%} left of it", right > left,
    )  # fmt: skip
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
            f"{low:.2g} in (a)", high > 5 * low, high > low,
        )  # fmt: skip
    share = top["share with D over 0.999"]
    yield row(
        "The ruins in (a) are lines",
        "all",
        f"in {share:.0%} of its cells",
        share > 0.95,
        share > 0.5,
    )
    share = (found["(b)"]["min_pc1"] <= 0.95).mean()
    yield row(
        "In (b) some ruin is more than a line", "yes", f"D ≤ 0.95 in {share:.0%}", share > 0.9
    )
    accepted = cells["verdict"] == "itinerant"
    share = (found["(b)"]["verdict"] == "itinerant").sum() / accepted.sum()
    yield row(
        "Itinerancy is most evident in (b)", "yes", f"it has {share:.0%} of our itinerant cells",
        share > 0.5,
    )  # fmt: skip
