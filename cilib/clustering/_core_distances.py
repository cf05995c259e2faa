"""The exact distance from every point to its k-th neighbour, by the search that suits the data."""

import numpy as np

from cilib.base.checks import Floats, Ints
from cilib.base.compiling import kernel
from cilib.clustering._all_pairs import by_all_pairs, stands_out
from cilib.clustering._kd_tree import FEW_COLUMNS, KDTree, squared_distance
from cilib.clustering._shells import by_shells

_LEAF = 16  # about the number of rows that share a shell
_PROBES = 5


def squared_core_distances(tree: KDTree, min_samples: int) -> Floats:
    """Return, in the tree's order, the squared distance to the ``min_samples``-th other point."""
    core = np.full(len(tree.points), np.nan)
    if (line := _common_column(tree)) is not None:
        _slide(tree.points, np.argsort(line), min_samples, core)
        return core
    if _suits_all_pairs(tree.points, min_samples):
        by_all_pairs(tree.points, min_samples, core)
    by_shells(tree, min_samples, core)
    return core


def _suits_all_pairs(points: Floats, k: int) -> bool:
    """Whether comparing all pairs is the faster search, by some points and by measured costs."""
    n, n_columns = points.shape
    if n_columns <= FEW_COLUMNS or n <= _LEAF:
        return False
    rows = np.linspace(0, n - 1, _PROBES + 2).astype(int)[1:-1]
    probes = [distances_from(points, i) for i in rows]
    size = np.mean([shell_size(distances, k) for distances in probes])
    thick = 8 * n_columns * size >= (n_columns + 25) * n
    return bool(thick) and all(stands_out(distances, k, n_columns) for distances in probes)


def shell_size(distances: Floats, k: int) -> int:
    """Estimate, from a point's distances to all, with how many the search by shells compares it."""
    most = max(k, _LEAF)
    nearest = np.sort(np.partition(distances, most)[: most + 1])
    return int(np.count_nonzero(np.abs(distances - nearest[k]) < 2 * nearest[_LEAF]))


def distances_from(points: Floats, i: int) -> Floats:
    """Return the distances from point ``i`` to all."""
    distances = np.empty(len(points))
    _measure_all(points, i, distances)
    return distances


@kernel
def _measure_all(points: Floats, i: int, distances: Floats) -> None:
    for j in range(len(points)):
        distances[j] = np.sqrt(squared_distance(points, i, j))


def _common_column(tree: KDTree) -> Floats | None:
    """Return the column of which all that vary are copies, as in synchronised maps; or None."""
    varying = np.flatnonzero(tree.high[0] > tree.low[0])
    columns = (tree.points[:, c] for c in varying)
    first = next(columns, None)
    return first if first is not None and all((c == first).all() for c in columns) else None


@kernel
def _slide(points: Floats, order: Ints, k: int, core: Floats) -> None:
    """On a line, a point and its k nearest follow each other in order."""
    low = 0
    for position in range(len(order)):
        i, low = order[position], max(low, position - k)
        while low < min(position, len(order) - k - 1) and squared_distance(
            points, i, order[low + k + 1]
        ) <= squared_distance(points, i, order[low]):
            low += 1
        below = squared_distance(points, i, order[low])
        core[i] = max(below, squared_distance(points, i, order[low + k]))
