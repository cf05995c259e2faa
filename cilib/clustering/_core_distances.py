"""The exact distance from every point to its k-th neighbour, for k in the hundreds.

That distance changes no faster than the point moves. If it is R at the centre of a ball of
radius r, then for every point of the ball a candidate nearer to the centre than R − 2r is
among the k nearest, and one beyond R + 2r is not. Going down a k-d tree the balls shrink,
and so does the shell of candidates left to compare.
"""

import numpy as np
from numba import njit

from cilib.base.checks import Floats
from cilib.clustering._kd_tree import KDTree

_SHRINK = 4  # a shell is thinned each time its node holds this many times fewer points
_MARGIN = 1e-9  # widens each shell by far more than rounding can move a distance
_LANES = 32  # shells are padded to a multiple of this, so that their loops are all SIMD
_BLOCK = 128  # neighbours in a shell are near in space, so most blocks fall on one side of it
_TILE = 2**15  # numbers that stay in the cache; a larger shell is read in tiles,
_BATCH = 16  # and each tile serves this many points
_INFINITY = 0x7FF0000000000000  # as bits; non-negative floats sort like their bits


@njit(cache=True, nogil=True)
def squared_core_distances(tree: KDTree, min_samples: int) -> Floats:
    """Return, in the tree's order, the squared distance to the ``min_samples``-th other point."""
    n_columns, n_rows = tree.points.shape
    core = np.empty(n_rows)
    distances = _aligned(_BATCH, n_rows)
    kept = np.empty(n_rows + _LANES, np.uint32)
    centre = np.empty((n_columns, 1))

    # A level has a shell, its size, the rank sought in it, and the size of the node it was for.
    n_levels = int(np.log(n_rows) / np.log(_SHRINK)) + 3
    shells = _aligned(n_levels * n_columns, n_rows).reshape(n_levels, n_columns, -1)
    size, rank = np.full(n_levels, n_rows), np.full(n_levels, min_samples + 1)
    owner = np.full(n_levels, n_rows)
    shells[0, :, :n_rows] = tree.points
    shells[0, :, n_rows:] = np.inf

    kth = 0.0  # the latest answer is the first guess at the next
    stack = [(0, 0)]
    while stack:
        node, level = stack.pop()
        start, stop, left = tree.start[node], tree.stop[node], tree.left[node]
        if left == 0 or (stop - start) * _SHRINK <= owner[level]:
            radius = _ball(tree, node, centre[:, 0])
            around = distances[0, : _measure(shells[level], size[level], centre, 0, 1, distances)]
            low, kth = _select(around, rank[level], kth, min_samples, radius / 4 if left else 0.0)
            if radius == 0:
                core[start:stop] = kth
                continue
            n_inside, n_kept = _sift(around, low, kth, radius, kept)
            _copy(shells[level], kept[:n_kept], shells[level + 1])
            level += 1
            size[level], rank[level] = n_kept, rank[level - 1] - n_inside
            owner[level] = stop - start
        if left:
            stack.append((left + 1, level))
            stack.append((left, level))
            continue
        batch = 1 if size[level] * n_columns <= _TILE else _BATCH
        for first in range(start, stop, batch):
            last = min(first + batch, stop)
            padded = _measure(shells[level], size[level], tree.points, first, last, distances)
            for i in range(first, last):
                own = distances[i - first, :padded]
                core[i] = _select(own, rank[level], kth, min_samples, 0.0)[0]
    return core


