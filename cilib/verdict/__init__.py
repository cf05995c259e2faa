"""Judge the motion among the states."""

from cilib.verdict.criteria import (
    LEAST_ENTROPY,
    LEAST_PASSAGE,
    LEAST_PATH,
    LEAST_REVISITS,
    LEAST_SPREAD,
    LEAST_SWITCHES,
    MOST_DRIFT,
    MOST_PC1,
    Criterion,
    Judgement,
    Status,
    Verdict,
    judge,
)

__all__ = [
    "Criterion",
    "Judgement",
    "LEAST_ENTROPY",
    "LEAST_PASSAGE",
    "LEAST_PATH",
    "LEAST_REVISITS",
    "LEAST_SPREAD",
    "LEAST_SWITCHES",
    "MOST_DRIFT",
    "MOST_PC1",
    "Status",
    "Verdict",
    "judge",
]
