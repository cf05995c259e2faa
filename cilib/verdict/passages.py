"""Measures of the way from stay to stay: how far it wanders, and whether it leads away."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cilib.base.checks import GAP, NOISE, Floats, Ints
from cilib.states.coordinates import spread_out
from cilib.states.decoding import row_scores
from cilib.states.motion import RULER, paths
from cilib.states.search import States

_MOST_SWITCHES = 300  # that are measured
_LONGEST = 300  # delays of a passage that are followed
_GLANCE = 8  # delays, over which the end of a stay is compared with the rest of its state
_OFTEN_ODD = 0.58  # the least share of odd ends on each side
_SIGNIFICANT = 4.0  # standard errors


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
    before, after = _frayed_ends(states, switches)
    return [
        np.concatenate([np.arange(a - m, a + 1), rows[kept], np.arange(b, b + n + 1)])
        for a, m, rows, kept, b, n in zip(
            left, before, between, foreign, arrived, after, strict=True
        )
    ]


def _frayed_ends(states: States, switches: Ints) -> tuple[Ints, Ints]:
    """Count the rows before and after each switch in which a stay is not yet, or no longer, itself.

    A Gaussian is generous, and takes in part of the way to and from its state. Call a few rows
    *odd* if they fit it less well than half of the state's rows do. Beside a hop, half are odd.
    Only if clearly more are, on both sides, do the odd ends belong to the passage.
    """
    stays, none = states.stays, 0 * switches
    if states.window == 1:
        return none, none
    lags, delay = states.coordinates.lags, states.coordinates.delay
    ends = []
    for stay, edge, inward, reach in (
        (switches, stays.stop - 1, -1, lags[-1]),
        (switches + 1, stays.start, 1, -lags[0]),
    ):
        room = np.maximum((stays.stop - stays.start)[stay] // 2 - reach, 0)
        depth = reach + np.minimum(delay * np.arange(_LONGEST // 4), room[:, None])
        fit = _fit(states, edge[stay, None] + inward * depth, stays.ruin[stay])
        typical = sliding_window_view(fit, _GLANCE, axis=1).mean(axis=2) >= 0
        typical[:, -1] = True
        ends.append(np.minimum(delay * typical.argmax(axis=1), room))
    odd = np.mean(np.array(ends) > 0, axis=1)
    chance = 0.5 + _SIGNIFICANT * np.sqrt(0.25 / (2 * len(switches)))
    return (ends[0], ends[1]) if odd.min() >= _OFTEN_ODD and odd.mean() >= chance else (none, none)


def _fit(states: States, rows: Ints, state: Ints) -> Floats:
    """Return by how much each line of ``rows`` suits its ``state`` better than is usual there."""
    coordinates, model = states.coordinates, states.model
    assert model is not None
    glance = coordinates.delay * np.arange(_GLANCE)
    starts = spread_out(np.flatnonzero(states.labels[: -glance[-1]] > NOISE), 1024)
    starts = starts[(states.labels[starts[:, None] + glance] == states.labels[starts, None]).all(1)]
    usual = row_scores(coordinates, model, (starts[:, None] + glance).ravel())
    usual = (usual - usual[:, -1:]).reshape(len(starts), _GLANCE, len(model.weights)).mean(axis=1)
    scores = row_scores(coordinates, model, rows.ravel()).reshape(*rows.shape, -1)
    fit = np.zeros(rows.shape)
    for label in np.intersect1d(state, states.labels[starts]):
        own = usual[states.labels[starts] == label]
        k, lines = own[:, : model.n_states].mean(axis=0).argmax(), state == label
        fit[lines] = scores[lines, :, k] - scores[lines, :, -1] - np.median(own[:, k])
    return fit


def switch_paths(states: States) -> Floats:
    """Return the distance travelled in each switch, in diameters of the record.

    It is paced out with a coarse ruler, so that noise and dense sampling add nothing. A switch
    that swings out further than one diameter is measured in its own extent, so that a single
    loop, however wide, gives about 3 at most.
    """
    passages, (axes, diameter) = passage_rows(states), telling_axes(states)
    stop = np.cumsum([len(rows) for rows in passages])
    points = states.coordinates.y[np.concatenate(passages)] @ axes
    start = np.append(0, stop[:-1])
    travelled = paths(points, start, stop, RULER * diameter)
    return travelled / np.maximum(_extents(points, start, stop - start), diameter)


def _extents(points: Floats, start: Ints, length: Ints) -> Floats:
    """Return about the greatest distance between two points of each stretch."""
    means = np.add.reduceat(points, start) / length[:, None]
    squares = ((points - np.repeat(means, length, axis=0)) ** 2).sum(axis=1)
    (greatest,) = np.nonzero(squares == np.repeat(np.maximum.reduceat(squares, start), length))
    outermost = np.repeat(points[greatest[np.searchsorted(greatest, start)]], length, axis=0)
    return np.sqrt(np.maximum.reduceat(((points - outermost) ** 2).sum(axis=1), start))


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
