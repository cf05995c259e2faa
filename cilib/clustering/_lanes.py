"""Distances and order statistics in single precision, in loops that compile to SIMD.

The casts matter: unsigned indices need no test for wrapping around, and 32-bit counters fill
eight lanes where 64-bit ones fill four.
"""

import numpy as np
from numpy.typing import NDArray

from cilib.base.compiling import contracted, subroutine

Singles = NDArray[np.float32]
# Kernels pass np.int64(0) for 0, since numba compiles a function anew for each literal.
Index = int | np.int64

LANES = 32  # lines are padded with infinity to a multiple of this, so no loop has a scalar tail
_TILE = 384  # candidates whose sums, for a batch of queries, stay in the fastest cache
_ROUNDING = 2.0**-24
_UNDERFLOW = 1e-17  # a distance whose square single precision may lose
_INFINITY = 0x7F800000  # as bits; non-negative floats sort like their bits


def aligned(n_lines: int, size: int) -> Singles:
    """Allocate lines with room for padding, each starting on a 64-byte cache line."""
    width = (size // LANES + 2) * LANES + 16
    memory = np.empty(n_lines * width + 16, np.float32)
    offset = -memory.ctypes.data % 64 // 4
    return memory[offset : offset + n_lines * width].reshape(n_lines, width)


@subroutine
def padded(size: int) -> int:
    """Round up to a multiple of the lanes."""
    return (size + LANES - 1) & -LANES


@subroutine
def rounding_error(distance: float, offset: float, n_columns: int) -> float:
    """Bound the error of a measured distance, from a query at ``offset`` from the origin."""
    return _ROUNDING * (3 * offset + (n_columns / 2 + 6) * distance) + _UNDERFLOW


@contracted
def measure(candidates: Singles, start: Index, size: int, queries: Singles, out: Singles) -> None:
    """Write the squared distances from queries (rows) to ``size`` candidates (columns)."""
    n_columns, end = len(candidates), padded(size)
    tile = _TILE if len(queries) > 1 else max(end, LANES)
    first = 0
    while first < end:
        span = range(np.uint64(first), np.uint64(min(first + tile, end)))
        for c in range(0, n_columns, 3):
            for i in range(len(queries)):
                x, y, z = queries[i, c], queries[i, c + 1], queries[i, c + 2]
                for j in span:
                    at = np.uint64(start) + j
                    dx, dy = candidates[c, at] - x, candidates[c + 1, at] - y
                    dz = candidates[c + 2, at] - z
                    out[i, j] = (out[i, j] if c else np.float32(0)) + dx * dx + dy * dy + dz * dz
        first += tile


@subroutine
def count_up_to(values: Singles, limit: float) -> int:
    """Count the values up to ``limit``."""
    count, pivot = np.int32(0), np.float32(limit)
    for j in range(len(values)):
        count = np.int32(count + (values[j] <= pivot))
    return int(count)


@subroutine
def select(
    values: Singles, rank: int, guess: float, k: int, tolerance: float
) -> tuple[float, float]:
    """Bracket the ``rank``-th smallest value, by counting the values up to better guesses.

    The roots of the two bounds differ by at most ``tolerance``; with 0 both are the answer.
    A bound moves on to the nearest value, which costs more than counting, only if that is the
    answer or if the count is stuck, as it is on ties.
    """
    low, high = 0.0, np.inf
    n_below, n_up_to = -1, -1  # the values under low and those up to high, once counted
    attempt, stride = 0, 1.0 / k
    while True:
        guess = np.float64(np.float32(guess))
        if not low <= guess < high:
            guess = low
        count = count_up_to(values, guess)
        snap = (count == rank) | (count == rank - 1) | (count == n_below) | (count == n_up_to)
        if count >= rank:
            high, n_up_to = _at_most(values, guess) if snap else guess, count
            low = high if count == rank else low
        else:
            low, n_below = next_above(values, guess) if snap else guess, count
            high = low if count == rank - 1 else high
        if low == high or (tolerance and np.sqrt(high) - np.sqrt(low) < tolerance):
            return low, high
        # In a plane, the squared distance grows in proportion to the count, k at the answer.
        if n_up_to < 0:
            guess = min(low * (1 + stride * (rank - count)), 1e30)
        elif n_below < 0:
            guess = high / (1 + stride * min(count - rank + 1, k))
        elif attempt < 4 or (attempt % 2 and attempt < 16):
            guess = low + (high - low) * (rank - n_below - 0.5) / (n_up_to - n_below)
        else:  # interpolation is slow on a lopsided sample
            guess = np.sqrt(low * high)
        attempt, stride = attempt + 1, stride * 2


@subroutine
def _at_most(values: Singles, limit: float) -> float:
    """Return the largest value up to ``limit``."""
    pivot, best = np.float32(limit).view(np.int32), np.int32(0)
    for j in range(len(values)):
        bits = np.float32(values[j]).view(np.int32)
        best = max(best, bits if bits <= pivot else np.int32(0))
    return np.float64(np.int32(best).view(np.float32))


@subroutine
def next_above(values: Singles, limit: float) -> float:
    """Return the smallest value over ``limit``."""
    pivot, best = np.float32(limit).view(np.int32), np.int32(_INFINITY)
    for j in range(len(values)):
        bits = np.float32(values[j]).view(np.int32)
        best = min(best, np.int32(_INFINITY) if bits <= pivot else bits)
    return np.float64(np.int32(best).view(np.float32))
