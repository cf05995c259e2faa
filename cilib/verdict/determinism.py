"""Chaos or noise: can similar pasts forecast what a linear model cannot?"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from cilib.base.checks import NOISE, Floats, Ints
from cilib.states.coordinates import spread_out
from cilib.states.search import States

Determinism = Literal["shown", "not shown"]

MOST_RATIO = 0.8
N_SURROGATES = 99
_NEIGHBOURS = 8
_MOST_LEARNED, _MOST_TESTED = 1500, 150
_LEAST_ROWS = 300
_DIMENSION = 3  # at least, of the past; with fewer channels it is made up with delays
_COMPONENTS = 6
_SMOOTH = 0.4  # the share of the variance that a linear forecast leaves, at most


@dataclass(frozen=True)
class Forecast:
    """The test of determinism.

    Attributes
    ----------
    ratio
        The error of a forecast from neighbours over that of a linear one, on held-out rows. It
        is a little above 1 for noise. None if it could not be measured.
    p_value
        The share of surrogates, and the record itself, that forecast as well.
    reason
        What that means, in a sentence.
    """

    ratio: float | None
    p_value: float | None
    reason: str

    @property
    def determinism(self) -> Determinism:
        """``"shown"`` if the forecast is clearly better, and better than every surrogate's."""
        return "shown" if _is_shown(self.ratio, self.p_value) else "not shown"


def forecast(states: States) -> Forecast:
    """Test the transition state, or all rows if that is small.

    A linear model for each state is fitted to the first half of those rows. In the second half,
    its error is forecast as the mean error of the nearest rows of the first. In a surrogate the
    errors are shifted against the rows, which keeps all but their link to the past.

    A smooth record is almost linear from one row to the next, so it is also tried further ahead.
    """
    delay = states.coordinates.delay
    near, linear_error = _forecast(states, delay)
    if near.determinism == "shown" or near.ratio is None or linear_error > _SMOOTH:
        return near
    far = _forecast(states, 4 * delay)[0]
    return far if far.determinism == "shown" else near


def _forecast(states: States, delay: int) -> tuple[Forecast, float]:
    """Forecast ``delay`` rows ahead. Also return the share of the variance in the linear errors."""
    coordinates = states.coordinates
    y = coordinates.y[:, :_COMPONENTS]
    lags = delay * np.arange(-(-_DIMENSION // y.shape[1]))
    rows = coordinates.present
    rows = rows[(rows >= lags[-1]) & (rows < len(y) - delay)]
    rows = rows[coordinates.segment[rows - lags[-1]] == coordinates.segment[rows + delay]]
    wandering = rows[states.labels[rows] == NOISE]
    rows = wandering if len(wandering) >= max(_LEAST_ROWS * delay, len(rows) // 20) else rows
    if len(rows) < _LEAST_ROWS:
        return Forecast(None, None, "There are too few rows to test a forecast."), 1.0
    learned = spread_out(rows[: len(rows) // 2], _MOST_LEARNED)
    rows = np.append(learned, spread_out(rows[len(rows) // 2 :], _MOST_TESTED))
    past, n = np.hstack([y[rows - lag] for lag in lags]), len(learned)
    errors = _linear_errors(past, y[rows + delay], states.labels[rows], n)
    if np.mean(errors[n:] ** 2) < 1e-8 or states.absence == "periodic":
        reason = "The motion is so regular that there is nothing to forecast."
        return Forecast(None, None, reason), 0.0

    distances = (past[:n] ** 2).sum(axis=1) - 2 * past[n:] @ past[:n].T
    nearest = np.argpartition(distances, _NEIGHBOURS, axis=1)[:, :_NEIGHBOURS]
    shifts = np.append(0, np.linspace(0.1 * n, 0.9 * n, N_SURROGATES).astype(int))
    twice = np.vstack([errors[:n], errors[:n]])
    guesses = np.mean(
        [twice.take(column + shifts[:, None], axis=0) for column in nearest.T], axis=0
    )
    ratios = np.sqrt(((errors[n:] - guesses) ** 2).sum(axis=(1, 2)) / (errors[n:] ** 2).sum())
    ratio, p_value = float(ratios[0]), float(np.mean(ratios <= ratios[0]))
    meaning = (
        f"and less than in any of {N_SURROGATES} surrogates: the motion follows a nonlinear rule"
        if _is_shown(ratio, p_value)
        else "which does not rule out noise; nor chaos of many dimensions, or sampled coarsely"
    )
    reason = (
        f"A forecast from similar pasts has {ratio:.2f} times the error of a linear one, {meaning}."
    )
    return Forecast(ratio, p_value, reason), float(np.mean(errors**2) / y[rows].var(axis=0).mean())


def _is_shown(ratio: float | None, p_value: float | None) -> bool:
    return ratio is not None and ratio <= MOST_RATIO and p_value == 1 / (N_SURROGATES + 1)


def _linear_errors(past: Floats, future: Floats, labels: Ints, n_learned: int) -> Floats:
    design = np.column_stack([np.ones(len(past)), past])
    learned = np.arange(len(past)) < n_learned
    errors = future - design @ np.linalg.lstsq(design[learned], future[learned])[0]
    for label in np.unique(labels):
        own = labels == label
        # A state that the first half hardly saw is fitted on all its rows, which helps the rival.
        fitted = own & learned if (own & learned).sum() >= 5 * design.shape[1] else own
        if not own.all():
            errors[own] -= design[own] @ np.linalg.lstsq(design[fitted], errors[fitted])[0]
    return errors
