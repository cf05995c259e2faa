"""Ask whether the paper's ruins are lasting states."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cilib.base.checks import NOISE, Floats, Ints
from cilib.states.motion import RuinVisits, Stays, find_stays, measure_visits

LEAST_PATH = 9.0  # of a typical visit, in diameters of its ruin
MOST_DRIFT = 0.2
_BRUSH = 3.0  # a visit with a shorter path is no stay


@dataclass(frozen=True, eq=False)
class Ruins:
    """What the paper's method found, and how the trajectory moves in it."""

    points: Floats
    clusters: Ints
    labels: Ints
    embedded: bool = False  # whether a point reaches over several rows

    @cached_property
    def last(self) -> bool:
        """Whether there are several, in which a typical visit moves about and does not creep."""
        counts = np.bincount(self.labels[self.labels > NOISE])
        if np.count_nonzero(counts) < 2:
            return False
        visits, ruins = self._visits, np.flatnonzero(counts)
        path, drift = _typical(visits.path, visits, ruins), -_typical(-visits.drift, visits, ruins)
        return path >= LEAST_PATH and drift <= MOST_DRIFT

    @property
    def stays(self) -> tuple[Stays, ...]:
        """The stays, and two other readings: with every brief visit, and with long ones only."""
        return tuple(find_stays(self._visits, path) for path in (_BRUSH, 0, LEAST_PATH))

    @cached_property
    def _visits(self) -> RuinVisits:
        return measure_visits(self.points, self.clusters, self.labels)


def _typical(values: Floats, visits: RuinVisits, ruins: Ints) -> float:
    """Return the time-weighted median of all visits, or of the second-best ruin's if lower."""
    order = np.argsort(values)
    values, weights, ruin = values[order], (visits.stop - visits.start)[order], visits.ruin[order]

    def median(weights: Ints) -> float:
        total = np.cumsum(weights)
        return values[np.searchsorted(total, total[-1] / 2)]

    return min(median(weights), sorted(median(weights * (ruin == r)) for r in ruins)[-2])
