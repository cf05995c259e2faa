"""Measures of how a trajectory moves within the paper's ruins, and its stays.

The diameter of a set of points is here twice their root mean square distance from their mean.
"""

import math
from dataclasses import dataclass

import numpy as np

from cilib.base.checks import GAP, NOISE, Floats, Ints
from cilib.base.compiling import kernel
from cilib.procedure.visits import runs

_PARTS = 4
RULER = 1 / 3  # of the record's diameter


@dataclass(frozen=True, eq=False)
class RuinVisits:
    """The visits to ruins. Every array has shape (visits,)."""

    ruin: Ints
    start: Ints
    stop: Ints
    segment: Ints
    path: Floats  # the distance travelled, in diameters of the ruin
    drift: Floats  # see _drifts
    central: np.ndarray  # whether it comes within half a diameter of the mean of a cluster


@dataclass(frozen=True, eq=False)
class Stays:
    """Visits with their returns merged in, so that neighbours in a segment differ in ruin."""

    ruin: Ints
    start: Ints
    stop: Ints
    segment: Ints

    @property
    def switched(self) -> np.ndarray:
        """For each stay but the last, whether a switch follows it, and not a gap."""
        return self.segment[1:] == self.segment[:-1]


def measure_visits(x: Floats, clusters: Ints, labels: Ints) -> RuinVisits:
    """Measure the path and the drift of every visit to a ruin."""
    state, start, length = runs(labels)
    kept = state > NOISE
    ruin, segment = state[kept], np.cumsum(state == GAP)[kept]
    start, stop = start[kept], (start + length)[kept]
    path = paths(x, start, stop, 0.0) / _spread(x, labels)[2][ruin]
    means, squares, diameters = _spread(x, clusters)
    near = np.append(0, np.cumsum((clusters > NOISE) & (4 * squares <= diameters[clusters] ** 2)))
    drift = np.zeros(len(start))
    sums = np.empty((len(means), _PARTS, x.shape[1] + 1))
    _drifts(x, clusters, means, squares, start, stop, sums, drift)
    return RuinVisits(ruin, start, stop, segment, path, drift, near[stop] > near[start])


def find_stays(visits: RuinVisits, least_path: float) -> Stays:
    """Drop the visits that are shorter or only brush a ruin's edge, and merge the returns."""
    kept = visits.central & (visits.path >= least_path)
    return merge_returns(
        visits.ruin[kept], visits.start[kept], visits.stop[kept], visits.segment[kept]
    )


def merge_returns(state: Ints, start: Ints, stop: Ints, segment: Ints) -> Stays:
    """Join successive runs in one state and segment into a stay."""
    _, first, count = runs(state + segment * (state.max(initial=0) + 1))
    return Stays(state[first], start[first], stop[first + count - 1], segment[first])


def passage_paths(x: Floats, labels: Ints, stays: Stays) -> Floats:
    """Return the distance travelled during each switch, in diameters of the record.

    It is paced out with a coarse ruler, so that noise and dense sampling add nothing.
    """
    diameter = _spread(x, np.minimum(labels + 1, 0))[2][0]
    start, stop = stays.stop[:-1][stays.switched] - 1, stays.start[1:][stays.switched] + 1
    return paths(x, start, stop, RULER * diameter) / diameter


def paths(x: Floats, start: Ints, stop: Ints, ruler: float) -> Floats:
    """Add up the moves of at least ``ruler`` in each stretch of rows."""
    lengths = np.zeros(len(start))
    _paths(x, start, stop, float(ruler), lengths)
    return lengths


def _spread(x: Floats, labels: Ints) -> tuple[Floats, Floats, Floats]:
    """Return each label's mean, each row's squared distance from its own, and the diameters.

    The diameter of a single point is infinite: nothing moves about in it.
    """
    inside = labels > NOISE
    counts = np.maximum(np.bincount(labels[inside], minlength=1), 1)
    means, squares = np.zeros((len(counts), x.shape[1])), np.zeros(len(x))
    _centre(x, labels, counts, means, squares)
    scatter = np.bincount(labels[inside], squares[inside], 1)
    diameters = np.where(scatter > 0, 2 * np.sqrt(scatter / counts), np.inf)
    return means, squares, np.append(diameters, [np.inf, np.inf])  # for the labels below 0


@kernel
def _paths(x: Floats, start: Ints, stop: Ints, ruler: float, lengths: Floats) -> None:
    for i in range(len(start)):
        anchor = start[i]
        for row in range(start[i] + 1, stop[i]):
            move = 0.0
            for c in range(x.shape[1]):
                move += (x[row, c] - x[anchor, c]) * (x[row, c] - x[anchor, c])
            if move >= ruler * ruler:
                lengths[i] += math.sqrt(move)
                anchor = row


@kernel
def _centre(x: Floats, labels: Ints, counts: Ints, means: Floats, squares: Floats) -> None:
    for row in range(len(x)):
        if labels[row] > NOISE:
            for c in range(x.shape[1]):
                means[labels[row], c] += x[row, c]
    for k in range(len(means)):
        for c in range(x.shape[1]):
            means[k, c] /= counts[k]
    for row in range(len(x)):
        if labels[row] > NOISE:
            for c in range(x.shape[1]):
                offset = x[row, c] - means[labels[row], c]
                squares[row] += offset * offset


@kernel
def _drifts(
    x: Floats,
    clusters: Ints,
    means: Floats,
    squares: Floats,
    start: Ints,
    stop: Ints,
    sums: Floats,
    drift: Floats,
) -> None:
    """Write the share of each visit's scatter that survives averaging over its quarters.

    Scatter is measured from the mean of each row's cluster. The share is 0 if every quarter
    covers the ruin, and near 1 if the visit creeps across it. What chance gives is taken off.
    The last column of ``sums`` counts the rows.
    """
    for visit in range(len(start)):
        length = stop[visit] - start[visit]
        if length < 2 * _PARTS:
            continue
        for i in range(sums.size):
            sums.flat[i] = 0.0
        total, n = 0.0, 0
        for row in range(start[visit], stop[visit]):
            k, part = clusters[row], (row - start[visit]) * _PARTS // length
            if k > NOISE:
                n += 1
                total += squares[row]
                sums[k, part, -1] += 1
                for c in range(x.shape[1]):
                    sums[k, part, c] += x[row, c] - means[k, c]
        within, freedom = total, n
        for k in range(len(means)):
            for part in range(_PARTS):
                if sums[k, part, -1]:
                    freedom -= 1
                    for c in range(x.shape[1]):
                        within -= sums[k, part, c] * sums[k, part, c] / sums[k, part, -1]
        if freedom and total and within / freedom < total / n:
            drift[visit] = 1 - (within / freedom) / (total / n)
