"""Find the value of a given rank: roughly by counting keys, and exactly among a few.

Floats from 0 up sort like their bits. So those bits, or the first 16, serve as integer keys, which
grow about as the logarithm. Short keys tell squared distances apart to 1%, twice as fast.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from cilib.base.checks import Floats
from cilib.base.compiling import subroutine

Keys = NDArray[np.int16] | NDArray[np.int32]

_CHUNK = 2**14  # keys whose count fits in a short one


@subroutine
def short_key(distance: float) -> int:
    """Return the key of a distance's square, or −1 for a negative distance."""
    return int(np.float32(distance * distance).view(np.int32)) >> 16 if distance >= 0 else -1


@subroutine
def distance_after(key: int) -> float:
    """Return the least distance whose square has a greater short key."""
    return np.sqrt(np.float64(np.int32((key + 1) << 16).view(np.float32)))


@subroutine
def count_keys(keys: Keys, limit: int) -> int:
    """Count the keys up to ``limit``."""
    kind: Any = keys.dtype.type  # counters as short as the keys fill as many lanes
    total, pivot = len(keys), kind(limit)
    for first in range(0, len(keys), _CHUNK):
        count = kind(0)
        for j in range(np.uint64(first), np.uint64(min(first + _CHUNK, len(keys)))):
            count = kind(count + (keys[j] > pivot))  # the comparison that processors have
        total -= count
    return total


@subroutine
def bracket(keys: Keys, rank: int, guess: int, slope: float, few: int) -> tuple[int, int, int]:
    """Return ``low`` and ``high`` around the key of a rank, and the count of keys up to ``low``.

    The key is over ``low`` and at most ``high``. So are at most ``few`` keys in all, unless they
    are equal. ``slope`` is about how far apart the keys lie near ``guess``.
    """
    infinite = 0x7F80 << 8 * (keys.itemsize - 2)
    low, high, n_low, n_high, attempt = -1, infinite - 1, 0, len(keys) + few + 1, 0
    while high - low > 1 and n_high - n_low > few:
        guess = min(max(guess, low + 1), high - 1)
        count = count_keys(keys, guess)
        if count < rank:
            low, n_low = guess, count
        else:
            high, n_high = guess, count
        # Aim a little past the rank, to close in on it from the side that is further off.
        above = n_high > len(keys) or (low >= 0 and rank - n_low < n_high - rank)
        aim = rank - 0.5 + (few / 3 if above else -few / 3)
        if low < 0 or n_high > len(keys):
            guess, slope = guess + int((aim - count) * slope), min(2 * slope, infinite)
        elif attempt < 4 or attempt % 2:
            guess = low + int((high - low) * (aim - n_low) / (n_high - n_low) + 0.5)
        else:  # interpolation is slow on a lopsided sample
            guess = (low + high) // 2
        attempt += 1
    return low, high, n_low


@subroutine
def quickselect(values: Floats, size: int, position: int) -> float:
    """Return the value that sorting the first ``size`` would put at ``position``."""
    first, last = 0, size - 1
    while first < last:
        pivot, i, j = values[position], first, last
        while i <= j:
            while values[i] < pivot:
                i += 1
            while values[j] > pivot:
                j -= 1
            if i <= j:
                values[i], values[j] = values[j], values[i]
                i, j = i + 1, j - 1
        if j < position:
            first = i
        if position < i:
            last = j
    return values[position]
