"""A verdict on chaotic itinerancy, with one criterion for each part of its definition."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from cilib.base.checks import GAP, NOISE, Floats, Ints
from cilib.procedure.ruins import pc1_share
from cilib.verdict.motion import RuinVisits, Stays, find_stays, measure_visits, passage_paths
from cilib.verdict.predictability import order_entropies, timing_spreads

Verdict = Literal["itinerant", "not itinerant", "inconclusive"]
Status = Literal["met", "failed", "undecided"]

LEAST_PATH = 9.0
MOST_DRIFT = 0.2
LEAST_SWITCHES = 12
LEAST_REVISITS = 0.5
LEAST_ENTROPY = 1 / 3
LEAST_SPREAD = 0.15
LEAST_PASSAGE = 2.5
MOST_PC1 = 0.99

_BRUSH = 3.0  # a visit with a shorter path, in diameters, is no stay
_THIRD_RUIN = 0.15  # the share of stays that ruins beyond two need for the order to count


@dataclass(frozen=True)
class Criterion:
    """One condition of the verdict.

    Attributes
    ----------
    name
        What is asked.
    value
        What was measured, or None if it could not be.
    relation, threshold
        What the value must be, such as "≥" and 2.
    status
        ``"met"``, ``"failed"`` or ``"undecided"``.
    meaning
        What the result means, and what to try next.
    """

    name: str
    value: float | None
    relation: str
    threshold: float
    status: Status
    meaning: str


@dataclass(frozen=True)
class Judgement:
    """The verdict with its grounds.

    Attributes
    ----------
    verdict
        ``"not itinerant"`` if a criterion failed, else ``"inconclusive"`` if one is undecided,
        else ``"itinerant"``.
    criteria
        Without two ruins there is nothing else to measure, and only that criterion is listed.
    rows_needed
        For an inconclusive record, an estimate of the rows that would settle it.
    """

    verdict: Verdict
    criteria: tuple[Criterion, ...]
    rows_needed: int | None

    @property
    def deciding(self) -> Criterion | None:
        """The first criterion that failed or, without one, the first that is undecided."""
        ranked = [
            c for status in ("failed", "undecided") for c in self.criteria if c.status == status
        ]
        return ranked[0] if ranked else None

    @property
    def reason(self) -> str:
        """The verdict explained in a sentence or two."""
        if self.deciding is None:
            return (
                "The trajectory stays in each of several ruins, wanders between them through a "
                "transition state, and switches unpredictably."
            )
        if self.rows_needed:
            return f"{self.deciding.meaning} About {self.rows_needed:,} rows should do."
        return self.deciding.meaning


def judge(x: Floats, clusters: Ints, labels: Ints, min_pc1: float) -> Judgement:
    """Judge the points ``x``, shape (rows, columns), given their corrected labels and 𝒟."""
    ruins = np.flatnonzero(np.bincount(labels - GAP)[-GAP:])
    several = _criterion(
        "ruins", len(ruins), "≥", 2,
        "There are several dense regions to move between.",
        "There are not two ruins to move between. If you expect some, try a longer record, "
        "another min_cluster_size or other coordinates.",
    )  # fmt: skip
    if several.status == "failed":
        return Judgement("not itinerant", (several,), None)

    visits = measure_visits(x, clusters, labels)
    stays = find_stays(visits, _BRUSH)
    n_switches = int(stays.switched.sum())
    criteria = (
        several,
        *_staying(visits, ruins),
        *_switching(stays, n_switches),
        _transition_state(x, labels, stays, n_switches),
        _more_than_a_line(x, labels, min_pc1),
        _unpredictable(visits, stays, n_switches),
    )
    statuses = {criterion.status for criterion in criteria}
    if "failed" in statuses:
        return Judgement("not itinerant", criteria, None)
    if "undecided" in statuses:
        rows = np.count_nonzero(labels != GAP) * max(2 * LEAST_SWITCHES / max(n_switches, 1), 3)
        rounded = int(round(rows, 1 - int(math.log10(rows))))
        return Judgement("inconclusive", criteria, rounded)
    return Judgement("itinerant", criteria, None)


def _criterion(
    name: str,
    value: float | None,
    relation: str,
    threshold: float,
    if_met: str,
    if_not: str,
    otherwise: Status = "failed",
) -> Criterion:
    if value is None:
        meaning = "There are too few switches to tell."
        return Criterion(name, None, relation, threshold, "undecided", meaning)
    met = value >= threshold if relation == "≥" else value <= threshold
    status, meaning = ("met", if_met) if met else (otherwise, if_not)
    return Criterion(name, float(value), relation, threshold, status, meaning)  # type: ignore[arg-type]


def _typical(values: Floats, visits: RuinVisits, ruins: Ints) -> float:
    """Return the time-weighted median of all visits, or of the second-best ruin's if lower."""
    order = np.argsort(values)
    values, weights, ruin = values[order], (visits.stop - visits.start)[order], visits.ruin[order]

    def median(weights: Ints) -> float:
        total = np.cumsum(weights)
        return values[np.searchsorted(total, total[-1] / 2)]

    return min(median(weights), sorted(median(weights * (ruin == r)) for r in ruins)[-2])


