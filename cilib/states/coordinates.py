"""The few standardised coordinates in which states are sought, and their time scale."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from cilib.base.checks import Floats, Ints
from cilib.base.compiling import kernel
from cilib.procedure.visits import runs

Reach = Literal["row", "step", "rhythm"]

MOST_ROWS = 32_768  # that any model is fitted to; the others are only labelled
_ROWS_A_CHANNEL = 256  # that the scaling and the axes are fitted to
_PIECES = 8  # of a longer record, spread evenly over it
_COMPONENTS = 12
_LEAST_DIMENSION = 5  # of a delay vector
_RHYTHM_LAGS, _RHYTHM_COMPONENTS = 6, 4  # in the longest delay vector
_TAIL = 0.002  # the share of rows at each end of a channel that may be spikes
_CHUNK = 2**21  # values handled at once


@dataclass(frozen=True, eq=False)
class Coordinates:
    """Principal components of the standardised channels, the largest first."""

    y: Floats  # (rows, components), of mean variance 1; 0 in gaps
    segment: Ints  # numbers the unbroken stretches; −1 in gaps
    grain: float  # the variance that rounding the channels adds to a component
    reach: Reach = "step"  # of a delay vector

    @cached_property
    def present(self) -> Ints:
        """The rows that are not gaps."""
        return np.flatnonzero(self.segment >= 0)

    @cached_property
    def delay(self) -> int:
        """The rows that the fast motion needs to move on: about an eighth of its period."""
        rows = excerpts(self.present)
        if len(rows) == len(self.y):
            return _delay(self.y, self.segment)
        return _delay(self.y.take(rows, axis=0), pieces(rows))

    @cached_property
    def lags(self) -> Ints:
        """The offsets of the rows that make up a delay vector, centred on 0.

        It reaches over one row, one step of the fast motion, or more than its period.
        """
        count, step = max(2, -(-_LEAST_DIMENSION // self.y.shape[1])), self.delay
        if self.reach == "row":
            count = 1
        elif self.reach == "rhythm":
            count, step = _RHYTHM_LAGS, 2 * self.delay
        return step * np.arange(count) - step * (count - 1) // 2

    @property
    def is_smooth(self) -> bool:
        """Whether a row mostly resembles the one a delay later, as in a flow and not in a map."""
        y = self.y.take(excerpts(self.present), axis=0)
        return bool(np.vdot(y[self.delay :], y[: -self.delay]) > np.vdot(y, y) / 2)

    @cached_property
    def _bounds(self) -> tuple[Ints, Ints]:
        segment, start, length = runs(self.segment)
        return start[segment >= 0], (start + length - 1)[segment >= 0]

    def vectors(self, rows: Ints) -> Floats:
        """Return a 1 and the delay vector of each row. At a gap the last row is repeated."""
        count = min(self.y.shape[1], _RHYTHM_COMPONENTS if self.reach == "rhythm" else _COMPONENTS)
        vectors = np.empty((len(rows), 1 + len(self.lags) * count))
        _fill_vectors(self.y, rows, self.segment, *self._bounds, self.lags, vectors)
        return vectors

    def without(self, baseline: Floats) -> "Coordinates":
        """Subtract a baseline, and scale what is left to mean variance 1."""
        y = np.where(self.segment[:, None] >= 0, self.y - baseline, 0)
        scale = y[spread_out(self.present)].std() or 1
        return replace(self, y=y / scale, grain=self.grain / scale**2)


@kernel
def _fill_vectors(
    y: Floats, rows: Ints, segment: Ints, first: Ints, last: Ints, lags: Ints, out: Floats
) -> None:
    count = (out.shape[1] - 1) // len(lags)  # of the leading components
    for i in range(len(rows)):
        own = segment[rows[i]]
        out[i, 0] = 1.0
        for k in range(len(lags)):
            row = min(max(rows[i] + lags[k], first[own]), last[own])
            for c in range(count):
                out[i, 1 + k * count + c] = y[row, c]


def find_coordinates(x: Floats, channels: Ints | None = None) -> Coordinates:
    """Standardise some ``channels`` of ``x``, or all, and keep a dozen principal components."""
    missing = np.isnan(x[:, 0])
    segment = np.zeros(len(x), np.int64)
    if missing.any():
        segment = np.where(missing, -1, np.cumsum(~missing & np.r_[True, missing[:-1]]) - 1)
    columns = slice(None) if channels is None else channels
    rows = spread_out(np.flatnonzero(~missing), min(_ROWS_A_CHANNEL * (x.shape[1] + 16), MOST_ROWS))
    # NumPy is far faster along a channel than across a few.
    sample = np.asfortranarray(x.take(rows, axis=0)[:, columns])
    scaling = Scaling.fit(sample)
    standard = scaling.apply(sample)
    variances, axes = np.linalg.eigh(standard.T @ standard / len(standard))
    count = int(np.clip(np.count_nonzero(variances > 1e-6 * variances[-1]), 1, _COMPONENTS))
    axes = axes[:, ::-1][:, :count] / np.sqrt(variances[-count:].mean() or 1)
    axes *= upright(standard @ axes)
    y, step = np.empty((len(x), count)), max(_CHUNK // x.shape[1], 1)
    for first in range(0, len(x), step):
        chunk = np.asarray(x[first : first + step, columns], order="F" if len(axes) < 8 else "C")
        np.matmul(scaling.apply(chunk), axes, out=y[first : first + step])
    y[missing] = 0
    grain = (scaling.step * scaling.factor) ** 2 / 12 @ (axes**2).mean(axis=1)
    return Coordinates(y, segment, float(grain))


@dataclass(frozen=True, eq=False)
class Scaling:
    """Cuts off each channel's spikes, and gives it mean 0 and variance 1, or 0 if constant."""

    low: Floats
    high: Floats
    mean: Floats
    factor: Floats
    step: Floats  # the least difference between two values

    @classmethod
    def fit(cls, x: Floats) -> "Scaling":
        """Measure the channels of ``x``, which has no gaps."""
        ordered = np.sort(np.ascontiguousarray(x.T))
        tail = int(_TAIL * len(x))
        low, high = ordered[:, tail], ordered[:, -1 - tail]
        span = high - low
        varies = span > 1e-12 * np.maximum(np.abs(low), np.abs(high))
        span = np.where(varies, span, 1)
        low, high = low - span, high + span
        unit = (np.clip(ordered.T, low, high) - low) / span  # whose squares cannot overflow
        middle = unit.mean(axis=0)
        unit -= middle
        spread = np.sqrt(np.einsum("ij,ij->j", unit, unit) / len(unit))
        factor = varies / (span * np.where(varies, spread, 1))
        rises = np.diff(ordered)
        step = np.minimum(np.where(rises > 0, rises, np.inf).min(axis=1, initial=np.inf), span)
        return cls(low, high, low + span * middle, factor, step)

    def apply(self, x: Floats) -> Floats:
        """Standardise rows of the same channels."""
        standard = np.clip(x, self.low, self.high)
        standard -= self.mean
        standard *= self.factor
        return standard


