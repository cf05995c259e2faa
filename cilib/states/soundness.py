"""Ask of each class of windows whether it is a state: apart from the others, and no passage."""

import numpy as np

from cilib.base.checks import NOISE
from cilib.states.refining import SAME, Partition, block_runs, fit

MOST_CREEP = 0.3
_PLATEAU = 0.12  # creep that is this small beside the distance to the next state does no harm
_SHARP_BY_CHANCE = 0.9  # what chance may add to a sharpness, times the root of the windows
_SHARP_TOGETHER = 0.35
_FEW = 12  # windows, too few for their lowest decile to mean much
_DISJOINT = 1.0  # nats a row and lag: a margin at which even single rows are told apart


def is_sound(partition: Partition) -> np.ndarray:
    """Say of each state whether it stands apart and lasts."""
    return _stands_apart(partition) & _lasts(partition)


def is_nearly_sound(partition: Partition) -> np.ndarray:
    """Say of each state whether it lasts, and has at most a little overlap with the others."""
    apart = partition.held_out.sharpness[:, :-2].min(axis=1) >= SAME / 2
    return apart & _lasts(partition)


def without_shoulders(partition: Partition) -> Partition:
    """Drop the unsound classes of which a tenth of the held-out windows prefer another.

    Such a class is the edge of a state, where passages begin and end.
    """
    kept = (partition.held_out.sharpness[:, :-2].min(axis=1) >= 0) | is_sound(partition)
    if kept.all():
        return partition
    number = np.append(np.where(kept, np.cumsum(kept) - 1, NOISE), NOISE)
    return fit(partition.windows, number[partition.labels], int(kept.sum()))


def _stands_apart(partition: Partition) -> np.ndarray:
    """Whether held-out windows keep clear of the borders to nine in ten of the other states."""
    windows, count = partition.windows, partition.model.n_states
    margin, sharpness, _ = (measure[:, : max(count, 2)] for measure in partition.held_out)
    n_windows = np.bincount(partition.labels - NOISE)[1:, None] / windows.span
    clear = sharpness >= SAME + _SHARP_BY_CHANCE / np.sqrt(n_windows)
    if count > 1:
        # A few outlying rows cost a thin state's windows dearly, so the other side may vouch.
        both = (sharpness + sharpness.T) / 2 - _SHARP_BY_CHANCE / np.sqrt(n_windows)
        clear |= (sharpness > 0) & (both >= _SHARP_TOGETHER)
        disjoint = np.minimum(margin, margin.T) >= _DISJOINT * windows.view.n_lags
        clear |= disjoint & (np.minimum(n_windows, n_windows.T) < _FEW)
    return clear.mean(axis=1) >= 0.9


def _lasts(partition: Partition) -> np.ndarray:
    """Whether the motion covers the state again and again, or else rests on a plateau.

    The creep is the share of a state's variance that survives averaging over each quarter of a
    run. It is near 0 in the first case, and near 1 on an arc of a slow orbit.
    """
    windows, count = partition.windows, partition.model.n_states
    z, mean = windows.view.z[:, 1:], partition.mean[:count]
    state, start, length = block_runs(windows, partition.labels)
    state, start, length = state[state > NOISE], start[state > NOISE], length[state > NOISE]
    edges = windows.first[start, None] + windows.size * length[:, None] * np.arange(5) // 4
    sizes = np.diff(edges)
    rows = np.bincount(state, sizes.sum(axis=1))

    totals = np.vstack([0 * z[0], np.cumsum(z, axis=0)])
    offsets = np.diff(totals[edges], axis=1) - sizes[..., None] * mean[state, None]
    creep = np.bincount(state, ((offsets**2).sum(axis=2) / np.maximum(sizes, 1)).sum(axis=1))
    squares = np.append(0, np.cumsum(np.einsum("ij,ij->i", z, z)))
    scatter = np.bincount(state, squares[edges[:, -1]] - squares[edges[:, 0]])
    scatter -= rows * (mean**2).sum(axis=1)
    others = partition.mean[: max(count, 2)]
    nearest = np.sort(((mean[:, None] - others) ** 2).sum(axis=2))[:, 1]
    return (creep <= MOST_CREEP * scatter) | (creep <= _PLATEAU**2 * nearest * rows)
