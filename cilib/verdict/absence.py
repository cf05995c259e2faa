"""Say what it means that a record has fewer than two lasting states."""

import math
from typing import NamedTuple

import numpy as np

from cilib.states import slowness
from cilib.states.baseline import SUPPLE, trend_share
from cilib.states.linearity import informative_channels
from cilib.states.moments import views
from cilib.states.search import States
from cilib.verdict.judgement import Kind

TRENDING = 0.5  # the share of the variance in a baseline, for a drift

_FEWEST_ROWS = 200  # in which the narrowest windows can show anything slow
_SHORT = 1000  # delays: a record this short may lie within one stay


class Explanation(NamedTuple):
    """The kind of a record, the reason in a sentence, and the rows that would settle a doubt."""

    kind: Kind
    meaning: str
    rows_needed: int | None = None


def explain_absence(states: States) -> Explanation:
    """Say no only on evidence: the record is long enough, and nothing slow is left over."""
    coordinates, absence = states.coordinates, states.absence
    none = Explanation("no lasting states", states.notes[0].replace("found:", "found, as"))
    if absence == "periodic":
        return none
    if states.count == 1 and states.window > 1:
        return Explanation("bursts from one state", "Every burst falls back into the same state.")
    if len(coordinates.present) < _FEWEST_ROWS:
        meaning = "The record is too short to show a lasting state."
        return Explanation("unresolved", meaning, 10 * _SHORT)
    if absence not in ("fast", "faint") and trend_share(coordinates, 4) >= TRENDING:
        meaning = "A smooth trend holds most of the variance, and no states recur on it."
        return Explanation("drift", meaning)
    if absence in ("width", None) and any(map(slowness.slowest_scale, views(coordinates))):
        return Explanation(
            "unresolved",
            "Something changes slowly, but there are no states at the given width. Try another "
            "window=, or leave it out to have it chosen.",
        )
    if _has_slow_remainder(states):
        return Explanation(
            "unresolved",
            "Something changes slowly, and not as linear noise does, but it falls into no distinct "
            "states. Try a longer or more densely sampled record, other channels, or window=.",
        )
    if _may_be_one_stay(states):
        meaning = "The record is so short that it may lie within a single stay."
        return Explanation("unresolved", meaning, rounded(10 * _SHORT * coordinates.delay))
    return none


def _has_slow_remainder(states: States) -> bool:
    if states.absence == "unsound" and trend_share(states.coordinates, SUPPLE // 2) >= TRENDING:
        return True
    return states.absence in ("faint", "unsound") and slowness.slower_than_linear(
        states.coordinates
    )


def _may_be_one_stay(states: States) -> bool:
    coordinates = states.coordinates
    if states.absence == "linear" or len(coordinates.present) >= _SHORT * coordinates.delay:
        return False
    y = np.where(coordinates.segment[:, None] < 0, np.nan, coordinates.y)
    return len(informative_channels(y)) > 0


def rounded(rows: float) -> int:
    """Round a number of rows to two digits."""
    return int(round(rows, 1 - int(math.log10(rows))))
