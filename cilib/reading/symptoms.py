"""Signs, in one column, that its values are not what they seem.

Each has a harmless look-alike that must pass: a periodic orbit, a saturating neuron, a spike train.
"""

import math
import re
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cilib.base.checks import Floats, Ints

_TAIL = 0.005  # the share of rows at each end of a channel that may be spikes
_FEW = 16  # levels
_LEAST_FLAT = 20  # rows
_LONGEST_ORBIT = 1024  # rows
_NINES = re.compile(r"-?99+(\.9+|\.25)?|-?3276[78]|65535")


class Column:
    """The finite values of a channel, in their order in time."""

    def __init__(self, values: Floats) -> None:
        self.values = values
        self.levels, self.counts = np.unique(values, return_counts=True)
        self.span = float(self.levels[-1] - self.levels[0])
        tail = max(1, int(_TAIL * len(values)))
        ends = np.searchsorted(np.cumsum(self.counts), [tail + 1, len(values) - tail])
        self.low, self.high = map(float, self.levels[ends])  # of the central 99% of the rows
        self.n_central_levels = int(ends[1] - ends[0]) + 1
        self.size = max(abs(self.low), abs(self.high))

    @cached_property
    def steps(self) -> Floats:
        """The size of each change from one row to the next."""
        return np.abs(np.diff(self.values))

    @cached_property
    def resolution(self) -> float:
        """The least distance between two values."""
        return float(np.diff(self.levels).min())

    @cached_property
    def starts(self) -> Ints:
        """The first row of each run of equal values."""
        return np.concatenate([[0], np.flatnonzero(self.steps) + 1])

    @cached_property
    def lengths(self) -> Ints:
        """The length of each run of equal values."""
        return np.diff(self.starts, append=len(self.values))

    @cached_property
    def is_orbit(self) -> bool:
        """Whether the second half has all but settled on a fixed point or a periodic orbit."""
        half = self.values[len(self.values) // 2 :]
        low, high = np.quantile(half[-4096:], [0.25, 0.75])
        tolerance = max(1e-5 * (high - low), 1e-9 * max(abs(low), abs(high)))
        earlier = half[-2::-1][: min(_LONGEST_ORBIT, len(half) // 4)]
        lags = np.flatnonzero(np.abs(earlier - half[-1]) <= tolerance) + 1
        return any(
            all(np.abs(part[lag:] - part[:-lag]).max() <= tolerance for part in (half[:4096], half))
            for lag in lags
        )

    @property
    def is_coarse(self) -> bool:
        """Whether nearly all rows share a few values, without being a periodic orbit."""
        return len(self.levels) > 1 and self.n_central_levels <= _FEW and not self.is_orbit

    @property
    def is_rounded(self) -> bool:
        """Whether those few values are neighbours on a grid."""
        return self.is_coarse and 0 < self.high - self.low <= 2 * _FEW * self.resolution

    @property
    def is_whole(self) -> bool:
        """Whether all values are whole numbers."""
        return bool((self.levels == np.round(self.levels)).all())

    @property
    def is_counts(self) -> bool:
        """Whether it counts events, as a spike train does: whole numbers, mostly 0."""
        return self.levels[0] == 0 and self.counts[0] > 0.55 * len(self.values) and self.is_whole


def missing_markers(column: Column) -> list[float]:
    """Find repeated values that stand for no measurement, such as −999."""
    levels, counts = column.levels, column.counts
    if len(levels) < 3:
        return []
    markers = []
    for i in np.flatnonzero(counts > 1) if len(levels) <= _FEW else _outstanding(counts):
        value, rest = float(levels[i]), levels[[int(i == 0), -1 - int(i == len(levels) - 1)]]
        distance = max(rest[0] - value, value - rest[1]) / (rest[1] - rest[0])
        nines = _NINES.fullmatch(f"{value:.7g}") is not None
        fine = len(levels) > _FEW
        rare = fine and counts[i] < 0.25 * len(column.values)
        if distance > 10:  # far outside the other values, in units of their range
            found = nines or fine
        elif distance > 0.5:
            found = nines or (rare and value in (0, -1))
        else:
            heaped = counts[i] > 10 * np.delete(counts[max(i - 1, 0) : i + 2], min(i, 1)).max()
            clipped = 0 < distance < 0.02
            found = (
                heaped and not clipped and (fine if nines else rare and value == 0 and distance < 0)
            )
        if found and not column.is_orbit:
            markers.append(value)
    return markers


def flat_stretches(column: Column) -> list[tuple[int, int]]:
    """Find the first and last row of each run in which a lively channel stops dead."""
    starts, lengths = column.starts, column.lengths
    if len(column.levels) <= _FEW or lengths.max() < _LEAST_FLAT:
        return []
    long = np.flatnonzero(lengths >= _LEAST_FLAT)

    # Five steps and five runs on either side of each long run, mirrored at the ends.
    steps = sliding_window_view(np.pad(column.steps[starts[1:] - 1], 5, "symmetric"), 10)[long]
    usual, entering, leaving = np.median(steps, axis=1), steps[:, 4], steps[:, 5]
    around = sliding_window_view(np.pad(lengths, 5, "reflect"), 11)[long]
    neighbours = around.sum(axis=1) - lengths[long]
    # A motion that comes to rest, or is too slow for its resolution, does so by tiny steps.
    lively = (usual > 1.5 * column.resolution) & (entering > 1e-6 * column.span)
    # Rest at the floor or the ceiling is natural, unless the channel seldom goes there, and jumps.
    level, near = column.values[starts], 1e-3 * column.span
    inside = (column.levels[0] + near < level) & (level < column.levels[-1] - near)
    jumped = (np.minimum(entering, leaving) > 10 * usual) & (inside.mean() > 0.95)
    dead = long[lively & (lengths[long] >= 2 * neighbours) & (inside[long] | jumped)]
    if len(dead) >= 10 and len({(level[i], lengths[i]) for i in dead[1:-1]}) == 1:
        return []  # the same rest again and again is a refractory period
    return [(int(starts[i]), int(starts[i] + lengths[i] - 1)) for i in dead]


def clipped_at(column: Column) -> list[float]:
    """Find the ends of the range at which values pile up abruptly. A floor of 0 is natural."""
    limits = []
    for order in (slice(None), slice(None, None, -1)):
        levels, counts = column.levels[order], column.counts[order]
        if len(levels) <= _FEW or column.levels[0] == levels[0] == 0:
            continue
        if counts[0] < max(10, _TAIL * len(column.values), 4 * counts[1:4].max()):
            continue
        depth = np.abs(levels[1:] - levels[0])
        # A smooth saturation crowds the values beside its limit, at every scale.
        bands = 1.001 * np.maximum([1e-3 * column.span, 1e-2 * column.span], column.resolution)
        saturates = all(
            counts[1:][depth <= band].sum() >= 0.25 * counts[1:][depth <= 10 * band].sum()
            for band in bands
        )
        if not saturates and not _is_reset(column, levels[0]) and not column.is_orbit:
            limits.append(float(levels[0]))
    return limits


def wrapping_period(column: Column) -> float | None:
    """Find the period, 2π or 360, of an angle that jumps from one end of its range to the other."""
    low, high = column.levels[[0, -1]]
    for period in (math.tau, 360.0):
        first = 0 if low > -period / 4 else -period / 2
        fits = first - 0.002 * period <= low and high <= first + 1.002 * period
        if not fits or column.span < 0.85 * period:
            continue
        turns = column.steps / period
        across, ordinary = 1 - turns[turns > 0.7], turns[turns < 0.3]
        at_ends = [
            np.count_nonzero(np.abs(column.values - end) < 0.01 * period)
            for end in (first, first + period)
        ]
        # A slow angle takes few middling steps, and crosses the cut by steps like its others.
        middling = len(turns) - len(ordinary) - len(across)
        slow = middling < min(len(across), len(ordinary)) and (
            0 < np.median(across) <= 2 * np.quantile(ordinary, 0.99)
        )
        # A fast one fills its range right up to both ends.
        fast = min(*at_ends, np.count_nonzero(turns > 0.5)) >= 5 and not column.is_coarse
        if slow or fast:
            return period
    return None


def holds_labels(column: Column) -> bool:
    """Whether a column holds at most 100 whole numbers, each of which lasts."""
    if not 2 <= len(column.levels) <= 100 or not column.is_whole:
        return False
    seldom = len(column.starts) < 0.02 * len(column.values)
    return seldom and bool(np.mean(column.lengths <= 5) < 0.3)  # every other run of spikes is short


def _outstanding(counts: Ints) -> Ints:
    """Return the repeated levels among the two ends and the five commonest."""
    repeated = np.flatnonzero(counts > 1)
    commonest = repeated[np.argsort(counts[repeated])[-5:]]
    return np.intersect1d(repeated, [0, len(counts) - 1, *commonest])


def _is_reset(column: Column, level: float) -> bool:
    """Whether a smooth signal always jumps to or from ``level``, as a neuron does when it fires."""
    change = np.diff((column.values == level).astype(np.int8))
    ways = [way for way in (change == 1, change == -1) if way.any()]
    jumps = [np.quantile(column.steps[way], 0.05) for way in ways]
    return bool(max(jumps) > 0.5 * column.span > 10 * np.median(column.steps[change == 0]))
