"""Label rows with the likeliest sequence of states, when each change of state has a price."""

from dataclasses import dataclass

import numpy as np

from cilib.base.checks import GAP, NOISE, Floats, Ints
from cilib.base.compiling import kernel
from cilib.procedure.visits import runs
from cilib.states.coordinates import Coordinates
from cilib.states.moments import row_moments

_CHUNK = 65_536  # rows labelled at once
_TILE = 2_048  # rows whose moments fit in the cache


@dataclass(frozen=True, eq=False)
class Model:
    """A Gaussian for each state, then one or more for the rows that are in none."""

    weights: Floats  # (Gaussians, moments), from likelihood_weights
    n_states: int
    price: float  # of a change, in units of log-likelihood


def decode(scores: Floats, piece: Ints, n_states: int, price: float, shortest: float) -> Ints:
    """Label rows, given each Gaussian's log-likelihoods as a column. Drop very short runs."""
    labels, came_from = np.empty((2, len(scores)), np.int64)
    stayed, best = np.empty(scores.shape, np.bool_), np.zeros(scores.shape[1])
    _viterbi(np.ascontiguousarray(scores), piece, float(price), best, stayed, came_from, labels)
    labels[labels >= n_states] = NOISE
    length = runs(labels + (n_states + 1) * piece)[2]
    labels[np.repeat(length < shortest, length)] = NOISE
    return labels


def label_rows(coordinates: Coordinates, model: Model, window: int) -> Ints:
    """Label every row of a record."""
    labels, present = np.full(len(coordinates.y), GAP), coordinates.present
    for rows in np.array_split(present, -(-len(present) // max(_CHUNK, 16 * window))):
        scores, piece = row_scores(coordinates, model, rows), coordinates.segment[rows]
        labels[rows] = decode(scores, piece, model.n_states, model.price, window / 2)
    return labels


def row_scores(coordinates: Coordinates, model: Model, rows: Ints) -> Floats:
    """Return the log-likelihood of some rows under each Gaussian."""
    tiles = np.array_split(rows, len(rows) // _TILE + 1)
    return np.vstack([row_moments(coordinates.vectors(tile)) @ model.weights.T for tile in tiles])


@kernel
def _viterbi(
    scores: Floats,
    piece: Ints,
    price: float,
    best: Floats,
    stayed: np.ndarray,
    came_from: Ints,
    labels: Ints,
) -> None:
    leader = 0
    for row in range(len(scores)):
        changed = best[leader] - (price if piece[row] == piece[row - 1] else 0.0)
        came_from[row], leader = leader, 0
        for k in range(len(best)):
            stayed[row, k] = best[k] > changed
            best[k] = (best[k] if stayed[row, k] else changed) + scores[row, k]
            if best[k] > best[leader]:
                leader = k
    for row in range(len(scores) - 1, -1, -1):
        labels[row] = leader
        if not stayed[row, leader]:
            leader = came_from[row]