@njit(cache=True, nogil=True)
def _aligned(n_lines: int, size: int) -> Floats:
    """Allocate lines with room for padding, each starting on a 64-byte cache line."""
    width = (size // _LANES + 2) * _LANES
    memory = np.empty(n_lines * width + 8)
    offset = -np.int64(memory.ctypes.data) % 64 // 8
    return memory[offset : offset + n_lines * width].reshape(n_lines, width)


@njit(cache=True, nogil=True)
def _ball(tree: KDTree, node: int, centre: Floats) -> float:
    """Write the middle of the node's box to ``centre``; return the radius of a ball around it.

    For an inner node the ball holds the whole box, where its descendants' centres lie.
    """
    low, high = tree.low[node], tree.high[node]
    corner = 0.0
    for c in range(len(centre)):
        centre[c] = low[c] + (high[c] - low[c]) / 2
        corner += max(high[c] - centre[c], centre[c] - low[c]) ** 2
    if tree.left[node] or corner == 0:
        return np.sqrt(corner)
    farthest = 0.0
    for i in range(tree.start[node], tree.stop[node]):
        distance = 0.0
        for c in range(len(centre)):
            distance += (tree.points[c, i] - centre[c]) ** 2
        farthest = max(farthest, distance)
    return np.sqrt(farthest)


@njit(cache=True, nogil=True)
def _measure(shell: Floats, size: int, points: Floats, first: int, last: int, out: Floats) -> int:
    """Write the squared distances from some points to a shell; return its padded size.

    Columns are taken three at a time, in order, so the sums are those of a plain loop.
    """
    n_columns = len(points)
    padded = -(-size // _LANES) * _LANES
    tile = max(_TILE // n_columns // _LANES, 1) * _LANES
    for low in range(0, padded, tile):
        span = range(np.uint64(low), np.uint64(min(low + tile, padded)))
        for i in range(first, last):
            total = out[i - first]
            for c in range(0, n_columns - 2, 3):
                x, y, z = points[c, i], points[c + 1, i], points[c + 2, i]
                for j in span:
                    partial = (total[j] if c else 0.0) + (shell[c, j] - x) ** 2
                    total[j] = partial + (shell[c + 1, j] - y) ** 2 + (shell[c + 2, j] - z) ** 2
            for c in range(n_columns - n_columns % 3, n_columns):
                x = points[c, i]
                for j in span:
                    total[j] = (total[j] if c else 0.0) + (shell[c, j] - x) ** 2
    return padded


@njit(cache=True, nogil=True, error_model="numpy")
def _select(
    values: Floats, rank: int, guess: float, k: int, tolerance: float
) -> tuple[float, float]:
    """Bracket the ``rank``-th smallest value, by counting the values up to better guesses.

    The roots of the two bounds differ by at most ``tolerance``; with 0 both are the answer.
    A bound moves on to the nearest value, which costs more than counting, only if that is the
    answer or if the count is stuck, as it is on ties.
    """
    low, high = 0.0, np.inf
    n_below, n_up_to = -1, -1  # the values under low and those up to high, once counted
    for attempt in range(2 * len(values) + 2):
        count = 0
        for j in range(len(values)):
            count += values[j] <= guess
        snap = count in (rank, rank - 1, n_below, n_up_to)
        if count >= rank:
            high, n_up_to = _at_most(values, guess) if snap else guess, count
            low = high if count == rank else low
        else:
            low, n_below = _above(values, guess) if snap else guess, count
            high = low if count == rank - 1 else high
        if low == high or np.sqrt(high) - np.sqrt(low) < tolerance:
            break
        # In a plane, the squared distance grows in proportion to the count, k at the answer.
        if n_up_to < 0:
            guess = low * (1 + 2.0**attempt * (rank - count) / k)
        elif n_below < 0:
            guess = high / (1 + 2.0**attempt * min(count - rank, k) / k)
        elif attempt < 3 or attempt % 2 or n_up_to - n_below < k:
            guess = low + (high - low) * (rank - n_below - 0.5) / (n_up_to - n_below)
        else:  # interpolation is slow on a lopsided sample
            guess = np.sqrt(low) * np.sqrt(high)
        if attempt > 16 and attempt % 2:  # bound the worst case: halve the range of bit patterns
            middle = np.float64(low).view(np.int64) // 2 + np.float64(high).view(np.int64) // 2
            guess = np.int64(middle).view(np.float64)
        if not low <= guess < high:
            guess = low
    return low, high


@njit(cache=True, nogil=True)
def _at_most(values: Floats, limit: float) -> float:
    """Return the largest value up to ``limit``. Compared as bits, the loop becomes SIMD."""
    bits, pivot, best = values.view(np.int64), np.float64(limit).view(np.int64), 0
    for j in range(len(bits)):
        best = max(best, bits[j] if bits[j] <= pivot else 0)
    return np.int64(best).view(np.float64)


@njit(cache=True, nogil=True)
def _above(values: Floats, limit: float) -> float:
    """Return the smallest value over ``limit``."""
    bits, pivot, best = values.view(np.int64), np.float64(limit).view(np.int64), _INFINITY
    for j in range(len(bits)):
        best = min(best, _INFINITY if bits[j] <= pivot else bits[j])
    return np.int64(best).view(np.float64)


@njit(cache=True, nogil=True)
def _sift(
    around: Floats, low: float, high: float, radius: float, kept: np.ndarray
) -> tuple[int, int]:
    """Count the candidates surely inside, and list in ``kept`` those that are in doubt."""
    slack = 2 * radius + _MARGIN * (np.sqrt(high) + radius)
    inner, outer = max(np.sqrt(low) - slack, 0.0) ** 2, (np.sqrt(high) + slack) ** 2
    n_inside, n_kept = 0, np.uint64(0)
    for first in range(0, len(around), _BLOCK):
        block = range(np.uint64(first), np.uint64(min(first + _BLOCK, len(around))))
        inside = within = 0
        for j in block:
            inside += around[j] < inner
            within += around[j] <= outer
        n_inside += inside
        if within > inside:
            for j in block:
                kept[n_kept] = j
                n_kept += np.uint64((around[j] >= inner) & (around[j] <= outer))
    return n_inside, int(n_kept)


@njit(cache=True, nogil=True)
def _copy(shell: Floats, kept: np.ndarray, thinner: Floats) -> None:
    for c in range(len(shell)):
        for j in range(len(kept)):
            thinner[c, j] = shell[c, kept[j]]
        for j in range(len(kept), len(kept) + _LANES):
            thinner[c, j] = np.inf
