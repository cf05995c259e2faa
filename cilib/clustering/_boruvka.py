"""Borůvka's minimum spanning tree under mutual reachability, on a k-d tree.

The weight of an edge is the largest of its length and its two ends' core distances.
Everything here is squared, and points are numbered in the tree's order.
"""

from typing import NamedTuple

import numpy as np

from cilib.base.checks import Floats, Ints
from cilib.base.compiling import inlined, kernel, subroutine
from cilib.base.threads import Signals, for_each
from cilib.clustering._kd_tree import FEW_COLUMNS, KDTree, is_brief, squared_distance
from cilib.clustering._lanes import Singles, aligned, count_up_to, measure, padded, rounding_error

_MIXED = -1  # the component of a node whose points lie in several


class _Forest(NamedTuple):
    parent: Ints  # union-find
    ends: Ints  # (rows − 1, 2)
    weights: Floats
    n_edges: Ints  # one element, so that it can change


class _Nodes(NamedTuple):
    densest: Ints  # the point of least core distance, the first of equals
    width: Floats  # the squared diagonal
    owner: Ints  # the component of all its points, or _MIXED
    stop: Ints  # a leaf of copies of one point, all in one component, is searched as that point
    stack: Ints
    gaps: Floats  # between the two nodes of each pair on the stack


class _Lightest(NamedTuple):
    """Each point's component, and the lightest edge found so far out of each component."""

    component: Ints
    weight: Floats
    source: Ints
    target: Ints


class _Sketch(NamedTuple):
    """The points in single precision, centred, which rule out most pairs at little cost."""

    by_row: Singles
    by_column: Singles
    distances: Singles
    radius: float


def boruvka(tree: KDTree, core: Floats) -> tuple[Ints, Floats]:
    """Return the ends, shape (rows − 1, 2), and squared weights of a minimum spanning tree."""
    n, n_nodes = len(core), len(tree.left)
    forest = _Forest(
        np.arange(n), np.empty((n - 1, 2), np.int64), np.empty(n - 1), np.zeros(1, np.int64)
    )
    densest, owner, stop = np.empty((3, n_nodes), np.int64)
    stack, gaps = np.empty((2 * n_nodes, 2), np.int64), np.empty(2 * n_nodes)
    nodes = _Nodes(densest, np.zeros(n_nodes), owner, stop, stack, gaps)
    component, source, target = np.empty((3, n), np.int64)
    lightest = _Lightest(component, np.empty(n), source, target)

    def grow(sketch: _Sketch, signals: Signals) -> None:
        _link_to_denser(tree, core, nodes, forest, signals)
        while forest.n_edges[0] < n - 1 and not signals.halt[0]:
            _find_owners(tree, forest.parent, component, nodes)
            lightest.weight.fill(np.inf)
            _find_lightest(tree, core, nodes, sketch, lightest, signals)
            _add_lightest(lightest, forest)

    for_each(grow, [_sketch(tree)], "joining the rows", brief=is_brief(tree.points))
    return forest.ends, forest.weights


def _sketch(tree: KDTree) -> _Sketch:
    n_columns = tree.points.shape[1]
    points = tree.points if n_columns > FEW_COLUMNS else tree.points[:0]
    by_row, by_column = np.empty(points.shape, np.float32), aligned(n_columns, len(points))
    np.subtract(points, (tree.low[0] + tree.high[0]) / 2, out=by_row)
    by_column[:, : len(points)], by_column[:, len(points) :] = by_row.T, np.inf
    radius = float(np.linalg.norm(tree.high[0] - tree.low[0]))
    return _Sketch(by_row, by_column, aligned(1, len(points)), radius)


@kernel
def find_root(parent: Ints, i: int) -> int:
    """Return the representative of ``i`` in a union-find array, shortening the path to it."""
    while parent[i] != i:
        parent[i] = parent[parent[i]]
        i = parent[i]
    return i


@inlined
def _link(forest: _Forest, i: int, j: int, weight: float) -> None:
    a, b = find_root(forest.parent, i), find_root(forest.parent, j)
    if a != b:
        edge = forest.n_edges[0]
        forest.parent[a] = b
        forest.ends[edge, 0], forest.ends[edge, 1], forest.weights[edge] = i, j, weight
        forest.n_edges[0] += 1


@subroutine
def _distance_to_box(points: Floats, i: int, low: Floats, high: Floats, node: int) -> float:
    total = 0.0
    for c in range(points.shape[1]):
        side = max(max(low[node, c] - points[i, c], points[i, c] - high[node, c]), 0.0)
        total += side * side
    return total


@subroutine
def _gap(low: Floats, high: Floats, a: int, b: int) -> float:
    total = 0.0
    for c in range(low.shape[1]):
        side = max(max(low[a, c] - high[b, c], low[b, c] - high[a, c]), 0.0)
        total += side * side
    return total


