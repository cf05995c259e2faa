"""Core distances where the motion fills few dimensions, for k in the hundreds.

The distance to the k-th neighbour changes no faster than the point moves. If it is R at the
centre of a ball of radius r, then for every point of the ball a candidate nearer to the centre
than R − 2r is among the k nearest, and one beyond R + 2r is not. Going down a k-d tree the balls
shrink, and so does the shell of candidates left to compare.

Few points need the full 2r, so shells are cut thinner. Each answer is then checked against the
shells that it came from, and sought again further up if one of them was too thin.

Shells are searched in single precision, in coordinates centred on their ball, and by the leading
bits of the distances. The few candidates left in doubt are measured again in double precision.
"""

import math
from itertools import pairwise
from queue import SimpleQueue
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cilib.base.checks import Floats, Ints
from cilib.base.compiling import inlined, kernel, subroutine
from cilib.base.threads import Signals, available_threads, for_each
from cilib.clustering._kd_tree import KDTree, is_brief, squared_distance
from cilib.clustering._lanes import (
    Index,
    Singles,
    aligned,
    lowest_bit,
    measure,
    padded,
    rounding_error,
)
from cilib.clustering._ranks import (
    Keys,
    bracket,
    count_keys,
    distance_after,
    quickselect,
    short_key,
)
from cilib.clustering._vectors import LANES, bits_up_to

Indices = NDArray[np.uint32]

_SHRINK = 6  # a shell is thinned each time its node holds this many times fewer points
_ZOOM = 1e9  # or is this many times smaller, as on the way into a fixed point at zero
_WIDTH = 1.3  # half the thickness of a shell, in radii of its ball
_FEW = 6  # candidates that cost less to measure again than to tell apart by another count
_SLOPE = 150  # about the short keys over which the number of neighbours grows e-fold
_BATCH = 16  # points measured together, if their shell is too large for the cache
_CACHED = 2**13  # numbers that fit in it


class _Shells(NamedTuple):
    """The shells around the nodes on the way down from the root, one for each level.

    Their members follow each other, so the memory that thin shells leave is never touched.
    """

    members: Indices  # the candidates
    coordinates: Singles  # (columns, members): theirs, less the centre, times the scale
    first: Ints  # where each level's members start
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
    keys: Keys
    doubtful: Indices
    exact: Floats
    stack: Ints


