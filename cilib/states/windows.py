"""Propose states at one width: dense groups among the windows' means and covariances."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cilib.base.checks import NOISE, Floats, Ints
from cilib.clustering.density import cluster
from cilib.states.coordinates import upright
from cilib.states.moments import View, triangle

_BLOCKS = 4  # in a window
_COMPONENTS = 6
_MOST_CLUSTERED = 2_000
_LEAST_SHARE = 0.0075  # of the windows, for a cluster
_LEAST_SPAN = 1.5  # widths, for a cluster
_QUIET = 0.02  # a variance under which the shape of a window counts for little


@dataclass(frozen=True, eq=False)
class Windows:
    """A view cut into blocks, and a window of a few blocks starting at each where one fits."""

    view: View
    size: int  # vectors in a block
    span: int  # blocks in a window
    blocks: Floats  # their moments
    first: Ints  # the first vector of each block
    moments: Floats  # of each window
    middle: Ints  # the block in the middle of each window

    @property
    def width(self) -> int:
        """The vectors in a window."""
        return self.size * self.span

    @cached_property
    def overall(self) -> Floats:
        """The moments of all blocks together."""
        return self.blocks.mean(axis=0)

    @cached_property
    def piece(self) -> Ints:
        """The unbroken stretch that each block lies in."""
        return self.view.piece[self.first]


def cut_windows(view: View, width: int) -> Windows:
    """Cut windows of about ``width`` vectors. None crosses a gap."""
    size = max(round(width / _BLOCKS), 1)
    span = max(width // size, 1)
    blocks, first = view.blocks(size)
    count = max(len(blocks) - span + 1, 0)
    whole = np.flatnonzero(view.piece[first[:count]] == view.piece[first[span - 1 :]])
    moments = blocks[:count].copy()
    for i in range(1, span):
        moments += blocks[i : i + count]
    moments = moments if len(whole) == count else moments[whole]
    moments /= span
    return Windows(view, size, span, blocks, first, moments, whole + span // 2)


def window_features(moments: Floats) -> Floats:
    """Describe each window by its level, its loudness and the shape of its covariance.

    The result is their leading principal components. Each of the three is scaled so that its
    scatter by chance is much the same in a quiet window as in a loud one.
    """
    size = int(np.sqrt(2 * moments.shape[1]))
    i, j = (index[size:] for index in triangle(size))
    covariance = moments[:, size:] - moments[:, i] * moments[:, j]
    power = covariance[:, i == j].mean(axis=1, keepdims=True) + _QUIET
    shape = covariance / power * np.where(i == j, 1, np.sqrt(2)) / 1.5
    features = np.hstack([moments[:, 1:size], np.log(power) * np.sqrt(size - 1) / 3, shape])
    features -= features.mean(axis=0)
    components = features @ np.linalg.eigh(features.T @ features)[1][:, ::-1][:, :_COMPONENTS]
    return components * upright(components)


def propose(windows: Windows) -> Ints:
    """Label the block in the middle of each densely surrounded window with its cluster."""
    stride = -(-len(windows.moments) // _MOST_CLUSTERED)
    middle = windows.middle[::stride]
    # Averaging a window with the next softens its edges, where a strong rhythm would leak in.
    following = np.arange(len(windows.moments))
    following[:-1] += np.diff(windows.middle) == 1
    features = window_features(
        (windows.moments[::stride] + windows.moments[following[::stride]]) / 2
    )
    least = max(int(_LEAST_SHARE * len(middle)), int(_LEAST_SPAN * windows.span / stride), 5)
    labels = np.full(len(windows.blocks), NOISE)
    if len(middle) >= 2 * least:
        found = cluster(features.round(9), least)
        for offset in range(stride):
            labels[windows.middle[offset::stride]] = found[: len(windows.middle[offset::stride])]
    return labels