@kernel
def _link_to_denser(
    tree: KDTree, core: Floats, nodes: _Nodes, forest: _Forest, signals: Signals
) -> None:
    """Link each point to a denser one in its core ball: no edge of that point can weigh less.

    Only the densest point of each leaf is tried. That is enough to leave few components.
    """
    points, _, start, stop, left, low, high = tree
    densest, stack = nodes.densest, nodes.stack
    for node in range(len(left) - 1, -1, -1):
        if left[node]:
            a, b = densest[left[node]], densest[left[node] + 1]
            densest[node] = a if core[a] <= core[b] else b
        else:
            densest[node] = start[node]
            for i in range(start[node], stop[node]):
                densest[node] = i if core[i] < core[densest[node]] else densest[node]
        for c in range(points.shape[1]):
            side = high[node, c] - low[node, c]
            nodes.width[node] += side * side

    for leaf in range(len(left)):
        if left[leaf] or signals.halt[0]:
            continue
        for i in range(start[leaf], stop[leaf]):
            stack[0, 0], stack[1, 0], depth = 0, leaf, 2
            while depth:
                depth -= 1
                node = stack[depth, 0]
                j = densest[node]
                if core[j] > core[i] or (core[j] == core[i] and j >= i):
                    continue
                if squared_distance(points, i, j) <= core[i]:
                    _link(forest, i, j, core[i])
                    break
                if left[node] and _distance_to_box(points, i, low, high, node) <= core[i]:
                    stack[depth, 0], stack[depth + 1, 0] = left[node], left[node] + 1
                    depth += 2


@kernel
def _find_owners(tree: KDTree, parent: Ints, component: Ints, nodes: _Nodes) -> None:
    owner = nodes.owner
    for i in range(len(component)):
        component[i] = find_root(parent, i)
    for node in range(len(owner) - 1, -1, -1):
        start, stop, left = tree.start[node], tree.stop[node], tree.left[node]
        if left:
            owner[node] = owner[left] if owner[left] == owner[left + 1] else _MIXED
        else:
            owner[node] = component[start]
            for i in range(start, stop):
                if component[i] != owner[node]:
                    owner[node] = _MIXED
        nodes.stop[node] = start + 1 if nodes.width[node] == 0 and owner[node] != _MIXED else stop


@kernel
def _find_lightest(
    tree: KDTree,
    core: Floats,
    nodes: _Nodes,
    sketch: _Sketch,
    lightest: _Lightest,
    signals: Signals,
) -> None:
    """Find the lightest edge out of each component, searching pairs of nodes, near ones first."""
    points, _, start, _, left, low, high = tree
    densest, width, owner, stop, stack, gaps = nodes
    component, best, source, target = lightest
    stack[0, 0], stack[0, 1], gaps[0], depth = 0, 0, 0.0, 1
    while depth and not signals.halt[0]:
        depth -= 1
        a, b = stack[depth, 0], stack[depth, 1]  # look for edges from node a to node b
        if owner[a] != _MIXED:
            bound = best[owner[a]]
            if owner[a] == owner[b]:
                continue
        elif left[a]:
            bound = np.inf
        else:
            bound = 0.0
            for i in range(start[a], stop[a]):
                if component[i] != owner[b] and core[i] < best[component[i]]:
                    bound = max(bound, best[component[i]])
        if max(gaps[depth], max(core[densest[a]], core[densest[b]])) >= bound:
            continue

        if left[a] and (owner[a] == _MIXED or not left[b] or width[a] > width[b]):
            a0, b0, a1, b1 = left[a], b, left[a] + 1, b
        elif left[b]:
            a0, b0, a1, b1 = a, left[b], a, left[b] + 1
        else:
            for i in range(start[a], stop[a]):
                own = component[i]
                if own == owner[b] or core[i] >= best[own]:
                    continue
                if len(sketch.by_row):
                    if _all_beyond(sketch, i, start[b], stop[b], best[own]):
                        continue
                elif _distance_to_box(points, i, low, high, b) >= best[own]:
                    continue
                for j in range(start[b], stop[b]):
                    if component[j] != own and core[j] < best[own]:
                        weight = max(squared_distance(points, i, j), max(core[i], core[j]))
                        if weight < best[own]:
                            best[own], source[own], target[own] = weight, i, j
            continue
        gap0, gap1 = _gap(low, high, a0, b0), _gap(low, high, a1, b1)
        at0, at1 = (depth + 1, depth) if gap0 < gap1 else (depth, depth + 1)
        stack[at0, 0], stack[at0, 1], gaps[at0] = a0, b0, gap0
        stack[at1, 0], stack[at1, 1], gaps[at1] = a1, b1, gap1
        depth += 2


@inlined
def _all_beyond(sketch: _Sketch, i: int, start: int, stop: int, limit: float) -> bool:
    """Whether the points from ``start`` to ``stop`` are surely farther than ``limit`` from i."""
    measure(sketch.by_column, start, stop - start, sketch.by_row[i : i + 1], sketch.distances)
    reach = np.sqrt(limit)
    reach += rounding_error(reach, sketch.radius, len(sketch.by_column))
    return count_up_to(sketch.distances[0, : padded(stop - start)], reach * reach) == 0


@kernel
def _add_lightest(lightest: _Lightest, forest: _Forest) -> None:
    for own in range(len(lightest.weight)):
        if lightest.weight[own] < np.inf:
            _link(forest, lightest.source[own], lightest.target[own], lightest.weight[own])
