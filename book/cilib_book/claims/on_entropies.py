"""The paper's claims on the two entropies."""

import numpy as np
import pandas as pd

import cilib
from cilib_book import stored
from cilib_book.claims.rows import Chapter, Claims
from cilib_book.display import listed


def entropies() -> Claims:
    """Check sections 3 and 4."""

    def sweep(step: float, radius: int = 100, order: int = 3) -> pd.DataFrame:
        grid = {"epsilon": stored.steps(0.1, 0.28, step)}
        return cilib.entropy_sweep(cilib.gcm, grid, radius, order=order).set_index("epsilon")

    row = Chapter("03_shannon_entropy")
    x = {e: cilib.gcm(2, e, 5, 5000, 10_000)[:, 0] for e in (0.234, 0.1)}
    wide, narrow = (np.ptp(cilib.local_shannon_entropy(x[e])[100:-100]) for e in x)
    yield row(
        "For N = 5 the entropy has a narrower range at ε = 0.1 than at 0.234",
        "much narrower", f"{narrow:.2f} against {wide:.2f} bits", narrow < wide / 2,
    )  # fmt: skip
    lengths = cilib.analyze(cilib.gcm(2, 0.234, 5, n_transient=10_000)).visits.query("state >= 0")
    typical = np.median(np.repeat(lengths["length"], lengths["length"]))
    yield row(
        "How long the behaviour lasts for N = 5 at ε = 0.234", "500 to 1000 steps",
        f"half of the time in ruins is in visits of {typical:.0f} steps or more",
        500 <= typical <= 1000, 250 <= typical <= 2000,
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
    left, right = (
        np.nanmean(cilib.local_shannon_entropy(x)) for x in (cilib.gcm(epsilon=0.15), orbit)
    )
    yield row(
        "The entropy itself is high left of the peak and low right of it", "yes",
        f"{left:.1f} bits at ε = 0.15, and {right:.1f} at 0.27", left > 2 * right,
    )  # fmt: skip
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

    row = Chapter("04_permutation_entropy")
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
