"""Chaos or noise: can similar pasts forecast what a linear model cannot?"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from cilib.base.checks import NOISE, Floats, Ints
from cilib.base.compiling import kernel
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


_REGULAR = Forecast(None, None, "The motion is so regular that there is nothing to forecast.")


def forecast(states: States) -> Forecast:
    """Test the transition state, or all rows if that is small.

    A linear model for each state is fitted to the first half of those rows. In the second half,
    its error is forecast as the mean error of the nearest rows of the first. In a surrogate the
    errors are shifted against the rows, which keeps all but their link to the past.

    A smooth record is almost linear from one row to the next, so it is also tried further ahead.
    """
    if states.absence == "periodic":
        return _REGULAR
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
    segment, span = coordinates.segment, lags[-1] + delay
    rows = lags[-1] + np.flatnonzero((segment[span:] == segment[:-span]) & (segment[span:] >= 0))
    wandering = rows[states.labels[rows] == NOISE]
    rows = wandering if len(wandering) >= max(_LEAST_ROWS * delay, len(rows) // 20) else rows
    if len(rows) < _LEAST_ROWS:
        return Forecast(None, None, "There are too few rows to test a forecast."), 1.0
    learned = spread_out(rows[: len(rows) // 2], _MOST_LEARNED)
    rows = np.append(learned, spread_out(rows[len(rows) // 2 :], _MOST_TESTED))
    past, n = np.hstack([y[rows - lag] for lag in lags]), len(learned)
    errors = _linear_errors(past, y[rows + delay], states.labels[rows], n)
    if np.mean(errors[n:] ** 2) < 1e-8:
        return _REGULAR, 0.0

    shifts = np.append(0, np.linspace(0.1 * n, 0.9 * n, N_SURROGATES).astype(int))
    nearest = np.zeros((len(past) - n, _NEIGHBOURS), np.int64)
    distances = -2 * past[n:] @ past[:n].T
    distances += (past[:n] ** 2).sum(axis=1)
    _find_least(distances, nearest, np.full(nearest.shape, np.inf))
    misses = np.zeros(len(shifts))
    _add_misses(np.vstack([errors[:n]] * 2), errors[n:], nearest, shifts, misses)
    ratios = np.sqrt(misses / (errors[n:] ** 2).sum())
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


@kernel
def _find_least(values: Floats, places: Ints, least: Floats) -> None:
    """Write the least few values of each row, and their places."""
    last = least.shape[1] - 1
    for row in range(len(values)):
        for place in range(values.shape[1]):
            value, k = values[row, place], last
            if value < least[row, last]:
                while k and least[row, k - 1] > value:
                    least[row, k], places[row, k] = least[row, k - 1], places[row, k - 1]
                    k -= 1
                least[row, k], places[row, k] = value, place


@kernel
def _add_misses(known: Floats, tested: Floats, nearest: Ints, shifts: Ints, misses: Floats) -> None:
    """For each shift, add up the square errors of forecasting by the mean of the neighbours."""
    for s in range(len(shifts)):
        for row in range(len(tested)):
            for c in range(tested.shape[1]):
                total = 0.0
                for k in range(_NEIGHBOURS):
                    total += known[np.uint64(nearest[row, k] + shifts[s]), c]
                miss = tested[row, c] - total / _NEIGHBOURS
                misses[s] += miss * miss


def _is_shown(ratio: float | None, p_value: float | None) -> bool:
    return ratio is not None and ratio <= MOST_RATIO and p_value == 1 / (N_SURROGATES + 1)


def _linear_errors(past: Floats, future: Floats, labels: Ints, n_learned: int) -> Floats:
    design = np.column_stack([np.ones(len(past)), past])
    learned = np.arange(len(past)) < n_learned
    errors = future - design @ np.linalg.lstsq(design[:n_learned], future[:n_learned])[0]
    for label in np.unique(labels) if np.ptp(labels) else ():
        own = labels == label
        # A state that the first half hardly saw is fitted on all its rows, which helps the rival.
        fitted = own & learned if (own & learned).sum() >= 5 * design.shape[1] else own
        errors[own] -= design[own] @ np.linalg.lstsq(design[fitted], errors[fitted])[0]
    return errors
