"""Distances in single precision, in loops that compile to SIMD.

The casts matter: unsigned indices need no test for wrapping around, and 32-bit counters fill
eight lanes where 64-bit ones fill four. Lines are padded with infinity to a multiple of the lanes,
so no loop has a scalar tail.
"""

from typing import Any

import numpy as np
from numba.cpython.unsafe import numbers
from numpy.typing import NDArray

from cilib.base.compiling import subroutine
from cilib.clustering._vectors import LANES, measure_lanes

Singles = NDArray[np.float32]
# Kernels pass np.int64(0) for 0, since numba compiles a function anew for each literal.
Index = int | np.int64
_trailing_zeros: Any = numbers.trailing_zeros

_TILE = 2**12  # coordinates that stay in the fastest cache while a batch of queries is measured
ROUNDING = 2.0**-24
_UNDERFLOW = 1e-17  # a distance whose square single precision may lose
_INFINITY = 0x7F800000  # as bits; non-negative floats sort like their bits


def aligned(n_lines: int, size: int, dtype: type = np.float32) -> NDArray[Any]:
    """Allocate lines with room for padding, each starting on a 64-byte cache line."""
    step = 64 // np.dtype(dtype).itemsize
    width = (size // LANES + 2) * LANES + step
    memory: NDArray[Any] = np.empty(n_lines * width + step, dtype)
    offset = -memory.ctypes.data % 64 // memory.itemsize
    return memory[offset : offset + n_lines * width].reshape(n_lines, width)


@subroutine
def padded(size: int) -> int:
    """Round up to a multiple of the lanes."""
    return (size + LANES - 1) & -LANES


@subroutine
def rounding_error(distance: float, offset: float, n_columns: int) -> float:
    """Bound the error of a measured distance, from a query at ``offset`` from the origin."""
    return ROUNDING * (3 * offset + (n_columns / 2 + 6) * distance) + _UNDERFLOW


@subroutine
def measure(
    candidates: Singles, start: Index, size: int, queries: Singles, out: NDArray[Any]
) -> None:
    """Write squared distances, or their short keys, from queries (rows) to candidates (columns)."""
    first, end = 0, padded(size)
    tile = padded(_TILE // len(candidates) + 1) if len(queries) > 1 else end
    while first < end:
        for i in range(len(queries)):
            query, line, last = queries[i], out[i], min(first + tile, end)
            if len(candidates) == 3:  # the same loop, but the compiler can unroll its sum
                for j in range(first, last, LANES):
                    measure_lanes(candidates, start + j, query, line, j)
            else:
                for j in range(first, last, LANES):
                    measure_lanes(candidates, start + j, query, line, j)
        first += tile


@subroutine
def count_up_to(values: Singles, limit: float) -> int:
    """Count the values up to ``limit``."""
    count, pivot = np.int32(0), np.float32(limit)
    for j in range(len(values)):
        count = np.int32(count + (values[j] <= pivot))
    return int(count)


@subroutine
def next_above(values: Singles, limit: float) -> float:
    """Return the smallest value over ``limit``."""
    pivot, best = np.float32(limit).view(np.int32), np.int32(_INFINITY)
    for j in range(len(values)):
        bits = np.float32(values[j]).view(np.int32)
        best = min(best, np.int32(_INFINITY) if bits <= pivot else bits)
    return np.float64(np.int32(best).view(np.float32))


@subroutine
def lowest_bit(bits: np.uint64, first: int) -> tuple[int, np.uint64]:
    """Return the place of the lowest bit that is set, counted from ``first``, and the others."""
    return first + int(np.int64(_trailing_zeros(bits))), bits & (bits - np.uint64(1))
