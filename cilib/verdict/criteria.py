"""Judge a record's states, with one criterion for each part of the definition of itinerancy."""

from dataclasses import replace

import numpy as np

from cilib.base.checks import Floats, Ints
from cilib.states import slowness
from cilib.states.baseline import SUPPLE, trend_share
from cilib.states.coordinates import find_coordinates
from cilib.states.ruins import Ruins
from cilib.states.search import States, of_ruins
from cilib.verdict.absence import TRENDING, explain_absence, rounded
from cilib.verdict.judgement import Criterion, Judgement, Kind, Status
from cilib.verdict.passages import progress, switch_paths
from cilib.verdict.predictability import order_entropies, timing_spreads

LEAST_SWITCHES = 12
MOST_PROGRESS = 0.4
LEAST_ENTROPY = 1 / 3
LEAST_SPREAD = 0.15
LEAST_PASSAGE = 2.5
MOST_UNEXPLAINED = 0.5

_THIRD_STATE = 0.15  # the share of stays that states beyond two need for the order to count
_MOST_WANDERING = 0.1  # the share of switches, in metastable switching
_LEAST_STEPS = 5  # stays, for a staircase

_KIND_IF_FAILED: dict[str, Kind] = {
    "progress": "drift",
    "entropy of the order": "regular tour",
    "spread of the times": "regular tour",
    "path in a switch": "metastable switching",
}


def judge_states(states: States) -> Judgement:
    """Give the verdict and the kind."""
    if states.count < 2:
        return _without_states(states)
    n_switches = int(states.stays.switched.sum())
    lasting = _lasting(states, "met", "There are states to move between.")
    stationary, wanders = _no_progress(states), _wanders(states, n_switches)
    of_switches = (_switches(n_switches), stationary, _unpredictable(states, n_switches), wanders)
    criteria = (lasting, *of_switches)
    failed = [criterion for criterion in criteria if criterion.status == "failed"]
    if failed:
        kind = _KIND_IF_FAILED[failed[0].name]
        doubt = explained(states)
        if doubt.status == "met" or kind == "drift":
            return Judgement("not itinerant", criteria, None, kind)
        # The failure may be of the states and not of the motion, so it is no evidence.
        doubted = (replace(c, status="undecided") if c in failed else c for c in of_switches)
        return Judgement("inconclusive", (lasting, doubt, *doubted), None)
    if any(c.status == "undecided" and c.value is not None for c in (stationary, wanders)):
        return Judgement("inconclusive", criteria, None)  # more rows would not help
    if any(criterion.status == "undecided" for criterion in criteria):
        factor = max(2 * LEAST_SWITCHES / max(n_switches, 1), 3)
        return Judgement(
            "inconclusive", criteria, rounded(factor * len(states.coordinates.present))
        )
    return Judgement("itinerant", criteria, None, "itinerancy")


def judge(x: Floats, clusters: Ints, labels: Ints, min_pc1: float) -> Judgement:
    """Judge the paper's ruins of the points ``x`` as they are. ``min_pc1`` has no effect."""
    return judge_states(of_ruins(find_coordinates(x), Ruins(x, clusters, labels), ""))


def _lasting(states: States, status: Status, meaning: str) -> Criterion:
    return Criterion("lasting states", states.count, "≥", 2, status, meaning)


def _without_states(states: States) -> Judgement:
    kind, meaning, rows_needed = explain_absence(states)
    if kind == "unresolved":
        return Judgement("inconclusive", (_lasting(states, "undecided", meaning),), rows_needed)
    return Judgement("not itinerant", (_lasting(states, "failed", meaning),), None, kind)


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
    if value >= threshold if relation == "≥" else value <= threshold:
        return Criterion(name, float(value), relation, threshold, "met", if_met)
    return Criterion(name, float(value), relation, threshold, otherwise, if_not)


def _switches(n_switches: int) -> Criterion:
    return _criterion(
        "switches between stays",
        n_switches,
        "≥",
        LEAST_SWITCHES,
        if_met="The state changes often enough to judge.",
        if_not="The state changes too rarely to judge: give a longer record.",
        otherwise="undecided",
    )


def _no_progress(states: States) -> Criterion:
    visited = states.stays.ruin
    # Among few stays a trend may be chance, unless no state ever recurs.
    enough = len(visited) > LEAST_SWITCHES or _LEAST_STEPS <= len(visited) == len(set(visited))
    value = progress(states) if enough else None
    # The steps of a staircase are level. If the states themselves slide, they may hide a return.
    sliding = (value or 0) > MOST_PROGRESS and (
        trend_share(states.coordinates, SUPPLE, states.labels) >= TRENDING
    )
    return _criterion(
        "progress",
        value,
        "≤",
        MOST_PROGRESS,
        if_met="Later stays lie no further off than earlier ones: the motion keeps to one region.",
        if_not="The states slide along a baseline that could not be removed: subtract it."
        if sliding
        else "The later a stay, the further off it lies, as on a staircase.",
        otherwise="undecided" if sliding else "failed",
    )


def _unpredictable(states: States, n_switches: int) -> Criterion:
    counts = np.sort(np.bincount(states.stays.ruin))
    if counts[:-2].sum() > _THIRD_STATE * counts.sum():
        name, threshold, estimate = "entropy of the order", LEAST_ENTROPY, order_entropies
        subject, unit, regular = "The next state", " bits", "a fixed order"
    else:
        name, threshold, estimate = "spread of the times", LEAST_SPREAD, timing_spreads
        subject, unit, regular = "With two main states, the time of a switch", "", "a clock"
    # Brief touches add false switches and dropping them can drop true ones, so try each reading.
    readings = states.readings if n_switches >= LEAST_SWITCHES else ()
    estimates = [e for stays in readings for e in estimate(stays)]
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


def _wanders(states: States, n_switches: int) -> Criterion:
    paths = switch_paths(states) if n_switches >= LEAST_SWITCHES else np.empty(0)
    # Where the motion hops, hardly any switch wanders. A mixture suggests that a state was split.
    mixed = np.count_nonzero(paths >= LEAST_PASSAGE) > max(_MOST_WANDERING * len(paths), 2)
    return _criterion(
        "path in a switch",
        float(np.median(paths)) if len(paths) else None,
        "≥",
        LEAST_PASSAGE,
        if_met="Between stays the trajectory wanders widely: there is a transition state.",
        if_not="Most switches are hops, but others wander widely, so the motion is near the "
        "border of itinerancy, or a state was split in two. Sample more densely, or try window=."
        if mixed
        else "This is metastable switching without a transition state: the trajectory hops "
        "straight from one state to the next. If passages may be brief, sample more densely.",
        otherwise="undecided" if mixed else "failed",
    )


def explained(states: States) -> Criterion:
    """Ask whether the states account for enough of the slow variation to be trusted with a no."""
    return _criterion(
        "unexplained share",
        slowness.unexplained_share(states.coordinates, states.labels),
        "≤",
        MOST_UNEXPLAINED,
        if_met="The states account for most of what changes slowly.",
        if_not="The states leave most of what changes slowly unexplained, so they may be the "
        "wrong ones. Try other channels, or another window=.",
        otherwise="undecided",
    )
