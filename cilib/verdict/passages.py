"""Measures of the way from stay to stay: how far it wanders, and whether it leads away."""

import numpy as np

from cilib.base.checks import GAP, NOISE, Floats, Ints
from cilib.states.coordinates import spread_out
from cilib.states.decoding import row_scores
from cilib.states.motion import RULER, paths
from cilib.states.search import States

_MOST_SWITCHES = 300  # that are measured
_LONGEST = 300  # delays of a passage that are followed


def passage_rows(states: States) -> list[Ints]:
    """List, for some switches, the last row of a stay, the rows that fit no state, and the next.

    A row is judged by its delay vector, and one that overlaps a stay is not counted. So neither
    a window nor an embedding can turn a hop into a passage.
    """
    stays, coordinates, model = states.stays, states.coordinates, states.model
    assert model is not None
    switches = spread_out(np.flatnonzero(stays.switched), _MOST_SWITCHES)
    left, arrived = stays.stop[switches] - 1, stays.start[switches + 1]
    first = left + 1 - coordinates.lags[0]
    last = np.minimum(arrived - coordinates.lags[-1], first + _LONGEST * coordinates.delay)
    between = [np.arange(a, b) for a, b in zip(first, last, strict=True)]
    scores = row_scores(coordinates, model, np.concatenate(between))
    foreign = scores[:, model.n_states :].max(axis=1) > scores[:, : model.n_states].max(axis=1)
    foreign = np.split(foreign, np.cumsum([len(rows) for rows in between[:-1]]))
    return [
        np.r_[a, rows[kept], b]
        for a, rows, kept, b in zip(left, between, foreign, arrived, strict=True)
    ]


def switch_paths(states: States) -> Floats:
    """Return the distance travelled in each switch, in diameters of the record.

    It is paced out with a coarse ruler, so that noise and dense sampling add nothing.
    """
    passages, (axes, diameter) = passage_rows(states), telling_axes(states)
    stop = np.cumsum([len(rows) for rows in passages])
    points = states.coordinates.y[np.concatenate(passages)] @ axes
    return paths(points, np.append(0, stop[:-1]), stop, RULER * diameter) / diameter


def telling_axes(states: States) -> tuple[Floats, float]:
    """Weigh each direction by how much the states differ along it. Also return the diameter."""
    rows = spread_out(np.flatnonzero(states.labels != GAP), 8192)
    y, labels = states.coordinates.y[rows], states.labels[rows]
    y = y - y.mean(axis=0)
    groups = [y[labels == label] for label in np.unique(labels)]
    shares = np.array([len(group) for group in groups]) / len(y)
    means = np.array([group.mean(axis=0) for group in groups])
    spreads = np.array([np.atleast_2d(np.cov(group.T, ddof=0)) for group in groups])
    excess = spreads - np.einsum("k,kij->ij", shares, spreads)
    telling = np.einsum("k,kij->ij", shares, means[:, :, None] * means[:, None] + excess @ excess)
    weights, axes = np.linalg.eigh(telling)
    # Every direction with a tenth of the greatest weight counts in full.
    axes *= np.sqrt(np.clip(10 * weights / (weights[-1] or 1), 0, 1))
    return axes, 2 * float(np.sqrt((y @ axes).var(axis=0).sum())) or 1.0


def stay_distances(states: States) -> tuple[Ints, Floats]:
    """Return, for pairs of stays, how many switches and how far apart in state they lie."""
    stays = states.stays
    kept = spread_out(np.arange(len(stays.ruin)), 200)
    rows = spread_out(np.flatnonzero(states.labels > NOISE), 8192)
    y, labels = states.coordinates.y[rows], states.labels[rows]
    places = np.zeros((states.labels.max() + 1, 2 * y.shape[1]))
    for state in np.unique(labels):
        own = y[labels == state]
        places[state] = np.append(own.mean(axis=0), own.std(axis=0))
    i, j = np.triu_indices(len(kept), 1)
    distances = np.linalg.norm(places[:, None] - places, axis=2)
    return kept[j] - kept[i], distances[stays.ruin[kept[i]], stays.ruin[kept[j]]]


def progress(states: States) -> float:
    """Return the correlation between how late one stay follows another and how far off it lies."""
    separation, distance = stay_distances(states)
    return float(np.corrcoef(separation, distance)[0, 1]) if np.ptp(distance) else 0.0
