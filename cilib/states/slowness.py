"""Cheap looks for anything slow in a record: before a search for states, and after it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cilib.base.checks import NOISE, Floats, Ints
from cilib.procedure.visits import runs
from cilib.states.coordinates import Coordinates, excerpts
from cilib.states.moments import View, views
from cilib.systems.instruments import random_phases

_NARROWEST = 8  # vectors in a block
_LEAST_BLOCKS = 24
_PERSISTENT = 0.15  # a correlation between blocks that are two apart, beyond chance
_FAINTEST = 1e-3  # a variance of block moments, in units of the record's, that counts
_LONGEST_PERIOD = 256  # rows, unless the motion is oversampled


def is_periodic(coordinates: Coordinates) -> bool:
    """Whether the record is a fixed point or repeats itself within a few turns."""
    rows = coordinates.present
    _, start, length = runs(coordinates.segment[rows])
    y = coordinates.y[rows[start[length.argmax()] :][: length.max()]]
    if not y.any():
        return len(length) == 1 or not coordinates.y.any()
    lags = np.arange(1, min(max(_LONGEST_PERIOD, 64 * coordinates.delay), len(y) // 4))
    anchors = np.linspace(0, len(y) - len(lags) - 1, 32).astype(int)
    errors = ((y[anchors[:, None] + lags] - y[anchors, None]) ** 2).mean(axis=(0, 2))
    # A period is a return: the orbit must first have left.
    returns = (errors < 1e-3) & (np.maximum.accumulate(errors) > 0.5)
    for lag in lags[returns & (errors <= np.roll(errors, -1))][:1]:
        return bool(np.mean((y[lag:] - y[:-lag]) ** 2) < 2e-3)
    return False


def slowest_scale(view: View) -> int:
    """Return the longest block, in vectors, whose moments persist into later ones; or 0."""
    return max((size for size, blocks, _ in _scales(view) if _slow_power(blocks)), default=0)


def unexplained_share(view: View, labels: Ints) -> float:
    """Return the share of the slow variation of the moments that the labels leave over."""
    total = left = 0.0
    for size, blocks, first in _scales(view):
        if size >= 4 * view.delay:
            classes = labels[view.rows[first[:, None] + np.arange(size)]] - NOISE
            width = classes.max() + 1
            cells = (classes + width * np.arange(len(first))[:, None]).ravel()
            shares = np.bincount(cells, minlength=len(first) * width).reshape(-1, width) / size
            means = np.linalg.lstsq(shares.T @ shares, shares.T @ blocks)[0]
            total += _slow_power(blocks)
            left += _slow_power(blocks - shares @ means)
    return min(left / total, 1.0) if total else 0.0


def slower_than_linear(coordinates: Coordinates) -> bool:
    """Whether there is far more slow variation than linear noise of the same spectrum has."""
    rows = coordinates.present
    if len(rows) > 2**18:
        rows = excerpts(rows, 2**18)
    record = replace(coordinates, y=coordinates.y[rows], segment=coordinates.segment[rows])
    copy = replace(record, y=random_phases(record.y, np.random.default_rng(0)))
    for view, linear in zip(views(record), views(copy), strict=False):
        for (size, blocks, _), (_, others, _) in zip(_scales(view), _scales(linear), strict=False):
            if (
                size >= 16 * view.delay
                and _slow_power(blocks) > 3 * _lagged(others)[0].clip(0).sum()
            ):
                return True
    return False


def _scales(view: View) -> Iterator[tuple[int, Floats, Ints]]:
    """Yield the moments of blocks of 8, 32, 128, … vectors. Wider ones may span a gap."""
    size = _NARROWEST
    blocks, first = replace(view, piece=np.zeros_like(view.piece)).blocks(size)
    while len(blocks) >= _LEAST_BLOCKS:
        yield size, blocks, first
        count = len(blocks) // 4
        blocks = blocks[: 4 * count].reshape(count, 4, -1).mean(axis=1)
        size, first = 4 * size, first[: 4 * count : 4]


def _lagged(blocks: Floats) -> tuple[Floats, Floats]:
    """Return the lagged covariance and the variance of the blocks' leading components."""
    centred = blocks - blocks.mean(axis=0)
    sample = centred[:: len(centred) // 1000 + 1]
    if len(sample) < sample.shape[1]:
        axes = np.linalg.svd(sample, full_matrices=False)[2][:6].T
    else:
        axes = np.linalg.eigh(sample.T @ sample)[1][:, -6:]
    leading = centred @ axes
    lagged = [np.einsum("ij,ij->j", leading[lag:], leading[:-lag]) for lag in (1, 2)]
    return np.minimum(*lagged) / len(blocks), leading.var(axis=0)


def _slow_power(blocks: Floats) -> float:
    lagged, variance = _lagged(blocks)
    least = _PERSISTENT + 2.5 / np.sqrt(len(blocks))
    return float(lagged[(lagged > least * variance) & (lagged > _FAINTEST)].sum())
