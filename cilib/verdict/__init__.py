"""Judge the motion among the states: its kind, the verdict, and whether it is deterministic."""

from cilib.states.ruins import LEAST_PATH, MOST_DRIFT
from cilib.verdict.criteria import (
    LEAST_ENTROPY,
    LEAST_PASSAGE,
    LEAST_SPREAD,
    LEAST_SWITCHES,
    judge,
    judge_states,
)
from cilib.verdict.determinism import Forecast
from cilib.verdict.judgement import KINDS, Criterion, Judgement, Kind, Status, Verdict

# No criterion uses these two. They are kept for programs that import them.
LEAST_REVISITS = 0.5
MOST_PC1 = 0.99

__all__ = [
    "KINDS",
    "LEAST_ENTROPY",
    "LEAST_PASSAGE",
    "LEAST_PATH",
    "LEAST_SPREAD",
    "LEAST_SWITCHES",
    "MOST_DRIFT",
    "Criterion",
    "Forecast",
    "Judgement",
    "Kind",
    "Status",
    "Verdict",
    "judge",
    "judge_states",
]