def by_shells(tree: KDTree, k: int, core: Floats) -> None:
    """Write squared core distances, in the tree's order, wherever ``core`` holds NaN."""
    missing, brief = np.isnan(core), is_brief(tree.points)
    if not missing.any():
        return
    sides = (tree.high - tree.low).max(axis=1)
    n_threads = 1 if brief else available_threads()
    # Memory that the threads themselves ask for is not reused by later stages.
    spare: SimpleQueue[tuple[_Shells, _Scratch]] = SimpleQueue()
    for _ in range(n_threads):
        spare.put(_workspace(tree, sides, k))

    def search(part: tuple[int, int], signals: Signals) -> None:
        shells, scratch = spare.get()
        _descend(tree, sides, k, *part, shells, scratch, core, signals)
        spare.put((shells, scratch))

    n_parts = 1 if brief else 4 * n_threads
    edges = pairwise(len(core) * i // n_parts for i in range(n_parts + 1))
    parts = [(first, last) for first, last in edges if missing[first:last].any()]
    for_each(search, parts, "measuring densities", total=int(missing.sum()), brief=brief)


def _workspace(tree: KDTree, sides: Floats, k: int) -> tuple[_Shells, _Scratch]:
    """Allocate what one search needs. The root's shell holds every point."""
    n_rows, n_columns = tree.points.shape
    finest = max(sides[sides > 0].min(initial=1), 1e-162)  # smaller squares are zero
    n_levels = int(math.log(n_rows, _SHRINK) - math.log(finest, _ZOOM)) + 4
    room = n_levels * (n_rows + 2 * LANES)
    shells = _Shells(
        np.empty(room, np.uint32),
        aligned(n_columns, room),
        np.zeros(n_levels, np.int64),
        np.empty((n_levels, n_columns)),
        *np.ones((3, n_levels)),
        *(np.full(n_levels, first) for first in (n_rows, k + 1, n_rows)),
    )
    shells.members[:n_rows] = np.arange(n_rows)
    return shells, _Scratch(
        np.empty((_BATCH, n_columns), np.float32),
        np.empty(_BATCH),
        aligned(_BATCH, n_rows, np.int16),
        np.empty(n_rows + 1, np.uint32),
        np.empty(n_rows),
        np.empty((len(tree.left) + 1, 2), np.int64),
    )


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
    stack[0, 0] = stack[0, 1] = root = np.int64(0)
    radius = _ball(tree, root, shells.centre[0])
    shells.scale[0] = 1 / radius if radius else 1.0
    _gather(points, shells, root)

    guess, depth = 0.0, 1  # the latest answer is the first guess at the next
    while depth and not signals.halt[0]:
        depth -= 1
        node, level = stack[depth, 0], stack[depth, 1]
        start, stop = max(tree.start[node], first), min(tree.stop[node], last)
        while start < stop and not np.isnan(core[start]):
            start += 1
        while start < stop and not np.isnan(core[stop - 1]):
            stop -= 1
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
        line = n_lines = np.int64(0)
        for i in range(start, end):
            if signals.halt[0]:
                return
            if not np.isnan(core[i]):
                continue
            line += 1
            if line >= n_lines:
                line, n_lines = np.int64(0), np.int64(1)
                while n_lines < min(batch, end - i) and np.isnan(core[i + n_lines]):
                    n_lines += 1
                _measure(points[i : i + n_lines], shells, level, scratch, line)
            source = level
            while True:
                core[i] = _exact(points, i, shells, source, guess, k, scratch, line)
                guess = np.sqrt(core[i])
                sound = _sound_levels(points[i], guess, shells, source)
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
    keys = scratch.keys[0, : padded(shells.size[level])]
    low, high, _ = bracket(
        keys, shells.rank[level], short_key(guess * scale), _SLOPE / k, k // 16 + 2
    )
    inner, outer = distance_after(low) - width * scale, distance_after(high) + width * scale
    error = rounding_error(outer, scratch.offsets[0], shells.centre.shape[1])
    inside, within = max(short_key(inner - 3 * error) - 1, -1), short_key(outer + 3 * error)
    n_inside = count_keys(keys, inside)
    members = shells.members[shells.first[level] :]
    shells.first[below] = shells.first[level] + len(keys)
    shells.size[below] = _sift(keys, inside, within, members, members[len(keys) :])
    shells.rank[below] = shells.rank[level] - n_inside
    shells.inner[below] = (inner - 2 * error) / scale if n_inside else -np.inf
    whole = n_inside + shells.size[below] == shells.size[level]
    shells.outer[below] = np.inf if whole else (outer + 2 * error) / scale
    shells.scale[below] = scale / (outer + 3 * error)
    return distance_after(high) / scale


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
    line: Index,
) -> float:
    """Return the squared distance from a measured point to the member of the rank sought."""
    keys, scale = scratch.keys[line, : padded(shells.size[level])], shells.scale[level]
    rank, answer = shells.rank[level], 0.0
    low, high, n_inside = bracket(keys, rank, short_key(guess * scale), _SLOPE / k, _FEW)
    for _ in range(2):
        n_doubtful = _sift(keys, low, high, shells.members[shells.first[level] :], scratch.doubtful)
        for j in range(n_doubtful):
            scratch.exact[j] = squared_distance(points, i, np.int64(scratch.doubtful[j]))
        answer = quickselect(scratch.exact, n_doubtful, rank - n_inside - 1)
        inner, outer = distance_after(low), distance_after(high)
        error = 2 * rounding_error(outer, scratch.offsets[line], points.shape[1])
        if inner + error < np.sqrt(answer) * scale < outer - error:
            break
        # Rounding may have put a rival on the wrong side of a bound.
        low, high = max(short_key(inner - error) - 1, -1), short_key(outer + error)
        n_inside = count_keys(keys, low)
    return answer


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
    out, members, centre = shells.coordinates, shells.members, shells.centre[level]
    first, size, scale = shells.first[level], shells.size[level], shells.scale[level]
    for c in range(0, len(centre), 3):
        x, y, z = centre[c], centre[c + 1], centre[c + 2]
        for j in range(np.uint64(first), np.uint64(first + size)):
            i = members[j]
            out[c, j] = (points[i, c] - x) * scale
            out[c + 1, j] = (points[i, c + 1] - y) * scale
            out[c + 2, j] = (points[i, c + 2] - z) * scale
        for j in range(first + size, first + padded(size)):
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
        shells.coordinates,
        shells.first[level],
        shells.size[level],
        queries,
        scratch.keys[line:],
    )


@subroutine
def _sift(keys: Keys, low: int, high: int, members: Indices, kept: Indices) -> int:
    """List in ``kept`` the members whose keys are over ``low`` and up to ``high``; count them."""
    n_kept = 0
    for first in range(0, len(keys), LANES):
        between = bits_up_to(keys, first, high) ^ bits_up_to(keys, first, low)
        while True:  # writing a member in any case spares a branch that is hard to predict
            found = between != 0
            j, between = lowest_bit(between, first)
            kept[np.uint64(n_kept)] = members[np.uint64(j)]
            n_kept += found
            if not between:
                break
    return n_kept
