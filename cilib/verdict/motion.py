"""Measures of how a trajectory moves within ruins and between them.

The diameter of a set of points is here twice their root mean square distance from their mean.
"""

from dataclasses import dataclass

import numpy as np
from numba import njit

from cilib.base.checks import GAP, NOISE, Floats, Ints
from cilib.procedure.visits import runs

_PARTS = 4
_RULER = 1 / 3  # of the record's diameter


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
    path = _paths(x, start, stop, 0.0) / _moments(x, labels - GAP)[1][ruin - GAP]
    means, diameters = (moment[-GAP:] for moment in _moments(x, clusters - GAP))
    drift = _drifts(x, clusters, means, start, stop)
    central = _central(x, clusters, means, diameters, start, stop)
    return RuinVisits(ruin, start, stop, segment, path, drift, central)


def find_stays(visits: RuinVisits, least_path: float) -> Stays:
    """Drop the visits that are shorter or only brush a ruin's edge, and merge the returns."""
    kept = np.flatnonzero(visits.central & (visits.path >= least_path))
    _, first, count = runs(visits.ruin[kept] + visits.segment[kept] * (visits.ruin.max() + 1))
    first, last = kept[first], kept[first + count - 1]
    return Stays(visits.ruin[first], visits.start[first], visits.stop[last], visits.segment[first])


def passage_paths(x: Floats, labels: Ints, stays: Stays) -> Floats:
    """Return the distance travelled during each switch, in diameters of the record.

    It is paced out with a coarse ruler, so that noise and dense sampling add nothing.
    """
    diameter = _moments(x, (labels != GAP).astype(np.int64))[1][1]
    start, stop = stays.stop[:-1][stays.switched] - 1, stays.start[1:][stays.switched] + 1
    return _paths(x, start, stop, _RULER * diameter) / diameter


@njit(cache=True)
def _paths(x: Floats, start: Ints, stop: Ints, ruler: float) -> Floats:
    """Add up the moves of at least ``ruler`` in each stretch of rows."""
    paths = np.zeros(len(start))
    for i in range(len(start)):
        anchor = start[i]
        for row in range(start[i] + 1, stop[i]):
            move = 0.0
            for c in range(x.shape[1]):
                move += (x[row, c] - x[anchor, c]) ** 2
            if move >= ruler * ruler:
                paths[i] += np.sqrt(move)
                anchor = row
    return paths


@njit(cache=True)
def _moments(x: Floats, group: Ints) -> tuple[Floats, Floats]:
    """Return each group's mean and diameter. A point's is infinite: nothing moves about in it."""
    counts = np.maximum(np.bincount(group), 1)
    means, squares = np.zeros((len(counts), x.shape[1])), np.zeros(len(counts))
    for row in range(len(x)):
        for c in range(x.shape[1]):
            means[group[row], c] += x[row, c]
    means /= counts.reshape(-1, 1)
    for row in range(len(x)):
        for c in range(x.shape[1]):
            squares[group[row]] += (x[row, c] - means[group[row], c]) ** 2
    return means, np.where(squares > 0, 2 * np.sqrt(squares / counts), np.inf)


@njit(cache=True)
def _central(
    x: Floats, clusters: Ints, means: Floats, diameters: Floats, start: Ints, stop: Ints
) -> np.ndarray:
    central = np.zeros(len(start), np.bool_)
    for visit in range(len(start)):
        for row in range(start[visit], stop[visit]):
            k, distance = clusters[row], 0.0
            if k > NOISE:
                for c in range(x.shape[1]):
                    distance += (x[row, c] - means[k, c]) ** 2
                if np.sqrt(distance) <= diameters[k] / 2:
                    central[visit] = True
                    break
    return central


@njit(cache=True)
def _drifts(x: Floats, clusters: Ints, means: Floats, start: Ints, stop: Ints) -> Floats:
    """Return the share of each visit's scatter that survives averaging over its quarters.

    Scatter is measured from the mean of each row's cluster. The share is 0 if every quarter
    covers the ruin, and near 1 if the visit creeps across it. What chance gives is taken off.
    """
    drift = np.zeros(len(start))
    counts = np.zeros((len(means), _PARTS))
    sums = np.zeros((len(means), _PARTS, x.shape[1]))
    for visit in range(len(start)):
        length = stop[visit] - start[visit]
        if length < 2 * _PARTS:
            continue
        counts[:], sums[:] = 0, 0
        total, n = 0.0, 0
        for row in range(start[visit], stop[visit]):
            k, part = clusters[row], (row - start[visit]) * _PARTS // length
            if k > NOISE:
                n += 1
                counts[k, part] += 1
                for c in range(x.shape[1]):
                    sums[k, part, c] += x[row, c] - means[k, c]
                    total += (x[row, c] - means[k, c]) ** 2
        within, freedom = total, n
        for k in range(len(means)):
            for part in range(_PARTS):
                if counts[k, part]:
                    freedom -= 1
                    for c in range(x.shape[1]):
                        within -= sums[k, part, c] ** 2 / counts[k, part]
        if freedom and total:
            drift[visit] = max(1 - (within / freedom) / (total / n), 0.0)
    return drift