def upright(components: Floats) -> Floats:
    """Give each principal component a sign, by a rule that the order of channels cannot change."""
    weights = np.linspace(1, 2, len(components)) ** 2
    return np.where(weights @ components < 0, -1.0, 1.0)


def spread_out(rows: Ints, most: int = MOST_ROWS) -> Ints:
    """Keep at most ``most`` rows, evenly but with a jitter that no period can lock on to."""
    stride = -(-len(rows) // most)
    if stride <= 1:
        return rows
    count = len(rows) // stride
    return rows[stride * np.arange(count) + np.random.default_rng(0).integers(0, stride, count)]


def excerpts(rows: Ints, most: int = MOST_ROWS) -> Ints:
    """Keep at most ``most`` rows, in a few unthinned stretches."""
    if len(rows) <= most:
        return rows
    starts = np.linspace(0, len(rows) - most // _PIECES, _PIECES).astype(np.int64)
    return rows[(starts[:, None] + np.arange(most // _PIECES)).ravel()]


def pieces(rows: Ints) -> Ints:
    """Number the stretches of consecutive rows."""
    return np.cumsum(np.diff(rows, prepend=rows[0]) > 1)


def _hold(steps: Floats) -> int:
    """Return for how many rows each sample is repeated, if that is regular, or else 1."""
    if steps.all():
        return 1
    lengths = np.diff(np.flatnonzero(steps))
    usual = int(np.median(lengths)) if len(lengths) else 1
    return usual if 1 < usual <= 64 and np.mean(np.abs(lengths - usual) <= 1) > 0.6 else 1


def _delay(y: Floats, piece: Ints) -> int:
    """Return the longest lag up to which the motion is ballistic, as it is only if oversampled.

    The mean square displacement then gains four times as much from one doubling of the lag to
    the next. Diffusion and hops gain twice as much, and white noise adds nothing. A gain
    does not count if it is slight, or less than what bursts add to a single step.
    """
    steps = np.diff(y, axis=0) ** 2 @ np.ones(y.shape[1])
    delay, lag = _hold(steps), 1
    squares: list[float] = []
    steps *= piece[1:] == piece[:-1]
    blocks = steps[: len(steps) // 16 * 16].reshape(-1, 16).mean(axis=1)
    bursts = blocks.mean() - np.median(blocks) if len(blocks) else 0.0
    while np.count_nonzero(within := piece[lag:] == piece[:-lag]) > 7 * lag:
        moves = y[lag:] - y[:-lag] if within.all() else (y[lag:] - y[:-lag])[within]
        squares.append(float(np.vdot(moves, moves) / len(moves)))
        if len(squares) >= 3:
            earlier, later = np.diff(squares[-3:])
            chance = 2 * squares[-3] / np.sqrt(y.size)
            if later > 2.6 * (max(earlier, 0) + chance) and later > max(bursts, squares[-1] / 7):
                delay = max(delay, lag // 2)
            elif abs(earlier) > 4 * chance or lag >= 256:
                break
        lag *= 2
    return delay
