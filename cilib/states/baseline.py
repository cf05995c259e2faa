"""A baseline that drifts smoothly over the whole record."""

import numpy as np
from numpy.polynomial.legendre import legvander

from cilib.base.checks import NOISE, Floats, Ints
from cilib.states.coordinates import Coordinates, spread_out

DEGREE = 7  # of the polynomial: up to three slow waves


def trend_share(coordinates: Coordinates, degree: int = DEGREE) -> float:
    """Return the share of the record's variance that a polynomial in time explains."""
    rows = spread_out(coordinates.present, 2048)
    y, design = coordinates.y[rows], _design(coordinates, rows, degree)
    residual = y - design @ np.linalg.lstsq(design, y)[0]
    return float(1 - residual.var(axis=0).sum() / y.var(axis=0).sum()) if y.any() else 0.0


def detrended(coordinates: Coordinates, labels: Ints | None = None) -> Coordinates:
    """Subtract the baseline. Given states, it is fitted beside their levels, so it leaves those."""
    rows = spread_out(coordinates.present)
    levels = np.empty((len(rows), 0))
    if labels is not None:
        rows = rows[labels[rows] > NOISE]
        levels = (labels[rows, None] == np.unique(labels[rows])) * 1.0
        levels -= levels.mean(axis=0)
    design = np.hstack([_design(coordinates, rows, DEGREE), levels])
    weights = np.linalg.lstsq(design, coordinates.y[rows])[0][: DEGREE + 1]
    return coordinates.without(
        _design(coordinates, np.arange(len(coordinates.y)), DEGREE) @ weights
    )


def _design(coordinates: Coordinates, rows: Ints, degree: int) -> Floats:
    return np.asarray(legvander(2 * rows / len(coordinates.y) - 1, degree), float)
