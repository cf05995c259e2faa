"""Turn proposed clusters of windows into states, and keep those that deserve the name."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cilib.base.checks import NOISE, Floats, Ints
from cilib.procedure.visits import runs
from cilib.states.decoding import Model, decode
from cilib.states.moments import likelihood_weights, mean_and_covariance, thickened
from cilib.states.windows import Windows

SAME = 0.2  # the sharpness of a border drawn through one Gaussian cloud
_CLEAR = 0.5  # and of one across a clear gap
_LASTING = 2  # widths, for half of a state's time
_ROUNDS = 30
_HANDICAP = 0.1  # nats a row and lag against being in no state, so that states win ties
_PRICE = 4  # of a change, in nats of independent evidence
_GATEWAY = 0.6  # the share of switches that must cross a wide class for it to be no state
_LEAST_CROSSINGS = 5
_CLEARLY_WIDER = 0.15  # in the logarithm of the standard deviation


class Borders(NamedTuple):
    """By how much each state's windows (row) prefer it to each Gaussian (column)."""

    margin: Floats  # the median, in nats a row
    sharpness: Floats  # the lowest decile over the median: near 1 across a gap, 0.2 in a crowd
    redundancy: Floats  # the factor by which dependent rows overcount the evidence


@dataclass(frozen=True, eq=False)
class Partition:
    """States on the blocks of one width."""

    windows: Windows
    labels: Ints  # of the blocks
    model: Model
    borders: Borders
    mean: Floats  # of each Gaussian
    volume: Floats  # of each Gaussian: the logarithm of its standard deviation in a mean direction

    @property
    def window(self) -> int:
        """The width in rows of the record."""
        return self.windows.width * self.windows.view.stride

    @cached_property
    def held_out(self) -> Borders:
        """The borders when each half of every run is judged by a fit to the other halves.

        A Gaussian fitted to a few rows always suits them, so chance can make borders look sharp.
        """
        windows, labels, count = self.windows, self.labels, self.model.n_states
        _, start, length = block_runs(windows, labels)
        early = np.arange(len(labels)) < np.repeat(start + length / 2, length)
        scores = np.empty((len(self.mean), len(labels)))
        for half in (early, ~early):
            weights = likelihood_weights(*_gaussians(windows, labels, count, ~half))
            np.copyto(scores, weights @ windows.blocks.T, where=half)
        first = windows.middle - windows.span // 2
        scores = np.mean([scores.take(first + i, axis=1) for i in range(windows.span)], axis=0)
        return _borders(windows, labels, scores)


def refine(windows: Windows, labels: Ints, least_states: int = 2) -> Partition | None:
    """Fit a Gaussian to each class and relabel the blocks, until nothing is merged or dropped.

    Two classes merge if the border between them runs through a crowd of windows. A class is
    dropped if its runs are brief, or if it is the wide motion between the others.
    """
    settled = 0  # relabellings since the classes last changed
    for attempt in range(_ROUNDS):
        kept = np.unique(labels[labels > NOISE])
        if len(kept) < least_states:
            return None
        labels = np.where(labels > NOISE, np.searchsorted(kept, labels), NOISE)
        partition = fit(windows, labels, len(kept))
        if settled and (merged := _merged(labels, partition.borders)) is not None:
            labels, settled = merged, 0
        elif settled < 2:
            model = partition.model
            scores = windows.blocks @ model.weights.T * windows.size
            labels = decode(scores, windows.piece, len(kept), model.price, windows.span / 2)
            settled += 1
            if attempt and (brief := _brief(windows, labels)).any():
                labels, settled = np.where(brief, NOISE, labels), 1
        elif len(gateways := _gateways(partition)):
            labels, settled = np.where(np.isin(labels, gateways), NOISE, labels), 0
        elif (merged := _merged(labels, partition.held_out)) is not None:
            labels, settled = merged, 0
        else:
            return partition
    return None


def block_runs(windows: Windows, labels: Ints) -> tuple[Ints, Ints, Ints]:
    """Return the label, first block and length of each run. A gap ends a run."""
    _, start, length = runs(labels + (labels.max() + 2) * windows.piece)
    return labels[start], start, length


