"""A k-d tree in flat arrays, for the core distances and the spanning tree."""

from typing import NamedTuple

import numpy as np
from numba import njit

from cilib.base.checks import Floats, Ints


class KDTree(NamedTuple):
    """Node 0 is the root. A node holds the points ``start[node]:stop[node]``."""

    points: Floats  # (columns, rows), in the tree's order
    rows: Ints  # the row of x that each point came from
    start: Ints
    stop: Ints
    left: Ints  # the first child, which the second follows; 0 for a leaf
    low: Floats  # (nodes, columns): the corners of the smallest box around the node
    high: Floats


@njit(cache=True, nogil=True)
def build_tree(x: Floats, leaf_size: int) -> KDTree:
    """Halve boxes along their longest side until each holds at most ``leaf_size`` points.

    Halving the box, not the count, keeps all copies of a point in one leaf, however many.
    """
    n_rows, n_columns = x.shape
    rows = np.arange(n_rows)
    spare = np.empty(n_rows, np.int64)
    start, stop = np.empty(2 * n_rows, np.int64), np.empty(2 * n_rows, np.int64)
    left = np.zeros(2 * n_rows, np.int64)
    low, high = np.empty((2 * n_rows, n_columns)), np.empty((2 * n_rows, n_columns))
    start[0], stop[0] = 0, n_rows
    node, n_nodes = 0, 1
    while node < n_nodes:
        members = rows[start[node] : stop[node]]
        axis = 0
        for c in range(n_columns):
            least, most = np.inf, -np.inf
            for row in members:
                least, most = min(least, x[row, c]), max(most, x[row, c])
            low[node, c], high[node, c] = least, most
            if most - least > high[node, axis] - low[node, axis]:
                axis = c
        least, most = low[node, axis], high[node, axis]
        if len(members) > leaf_size and least < most:
            cut = min(least + (most - least) / 2, np.nextafter(most, least))
            middle = start[node] + _partition(members, x[:, axis], cut, spare)
            left[node] = n_nodes
            start[n_nodes], stop[n_nodes] = start[node], middle
            start[n_nodes + 1], stop[n_nodes + 1] = middle, stop[node]
            n_nodes += 2
        node += 1
    points = np.ascontiguousarray(x[rows].T)
    return KDTree(points, rows, start[:node], stop[:node], left[:node], low[:node], high[:node])


@njit(cache=True, nogil=True)
def _partition(members: Ints, values: Floats, cut: float, spare: Ints) -> int:
    """Move the rows whose value is at most ``cut`` to the front, without a branch; count them."""
    n_below = n_above = 0
    for i in range(len(members)):
        row = members[i]
        members[n_below] = spare[n_above] = row
        below = values[row] <= cut
        n_below += below
        n_above += 1 - below
    for i in range(n_above):
        members[n_below + i] = spare[i]
    return n_below
