"""Core distances where the motion fills so many dimensions that every pair must be compared.

Each pair is measured once, in single precision, with the rows shuffled. A point thus meets the
others in random order, so those that it has met tell roughly where its k-th neighbour will lie.
It lists only the candidates in a band around that distance, and counts the nearer ones. The band
narrows whenever the list is full (Munro and Paterson, Theor. Comput. Sci. 12, 315, 1980).

In the end the candidates that rounding leaves in doubt are measured in double precision. A point
gets no answer if its neighbour has escaped from the band, or if rounding leaves too many in doubt.
Another search must then find it, so chance affects only the time taken.
"""

import math
import threading
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cilib.base.checks import Floats, Ints
from cilib.base.compiling import inlined, kernel, subroutine
from cilib.base.threads import Signals, for_each
from cilib.clustering._kd_tree import is_brief, squared_distance
from cilib.clustering._lanes import ROUNDING, Singles, aligned, lowest_bit
from cilib.clustering._ranks import bracket, quickselect
from cilib.clustering._vectors import LANES, bits_up_to, multiply_lanes

_BLOCK = 16 * LANES  # points
_SURE = 4.0  # standard deviations of the neighbour's rank, on each side of the band's middle
_UNDERFLOW = 1e-30


class _Bands(NamedTuple):
    """What each point knows of its neighbours. Distances are squared."""

    low: Singles  # the ends of its band
    high: Singles  # negative for a point that has given up
    norm: Singles  # its squared distance from the origin
    counts: NDArray[np.int32]  # (rows, 2): the candidates under low, and those listed
    distances: Singles  # (rows, room)
    members: NDArray[np.int32]
    rank: int  # of the neighbour sought, counting the point itself
    n_rows: int
    rounding: float  # a product is off by at most this times (|x| + |y|)²


