"""The exact distance from every point to its k-th neighbour, for k in the hundreds.

That distance changes no faster than the point moves. If it is R at the centre of a ball of
radius r, then for every point of the ball a candidate nearer to the centre than R − 2r is
among the k nearest, and one beyond R + 2r is not. Going down a k-d tree the balls shrink,
and so does the shell of candidates left to compare.

Few points need the full 2r, so shells are cut thinner. Each answer is then checked against the
shells that it came from, and sought again further up if one of them was too thin.

Shells are searched in single precision, in coordinates centred on their ball. The candidates
that its rounding leaves in doubt, usually one, are measured again in double precision.
"""

import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numba.cpython.unsafe import numbers
from numpy.typing import NDArray

from cilib.base.checks import Floats, Ints
from cilib.base.compiling import inlined, kernel, subroutine
from cilib.base.threads import Signals, available_threads, for_each
from cilib.clustering._kd_tree import KDTree, is_brief, squared_distance
from cilib.clustering._lanes import (
    LANES,
    Index,
    Singles,
    aligned,
    measure,
    padded,
    rounding_error,
    select,
)

Indices = NDArray[np.uint32]
_trailing_zeros: Any = numbers.trailing_zeros

_SHRINK = 6  # a shell is thinned each time its node holds this many times fewer points
_ZOOM = 1e9  # or is this many times smaller, as on the way into a fixed point at zero
_WIDTH = 1.3  # half the thickness of a shell, in radii of its ball
_BATCH = 16  # points measured together (a power of two), if their shell is too large for the cache
_CACHED = 2**13  # numbers that fit in it


class _Shells(NamedTuple):
    """The shells around the nodes on the way down from the root, one for each level."""

    members: Indices  # (levels, rows): the candidates
    coordinates: Singles  # (levels, columns, rows): theirs, less the centre, times the scale
    centre: Floats
    scale: Floats
    inner: Floats  # the radii between which it holds every candidate of the level above
    outer: Floats
    size: Ints
    rank: Ints  # of the neighbour sought, among the members
    owner: Ints  # the number of points in the node


class _Scratch(NamedTuple):
    queries: Singles
    offsets: Floats
    distances: Singles
    doubtful: Indices
    exact: Floats
    stack: Ints