def _staying(visits: RuinVisits, ruins: Ints) -> tuple[Criterion, Criterion]:
    return (
        _criterion(
            "path in a visit", _typical(visits.path, visits, ruins), "≥", LEAST_PATH,
            "A typical visit travels many diameters of its ruin: the trajectory stays there.",
            "A typical visit travels only a few diameters of its ruin: the trajectory passes "
            "through dense regions and does not stay. If they are parts of one orbit, try a "
            "larger min_cluster_size.",
        ),
        _criterion(
            "drift in a visit", -_typical(-visits.drift, visits, ruins), "≤", MOST_DRIFT,
            "Each quarter of a typical visit covers the ruin, so its path is not just noise.",
            "A typical visit creeps across its ruin instead of moving about in it, as a slow "
            "flow or a random walk does. Remove trends, or look on a longer time scale.",
        ),
    )  # fmt: skip


def _switching(stays: Stays, n_switches: int) -> tuple[Criterion, Criterion]:
    revisits = None
    if n_switches >= LEAST_SWITCHES:
        known = np.ones(len(stays.ruin), dtype=bool)
        known[np.unique(stays.ruin, return_index=True)[1]] = False
        revisits = known[1:][stays.switched].mean()
    return (
        _criterion(
            "switches between stays", n_switches, "≥", LEAST_SWITCHES,
            "The trajectory changes ruin often enough to judge.",
            "The trajectory changes ruin too rarely to judge: give a longer record.",
            otherwise="undecided",
        ),
        _criterion(
            "revisits", revisits, "≥", LEAST_REVISITS,
            "Most switches lead to a ruin where the trajectory has stayed before.",
            "Most switches lead to a new ruin, as in a drift. If the ruins are copies of each "
            "other, use coordinates that merge them; otherwise give a longer record.",
            otherwise="undecided" if revisits else "failed",
        ),
    )  # fmt: skip


def _unpredictable(visits: RuinVisits, stays: Stays, n_switches: int) -> Criterion:
    counts = np.sort(np.bincount(stays.ruin))
    if counts[:-2].sum() > _THIRD_RUIN * counts.sum():
        name, threshold, estimate = "entropy of the order", LEAST_ENTROPY, order_entropies
        subject, unit, regular = "The next ruin", " bits", "a fixed order"
    else:
        name, threshold, estimate = "spread of the times", LEAST_SPREAD, timing_spreads
        subject, unit, regular = "With two main ruins, the time of a switch", "", "a clock"
    # Brief touches add false switches and dropping them can drop true ones, so try three cuts.
    cuts = (find_stays(visits, 0), stays, find_stays(visits, LEAST_PATH))
    estimates = [e for cut in cuts for e in estimate(cut)] if n_switches >= LEAST_SWITCHES else []
    if not estimates:
        return _criterion(name, None, "≥", threshold, "", "")

    value, lower, upper = (float(bound) for bound in np.min(estimates, axis=0))
    status: Status = "undecided"
    finding = "may or may not be predictable", " Give a longer record."
    if upper < threshold:
        status = "failed"
        finding = f"follows {regular}", " Look for a cycle or a periodic drive."
    elif value >= threshold and lower >= threshold / 2:
        status, finding = "met", ("cannot be predicted from the earlier ones", "")
    meaning = f"{subject} {finding[0]} (bounds {lower:.2f} to {upper:.2f}{unit}).{finding[1]}"
    return Criterion(name, value, "≥", threshold, status, meaning)


def _transition_state(x: Floats, labels: Ints, stays: Stays, n_switches: int) -> Criterion:
    enough = n_switches >= LEAST_SWITCHES
    passage = float(np.median(passage_paths(x, labels, stays))) if enough else None
    return _criterion(
        "path in a switch", passage, "≥", LEAST_PASSAGE,
        "Between ruins the trajectory wanders widely: there is a transition state.",
        "This is metastable switching without a transition state: the trajectory hops straight "
        "from one state to the next. If passages may be brief, sample more densely.",
    )  # fmt: skip


def _more_than_a_line(x: Floats, labels: Ints, min_pc1: float) -> Criterion:
    # Ruins that are each a line, but different lines, are more than one line.
    share = min_pc1
    if share > MOST_PC1:
        share = min(share, pc1_share(x.compress(labels > NOISE, axis=0)))
    return _criterion(
        "share on one line", share, "≤", MOST_PC1,
        "The ruins do not all lie on one line.",
        "This is metastable switching on a single line, as in a one-dimensional map. If the "
        "system has more coordinates, include them.",
    )  # fmt: skip