def _gaussians(
    windows: Windows, labels: Ints, count: int, used: np.ndarray | bool = True
) -> tuple[Floats, Floats]:
    """Return the mean and covariance of each state, of the blocks in none, and of all."""
    members = (labels == np.append(np.arange(count), NOISE)[:, None]) & used
    members[~members.any(axis=1)] = True
    sizes = np.count_nonzero(members, axis=1)
    moments = np.vstack([members.astype(float) @ windows.blocks / sizes[:, None], windows.overall])
    mean, covariance = mean_and_covariance(moments)
    # Few rows give too thin a covariance, so each class borrows a few from the whole record.
    borrowed = mean.shape[1] / 2
    share = (borrowed / (borrowed + sizes * windows.size / windows.view.delay))[:, None, None]
    covariance[:-1] += share * (covariance[-1] - covariance[:-1])
    return mean, thickened(covariance, windows.view.grain)


def fit(windows: Windows, labels: Ints, count: int) -> Partition:
    """Fit a Gaussian to each of ``count`` classes of blocks, and measure their borders."""
    mean, covariance = _gaussians(windows, labels, count)
    volume = np.linalg.slogdet(covariance)[1] / (2 * mean.shape[1])
    weights = likelihood_weights(mean, covariance)
    weights[count:, 0] -= _HANDICAP * windows.view.n_lags
    borders = _borders(windows, labels, weights @ windows.moments.T)
    rival = borders.margin[:, : max(count, 2)].argmin(axis=1)
    redundancy = np.minimum(borders.redundancy[np.arange(count), rival], windows.width)
    overlap = windows.view.n_lags * windows.view.delay  # each row is in this many vectors' worth
    price = _PRICE * np.maximum(redundancy, overlap).mean()
    return Partition(windows, labels, Model(weights, count, price), borders, mean, volume)


def _borders(windows: Windows, labels: Ints, scores: Floats) -> Borders:
    """Measure the borders, given each Gaussian's mean log-likelihood in each window."""
    count = len(scores) - 2
    quantiles = np.zeros((count, len(scores), 3))
    for state in range(count):
        own = scores.compress(labels[windows.middle] == state, axis=1)
        if own.size:
            ranks = (own.shape[1] * np.array([0.1, 0.16, 0.5])).astype(int)
            quantiles[state] = np.sort(own[state] - own)[:, ranks]
    decile, low, median = quantiles.transpose(2, 0, 1)
    median = np.maximum(median, 1e-9)
    borders = Borders(median, decile / median, windows.width * (median - low) ** 2 / (2 * median))
    np.fill_diagonal(borders.margin, np.inf)
    np.fill_diagonal(borders.sharpness, np.inf)
    return borders


def _merged(labels: Ints, borders: Borders) -> Ints | None:
    sharpness = np.maximum(borders.sharpness[:, :-2], borders.sharpness[:, :-2].T)
    pairs = np.argwhere(np.triu(sharpness < SAME))
    labels, touched = labels.copy(), set[int]()
    for a, b in sorted(pairs.tolist(), key=lambda pair: sharpness[*pair]):
        if touched.isdisjoint((a, b)):
            labels[labels == b] = a
        touched |= {a, b}
    return labels if touched else None


def _brief(windows: Windows, labels: Ints) -> np.ndarray:
    state, _, length = block_runs(windows, labels)
    lasting = np.bincount(state - NOISE, length * (length >= _LASTING * windows.span))
    return (2 * lasting < np.bincount(state - NOISE, length))[labels - NOISE] & (labels > NOISE)


def _gateways(partition: Partition) -> Ints:
    """Return the classes that are the transition state, and no states.

    They are about as wide as the rows in no state, clearly wider than the other classes, and
    most switches among those others cross them or such rows. A wide class stays a state if it
    stands clear of everything else, and many switches go around it.
    """
    volume, rest = partition.volume[:-2], partition.volume[-2:].min()
    narrow = np.sort(volume)[(len(volume) - 1) // 4 or 1] if len(volume) > 2 else np.inf
    wide = np.flatnonzero(volume - narrow > max(_CLEARLY_WIDER, 0.6 * (rest - narrow)))
    state, start, _ = block_runs(partition.windows, partition.labels)
    others = np.flatnonzero((state > NOISE) & ~np.isin(state, wide))
    piece = partition.windows.piece[start[others]]
    switched = (np.diff(state[others]) != 0) & (np.diff(piece) == 0)
    indirect = np.diff(others)[switched] > 1
    if indirect.sum() < max(_LEAST_CROSSINGS, _GATEWAY * len(indirect)):
        return wide[:0]
    crossed = np.diff(np.cumsum(state == wide[:, None], axis=1)[:, others])[:, switched] > 0
    clear = partition.borders.sharpness[wide, :-1].min(axis=1) >= _CLEAR
    return wide[~clear | (crossed.mean(axis=1) >= _GATEWAY)]