def by_all_pairs(points: Floats, k: int, core: Floats) -> None:
    """Write each point's squared distance to its k-th neighbour to ``core``, if it is found."""
    n, n_columns = points.shape
    order = np.random.default_rng(0).permutation(n)
    n_blocks, room = -(-n // _BLOCK), _room(k)
    by_row, by_lane = _factors(points, order)
    bands = _Bands(
        np.full(n, -np.inf, np.float32),
        np.full(len(by_row), np.inf, np.float32),
        by_row[:, -1].copy(),
        np.zeros((n, 2), np.int32),
        np.empty((n, room), np.float32),
        np.empty((n, room), np.int32),
        k + 1,
        n,
        _rounding(n_columns),
    )
    met, locks = np.zeros(n_blocks, np.int64), [threading.RLock() for _ in range(n_blocks)]

    def compare(pair: tuple[int, int], signals: Signals) -> None:
        with locks[pair[0]], locks[pair[1]]:
            _compare(by_row, by_lane, *pair, met, bands, aligned(1, LANES)[0])
        signals.done[0] += 1

    # Pairs that follow each other share no block, so threads seldom wait.
    blocks = range(n_blocks)
    pairs = [(a, b) for turn in blocks for a in blocks if a <= (b := (turn - a) % n_blocks)]
    for_each(compare, pairs, "comparing the rows", total=len(pairs), brief=is_brief(points))
    for_each(
        lambda block, _: _settle(points, order, block, bands, np.empty(room), core),
        blocks,
        "measuring densities",
        brief=is_brief(points),
    )


def stands_out(distances: Floats, k: int, n_columns: int) -> bool:
    """Whether a point's k-th neighbour has so few rivals, after rounding, that it can be found."""
    squares = distances**2
    kth = np.partition(squares, k)[k]
    error = 13 * _rounding(n_columns) * np.median(squares)  # about as in _around
    return bool(np.count_nonzero(np.abs(squares - kth) <= error) < _room(k) / 2)


def _room(k: int) -> int:
    """Return the length of a list, with room to spare around the widest band."""
    return 32 * (int(1.6 * _SURE * math.sqrt(k) + 16) // 32 + 1)


def _rounding(n_columns: int) -> float:
    return (n_columns + 8) * ROUNDING


def _factors(points: Floats, order: Ints) -> tuple[Singles, Singles]:
    """Return rows (x, 1, |x|²) and columns (−2y, |y|², 1), whose products are squared distances.

    The columns come in tables of ``LANES``, and the last is filled with NaN, which is in no band.
    """
    x = points[order]
    x -= np.median(x[:_BLOCK], axis=0)
    x /= max(x.max(), -x.min()) or 1
    rows = np.full((-(-len(x) // LANES) * LANES, x.shape[1] + 2), np.nan, np.float32)
    rows[: len(x), :-2], rows[: len(x), -1], rows[:, -2] = x, np.einsum("ij,ij->i", x, x), 1
    turned = rows.reshape(-1, LANES, rows.shape[1]).swapaxes(1, 2)
    tables = aligned(1, rows.size)[0, : rows.size].reshape(turned.shape)
    np.multiply(turned[:, :-2], -2, out=tables[:, :-2])
    tables[:, -2:] = turned[:, :-3:-1]
    return rows, tables


@kernel
def _compare(
    by_row: Singles, by_lane: Singles, a: int, b: int, met: Ints, bands: _Bands, line: Singles
) -> None:
    """Show the points of blocks a and b to each other. ``met`` counts what each block has seen."""
    top, side = a * _BLOCK, b * _BLOCK
    bottom, end = min(top + _BLOCK, bands.n_rows), min(side + _BLOCK, bands.n_rows)
    for first in range(side, end, LANES):
        table, highs = by_lane[first // LANES], bands.high[first:]
        for i in range(top, bottom):
            multiply_lanes(table, 0, by_row[np.uint64(i)], line, 0)
            near = bits_up_to(line, 0, bands.high[np.uint64(i)])
            back = bits_up_to(line, 0, highs) if a != b else np.uint64(0)
            while near:
                j, near = lowest_bit(near, 0)
                _offer(bands, i, first + j, line[np.uint64(j)], met[a] + first + j - side)
            while back:
                j, back = lowest_bit(back, 0)
                _offer(bands, first + j, i, line[np.uint64(j)], met[b] + i - top)
    met[a] += end - side
    met[b] += bottom - top if a != b else 0


@inlined
def _offer(bands: _Bands, i: int, member: int, distance: np.float32, n_met: int) -> None:
    """List a candidate, or count it if it is under the band. Rounding can make it negative."""
    point = np.uint64(i)
    size, nearer = np.uint64(bands.counts[point, 1]), abs(distance) < bands.low[point]
    bands.distances[point, size], bands.members[point, size] = abs(distance), member
    bands.counts[point, 0] += nearer
    bands.counts[point, 1] += 1 - nearer
    if bands.counts[point, 1] == bands.distances.shape[1]:
        _narrow(bands, i, (n_met + 1) / bands.n_rows)


@subroutine
def _narrow(bands: _Bands, i: int, share: float) -> None:
    """Make room in a full list, when ``share`` of all points have been met."""
    distances, members = bands.distances[i], bands.members[i]
    middle = bands.rank * share - bands.counts[i, 0]
    margin = _SURE * math.sqrt(bands.rank * share * (1 - share)) + 3
    if middle - margin >= 1:
        bands.low[i] = max(bands.low[i], _around(bands, i, int(middle - margin))[0])
    if middle + margin < len(distances):
        bands.high[i] = min(bands.high[i], _around(bands, i, int(middle + margin) + 1)[1])
    size, n_nearer, low, high = 0, 0, bands.low[i], bands.high[i]
    for j in range(len(distances)):
        distance = distances[j]
        distances[size], members[size] = distance, members[j]
        n_nearer += distance < low
        size += (distance >= low) & (distance <= high)
    if size > 0.9 * len(distances):  # as where many points are equally far
        size, bands.high[i] = 0, -np.inf
    bands.counts[i, 0] += n_nearer
    bands.counts[i, 1] = size


@subroutine
def _around(bands: _Bands, i: int, rank: int) -> tuple[float, float]:
    """Return bounds on the listed distance of a rank, with room for rounding errors."""
    keys = bands.distances[i, : bands.counts[i, 1]].view(np.int32)
    rank = min(max(rank, 1), len(keys))
    lowest, highest, _ = bracket(keys, rank, int(np.int64(keys[0])), 2.0**22 / bands.rank, 3)
    low = np.int32(lowest + 1).view(np.float32)
    high = np.int32(highest).view(np.float32)
    # Since |y| ≤ |x| + |x − y|, this is over twice the error of any distance up to there.
    error = 2.2 * bands.rounding * (8 * bands.norm[i] + 2 * high) + _UNDERFLOW
    return low - error, high + error


@kernel
def _settle(
    points: Floats, order: Ints, block: int, bands: _Bands, exact: Floats, core: Floats
) -> None:
    """Write the answer of each point whose band holds its neighbour and all that rival it."""
    for i in range(block * _BLOCK, min((block + 1) * _BLOCK, bands.n_rows)):
        rank, size = bands.rank - bands.counts[i, 0], bands.counts[i, 1]
        if not 1 <= rank <= size:
            continue
        low, high = _around(bands, i, rank)
        if bands.low[i] < low and high < bands.high[i]:
            n_doubtful = 0
            for j in range(size):
                rank -= bands.distances[i, j] < low
                if low <= bands.distances[i, j] <= high:
                    member = order[bands.members[i, j]]
                    exact[n_doubtful] = squared_distance(points, order[i], member)
                    n_doubtful += 1
            core[order[i]] = quickselect(exact, n_doubtful, rank - 1)
