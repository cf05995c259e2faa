"""A k-d tree in flat arrays, for the core distances and the spanning tree."""

from typing import NamedTuple

import numpy as np

from cilib.base.checks import Floats, Ints
from cilib.base.compiling import kernel, subroutine
from cilib.base.threads import Signals, for_each

FEW_COLUMNS = 6  # up to here, boxes rule out so many pairs that nothing else would pay
_BRIEF = 2**16  # values in a tree on which no step lasts long: the paper has 60,000


class KDTree(NamedTuple):
    """Node 0 is the root. A node holds the points ``start[node]:stop[node]``."""

    points: Floats  # in the tree's order, as from in_threes
    rows: Ints  # the row of x that each point came from
    start: Ints
    stop: Ints
    left: Ints  # the first child, which the second follows; 0 for a leaf
    low: Floats  # (nodes, columns): the corners of the smallest box around the node
    high: Floats


def in_threes(x: Floats) -> Floats:
    """Add columns of zeros up to a multiple of three, since the kernels take three at a time."""
    missing = -x.shape[1] % 3
    return np.hstack([x, np.zeros((len(x), missing))]) if missing else x


def is_brief(points: Floats) -> bool:
    """Whether work on these points is over before threads or progress would be of use."""
    return points.size <= _BRIEF


def build_tree(x: Floats, leaf_size: int) -> KDTree:
    """Halve boxes along their longest side until each holds at most ``leaf_size`` points.

    Halving the box, not the count, keeps all copies of a point in one leaf, however many.
    """
    x = in_threes(x)
    start, stop, left = np.zeros((3, 2 * len(x)), np.int64)
    low, high = np.empty((2, 2 * len(x), x.shape[1]))
    rows, spare = np.arange(len(x)), np.empty(len(x), np.int64)
    stop[0] = len(x)
    for_each(
        lambda tree, signals: _split(tree, leaf_size, spare, signals),
        [KDTree(x, rows, start, stop, left, low, high)],
        "sorting the rows",
        brief=is_brief(x),
    )
    n = np.count_nonzero(stop)
    return KDTree(x.take(rows, axis=0), rows, start[:n], stop[:n], left[:n], low[:n], high[:n])


@subroutine
def squared_distance(points: Floats, i: int, j: int | np.int64) -> float:
    """Sum the squared differences in the order of the columns, which fixes the rounding."""
    total = 0.0
    for c in range(points.shape[1]):
        difference = points[i, c] - points[j, c]
        total += difference * difference
    return total


@kernel
def _split(tree: KDTree, leaf_size: int, spare: Ints, signals: Signals) -> None:
    """Fill in the nodes of a tree whose points are still in the order of the rows."""
    x, rows, start, stop, left, low, high = tree
    node, n_nodes = 0, 1
    while node < n_nodes and not signals.halt[0]:
        members = range(np.uint64(start[node]), np.uint64(stop[node]))
        for c in range(0, x.shape[1], 3):
            low0 = low1 = low2 = np.inf
            high0 = high1 = high2 = -np.inf
            for i in members:
                row = np.uint64(rows[i])
                x0, x1, x2 = x[row, c], x[row, c + 1], x[row, c + 2]
                low0, low1, low2 = min(low0, x0), min(low1, x1), min(low2, x2)
                high0, high1, high2 = max(high0, x0), max(high1, x1), max(high2, x2)
            low[node, c], low[node, c + 1], low[node, c + 2] = low0, low1, low2
            high[node, c], high[node, c + 1], high[node, c + 2] = high0, high1, high2
        axis = 0
        for c in range(x.shape[1]):
            if high[node, c] - low[node, c] > high[node, axis] - low[node, axis]:
                axis = c
        least, most = low[node, axis], high[node, axis]
        if stop[node] - start[node] > leaf_size and least < most:
            cut = least + (most - least) / 2
            cut = cut if cut < most else least
            middle, n_above = start[node], 0
            for i in members:  # a stable partition without a branch
                member = rows[i]
                rows[np.uint64(middle)] = spare[np.uint64(n_above)] = member
                below = x[np.uint64(member), axis] <= cut
                middle += below
                n_above += 1 - below
            for j in range(n_above):
                rows[np.uint64(middle + j)] = spare[j]
            left[node] = n_nodes
            start[n_nodes], stop[n_nodes] = start[node], middle
            start[n_nodes + 1], stop[n_nodes + 1] = middle, stop[node]
            n_nodes += 2
        node += 1