def squared_core_distances(tree: KDTree, min_samples: int) -> Floats:
    """Return, in the tree's order, the squared distance to the ``min_samples``-th other point."""
    n_rows, n_columns = tree.points.shape
    if (line := _common_column(tree)) is not None:
        return _on_a_line(tree.points, line, min_samples)
    sides = (tree.high - tree.low).max(axis=1)
    finest = max(sides[sides > 0].min(initial=1), 1e-162)  # smaller squares are zero
    n_levels = int(math.log(n_rows, _SHRINK) - math.log(finest, _ZOOM)) + 4
    core = np.empty(n_rows)

    def search(part: tuple[int, int], signals: Signals) -> None:
        shells = _Shells(
            np.empty((n_levels, n_rows + LANES), np.uint32),
            aligned(n_levels * n_columns, n_rows).reshape(n_levels, n_columns, -1),
            np.empty((n_levels, n_columns)),
            *np.ones((3, n_levels)),
            *(np.full(n_levels, first) for first in (n_rows, min_samples + 1, n_rows)),
        )
        shells.members[0, :n_rows] = np.arange(n_rows)
        scratch = _Scratch(
            np.empty((_BATCH, n_columns), np.float32),
            np.empty(_BATCH),
            aligned(_BATCH, n_rows),
            np.empty(n_rows, np.uint32),
            np.empty(n_rows),
            np.zeros((len(tree.left) + 1, 2), np.int64),
        )
        _descend(tree, sides, min_samples, *part, shells, scratch, core, signals)

    brief = is_brief(tree.points)
    n_parts = 1 if brief else 4 * available_threads()
    parts = pairwise(n_rows * i // n_parts for i in range(n_parts + 1))
    for_each(search, parts, "measuring densities", total=n_rows, brief=brief)
    return core


def _common_column(tree: KDTree) -> Floats | None:
    """Return the column of which all that vary are copies, as in synchronised maps; or None."""
    varying = np.flatnonzero(tree.high[0] > tree.low[0])
    columns = (tree.points[:, c] for c in varying)
    first = next(columns, None)
    return first if first is not None and all((c == first).all() for c in columns) else None


def _on_a_line(points: Floats, line: Floats, k: int) -> Floats:
    """On a line, a point and its k nearest follow each other in order."""
    order, core = np.argsort(line), np.empty(len(line))
    _slide(points, order, k, core)
    return core


@kernel
def _slide(points: Floats, order: Ints, k: int, core: Floats) -> None:
    low = 0
    for position in range(len(order)):
        i, low = order[position], max(low, position - k)
        while low < min(position, len(order) - k - 1) and squared_distance(
            points, i, order[low + k + 1]
        ) <= squared_distance(points, i, order[low]):
            low += 1
        below = squared_distance(points, i, order[low])
        core[i] = max(below, squared_distance(points, i, order[low + k]))


@kernel
def _descend(
    tree: KDTree,
    sides: Floats,
    k: int,
    first: int,
    last: int,
    shells: _Shells,
    scratch: _Scratch,
    core: Floats,
    signals: Signals,
) -> None:
    """Write the core distances of the points from ``first`` up to ``last``."""
    points, stack = tree.points, scratch.stack
    root = np.int64(0)
    radius = _ball(tree, root, shells.centre[0])
    shells.scale[0] = 1 / radius if radius else 1.0
    _gather(points, shells, root)

    guess, depth = 0.0, 1  # the latest answer is the first guess at the next
    while depth and not signals.halt[0]:
        depth -= 1
        node, level = stack[depth, 0], stack[depth, 1]
        start, stop = max(tree.start[node], first), min(tree.stop[node], last)
        if start >= stop:
            continue
        n_points, left = tree.stop[node] - tree.start[node], tree.left[node]
        zoomed = sides[node] * shells.scale[level] * _ZOOM < 1
        if not left or zoomed or n_points * _SHRINK <= shells.owner[level]:
            radius = _ball(tree, node, shells.centre[level + 1])
            if radius and level + 2 < len(shells.size):
                guess = _thin(shells, level, _WIDTH * radius, guess, k, scratch)
                if _is_better(shells, level + 1):
                    level += 1
                    shells.owner[level] = n_points
                    _gather(points, shells, level)
        if left:
            stack[depth, 0], stack[depth + 1, 0] = left + 1, left
            stack[depth, 1] = stack[depth + 1, 1] = level
            depth += 2
            continue

        end = stop if radius else start + 1  # copies of one point share its answer
        batch = 1 if shells.size[level] * points.shape[1] <= _CACHED else _BATCH
        for i in range(start, end):
            if signals.halt[0]:
                return
            line = (i - start) & (batch - 1)
            if line == 0:
                _measure(points[i : min(i + batch, end)], shells, level, scratch, line)
            source = level
            while True:
                guess = core[i] = _exact(points, i, shells, source, guess, k, scratch, line)
                sound = _sound_levels(points[i], np.sqrt(guess), shells, source)
                if sound == source:
                    break
                source = sound
                _measure(points[i : i + 1], shells, source, scratch, line)
        for i in range(end, stop):
            core[i] = core[start]
        signals.done[0] += stop - start


@inlined
def _thin(
    shells: _Shells, level: int, width: float, guess: float, k: int, scratch: _Scratch
) -> float:
    """Choose the next level's members: those within ``width`` of its centre's core distance."""
    below, scale = level + 1, shells.scale[level]
    _measure(shells.centre[below : below + 1], shells, level, scratch, np.int64(0))
    around, width = scratch.distances[0, : padded(shells.size[level])], width * scale
    low, high = select(around, shells.rank[level], guess * scale * scale, k, width / 8)
    inner, outer = np.sqrt(low) - width, np.sqrt(high) + width
    error = rounding_error(outer, scratch.offsets[0], shells.centre.shape[1])
    n_inside, shells.size[below] = _sift(
        around, inner - 3 * error, outer + 3 * error, shells.members[level], shells.members[below]
    )
    shells.rank[below] = shells.rank[level] - n_inside
    shells.inner[below] = (inner - 2 * error) / scale if n_inside else -np.inf
    whole = n_inside + shells.size[below] == shells.size[level]
    shells.outer[below] = np.inf if whole else (outer + 2 * error) / scale
    shells.scale[below] = scale / (outer + 3 * error)
    return high / scale / scale


@inlined
def _is_better(shells: _Shells, level: int) -> bool:
    """Whether a shell is enough thinner or finer than the one above to pay for its coordinates."""
    thinner = shells.size[level] < 0.8 * shells.size[level - 1]
    return thinner or shells.scale[level] > 16 * shells.scale[level - 1]


@inlined
def _exact(
    points: Floats,
    i: int,
    shells: _Shells,
    level: int,
    guess: float,
    k: int,
    scratch: _Scratch,
    line: int,
) -> float:
    """Return the squared distance from a measured point to the member of the rank sought."""
    around, scale = scratch.distances[line, : padded(shells.size[level])], shells.scale[level]
    kth = np.sqrt(select(around, shells.rank[level], guess * scale * scale, k, 0.0)[0])
    error = 2 * rounding_error(kth, scratch.offsets[line], points.shape[1])
    n_doubtful, position = _in_doubt(around, kth - error, kth + error)
    if n_doubtful == 1:
        return squared_distance(points, i, np.int64(shells.members[level, position]))
    n_inside, n_doubtful = _sift(
        around, kth - error, kth + error, shells.members[level], scratch.doubtful
    )
    for j in range(n_doubtful):
        scratch.exact[j] = squared_distance(points, i, np.int64(scratch.doubtful[j]))
    return _quickselect(scratch.exact, n_doubtful, shells.rank[level] - n_inside - 1)


@inlined
def _sound_levels(point: Floats, reach: float, shells: _Shells, deepest: int) -> int:
    """Return the level down to which all shells hold the sphere of ``reach`` around a point."""
    for level in range(1, deepest + 1):
        offset = _from_centre(point, shells.centre[level])
        if reach - offset < shells.inner[level] or reach + offset > shells.outer[level]:
            return level - 1
    return deepest


@subroutine
def _from_centre(point: Floats, centre: Floats) -> float:
    total = 0.0
    for c in range(len(centre)):
        difference = point[c] - centre[c]
        total += difference * difference
    return np.sqrt(total)


@subroutine
def _ball(tree: KDTree, node: Index, centre: Floats) -> float:
    """Write the middle of the node's box to ``centre``; return the radius of a ball around it."""
    for c in range(len(centre)):
        centre[c] = tree.low[node, c] + (tree.high[node, c] - tree.low[node, c]) / 2
    farthest = 0.0
    for i in range(tree.start[node], tree.stop[node]):
        farthest = max(farthest, _from_centre(tree.points[i], centre))
    return farthest


@subroutine
def _gather(points: Floats, shells: _Shells, level: Index) -> None:
    """Fill in the coordinates of a shell's members."""
    out, members, centre = shells.coordinates[level], shells.members[level], shells.centre[level]
    size, scale = shells.size[level], shells.scale[level]
    for c in range(0, len(centre), 3):
        x, y, z = centre[c], centre[c + 1], centre[c + 2]
        for j in range(size):
            i = members[j]
            out[c, j] = (points[i, c] - x) * scale
            out[c + 1, j] = (points[i, c + 1] - y) * scale
            out[c + 2, j] = (points[i, c + 2] - z) * scale
        for j in range(size, padded(size)):
            out[c, j] = out[c + 1, j] = out[c + 2, j] = np.inf


@inlined
def _measure(points: Floats, shells: _Shells, level: int, scratch: _Scratch, line: Index) -> None:
    """Write the squared distances from points to a shell, in its units, from ``line`` on."""
    queries = scratch.queries[line : line + len(points)]
    for i in range(len(points)):
        total = 0.0
        for c in range(points.shape[1]):
            coordinate = (points[i, c] - shells.centre[level, c]) * shells.scale[level]
            queries[i, c] = coordinate
            total += coordinate * coordinate
        scratch.offsets[line + i] = np.sqrt(total)
    measure(
        shells.coordinates[level],
        np.int64(0),
        shells.size[level],
        queries,
        scratch.distances[line:],
    )


@subroutine
def _in_doubt(around: Singles, inner: float, outer: float) -> tuple[int, int]:
    """Count the members from distance ``inner`` to ``outer``, and sum their positions."""
    low, high = np.float32(max(inner, 0.0) * inner), np.float32(outer * outer)
    count = positions = np.int32(0)
    for j in range(len(around)):
        doubtful = (around[j] >= low) & (around[j] <= high)
        count = np.int32(count + doubtful)
        positions = np.int32(positions + (j if doubtful else 0))
    return int(count), int(positions)


@subroutine
def _sift(
    around: Singles, inner: float, outer: float, members: Indices, kept: Indices
) -> tuple[int, int]:
    """Count the members surely inside, and list in ``kept`` those that are in doubt."""
    low, high = np.float32(max(inner, 0.0) * inner), np.float32(outer * outer)
    n_inside = n_kept = 0
    for first in range(0, len(around), LANES):
        block = around[first : first + LANES]
        inside, doubtful = np.int32(0), np.uint32(0)
        for j in range(len(block)):
            inside = np.int32(inside + (block[j] < low))
            bit = np.uint32(np.uint32(1) << np.uint32(j & 31))
            doubtful = np.uint32(
                doubtful | (bit if (block[j] >= low) & (block[j] <= high) else np.uint32(0))
            )
        n_inside += int(inside)
        while doubtful:
            kept[np.uint64(n_kept)] = members[np.uint64(first + _trailing_zeros(doubtful))]
            n_kept += 1
            doubtful = np.uint32(doubtful & (doubtful - np.uint32(1)))
    return n_inside, n_kept


@subroutine
def _quickselect(values: Floats, size: int, position: int) -> float:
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
