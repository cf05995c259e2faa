"""A baseline that drifts smoothly under the motion: a parabola in time, and slow cosines."""

import numpy as np

from cilib.base.checks import NOISE, Floats, Ints
from cilib.states.coordinates import Coordinates

STIFF, SUPPLE = 8, 48  # terms, two for each slow wave over the record
_BINS = 512  # of time, in which rows are averaged


def trend_share(coordinates: Coordinates, n_terms: int, labels: Ints | None = None) -> float:
    """Return the variance of the baseline, as a share of the record's."""
    return float(_baseline(coordinates, n_terms, labels)[1].var(axis=0).mean())


def detrended(coordinates: Coordinates, n_terms: int, labels: Ints | None = None) -> Coordinates:
    """Subtract the baseline. Given states, it is fitted beside their levels, so it leaves those.

    That works even if the drift has split each state into several.
    """
    times, baseline = _baseline(coordinates, n_terms, labels)
    rows = np.arange(len(coordinates.y))
    return coordinates.without(np.column_stack([np.interp(rows, times, b) for b in baseline.T]))


def _baseline(coordinates: Coordinates, n_terms: int, labels: Ints | None) -> tuple[Floats, Floats]:
    """Return some times, in rows, and the baseline of each component there."""
    rows = coordinates.present if labels is None else np.flatnonzero(labels > NOISE)
    state = 0 * rows if labels is None else labels[rows]
    cell = state * _BINS + rows * _BINS // len(coordinates.y)
    counts = np.bincount(cell)
    cells = np.flatnonzero(counts)
    counts = counts[cells, None]
    sums = np.column_stack([np.bincount(cell, y[rows])[cells] for y in coordinates.y.T])

    time = (np.arange(_BINS)[:, None] + 0.5) / _BINS
    terms = np.hstack([time, time**2, np.cos(np.pi * time * np.arange(2, n_terms - 1))])
    design = np.hstack([terms[cells % _BINS], cells[:, None] // _BINS == np.unique(cells // _BINS)])
    weights = np.linalg.lstsq(design.T @ (counts * design), design.T @ sums, 1e-9)[0]
    seen = np.unique(cells % _BINS)
    baseline = terms[seen] @ weights[: terms.shape[1]]
    return time[seen, 0] * len(coordinates.y), baseline - baseline.mean(axis=0)
