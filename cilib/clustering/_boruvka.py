"""Borůvka's minimum spanning tree under mutual reachability, on a k-d tree.

The weight of an edge is the largest of its length and its two ends' core distances.
Everything here is squared, and points are numbered in the tree's order.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from cilib.base.checks import Floats, Ints
from cilib.clustering._kd_tree import KDTree

_MIXED = -1  # the component of a node whose points lie in several


class _Forest(NamedTuple):
    parent: Ints  # union-find
    ends: Ints  # (rows − 1, 2)
    weights: Floats
    n_edges: Ints  # one element, so that it can change


@njit(cache=True, nogil=True)
def boruvka(tree: KDTree, core: Floats) -> tuple[Ints, Floats]:
    """Return the ends, shape (rows − 1, 2), and squared weights of a minimum spanning tree."""
    n = len(core)
    forest = _Forest(
        np.arange(n), np.empty((n - 1, 2), np.int64), np.empty(n - 1), np.zeros(1, np.int64)
    )
    densest = _densest_points(tree, core)
    _link_to_denser(tree, core, densest, forest)
    while forest.n_edges[0] < n - 1:
        _join_components(tree, core, densest, forest)
    return forest.ends, forest.weights


@njit(cache=True, nogil=True)
def find_root(parent: Ints, i: int) -> int:
    """Return the representative of ``i`` in a union-find array, shortening the path to it."""
    while parent[i] != i:
        parent[i] = parent[parent[i]]
        i = parent[i]
    return i


@njit(cache=True, nogil=True, inline="always")
def _link(forest: _Forest, i: int, j: int, weight: float) -> None:
    a, b = find_root(forest.parent, i), find_root(forest.parent, j)
    if a != b:
        edge = forest.n_edges[0]
        forest.parent[a] = b
        forest.ends[edge, 0], forest.ends[edge, 1], forest.weights[edge] = i, j, weight
        forest.n_edges[0] += 1


@njit(cache=True, nogil=True, inline="always")
def _distance(points: Floats, i: int, j: int) -> float:
    total = 0.0
    for c in range(len(points)):
        total += (points[c, i] - points[c, j]) ** 2
    return total


@njit(cache=True, nogil=True, inline="always")
def _distance_to_box(points: Floats, i: int, low: Floats, high: Floats, node: int) -> float:
    total = 0.0
    for c in range(len(points)):
        total += max(low[node, c] - points[c, i], points[c, i] - high[node, c], 0.0) ** 2
    return total


@njit(cache=True, nogil=True)
def _densest_points(tree: KDTree, core: Floats) -> Ints:
    """Return each node's point of least core distance, the first of equals."""
    densest = np.empty(len(tree.left), np.int64)
    for node in range(len(densest) - 1, -1, -1):
        if tree.left[node]:
            a, b = densest[tree.left[node]], densest[tree.left[node] + 1]
            densest[node] = a if core[a] <= core[b] else b
        else:
            densest[node] = tree.start[node] + core[tree.start[node] : tree.stop[node]].argmin()
    return densest


@njit(cache=True, nogil=True)
def _link_to_denser(tree: KDTree, core: Floats, densest: Ints, forest: _Forest) -> None:
    """Link each point to a denser one in its core ball: no edge of that point can weigh less.

    Only the densest point of each leaf is tried. That is enough to leave few components.
    """
    points, low, high, left = tree.points, tree.low, tree.high, tree.left
    stack = np.empty(len(left) + 1, np.int64)
    for leaf in np.flatnonzero(left == 0):
        for i in range(tree.start[leaf], tree.stop[leaf]):
            stack[0], stack[1], depth = 0, leaf, 2
            while depth:
                depth -= 1
                node = stack[depth]
                j = densest[node]
                if core[j] > core[i] or (core[j] == core[i] and j >= i):
                    continue
                if _distance(points, i, j) <= core[i]:
                    _link(forest, i, j, core[i])
                    break
                if left[node] and _distance_to_box(points, i, low, high, node) <= core[i]:
                    stack[depth], stack[depth + 1] = left[node], left[node] + 1
                    depth += 2


@njit(cache=True, nogil=True)
def _node_components(tree: KDTree, component: Ints) -> Ints:
    owner = np.empty(len(tree.left), np.int64)
    for node in range(len(owner) - 1, -1, -1):
        left = tree.left[node]
        if left:
            owner[node] = owner[left] if owner[left] == owner[left + 1] else _MIXED
        else:
            owner[node] = component[tree.start[node]]
            for i in range(tree.start[node], tree.stop[node]):
                if component[i] != owner[node]:
                    owner[node] = _MIXED
    return owner


@njit(cache=True, nogil=True)
def _join_components(tree: KDTree, core: Floats, densest: Ints, forest: _Forest) -> None:
    """Add the lightest edge out of each component, searching pairs of nodes, near ones first."""
    points, low, high, left = tree.points, tree.low, tree.high, tree.left
    n = len(core)
    component = np.array([find_root(forest.parent, i) for i in range(n)])
    owner = _node_components(tree, component)
    floor = core[densest]
    best = np.full(n, np.inf)
    source, target = np.zeros(n, np.int64), np.zeros(n, np.int64)
    width = ((high - low) ** 2).sum(axis=1)
    # A leaf of copies of one point, all in one component, is searched as that point.
    stop = np.where((width == 0) & (owner != _MIXED), tree.start + 1, tree.stop)

    stack = [(0, 0, 0.0)]
    while stack:
        a, b, gap = stack.pop()  # look for edges from node a to node b
        if owner[a] != _MIXED:
            bound = best[owner[a]]
            if owner[a] == owner[b]:
                continue
        elif left[a]:
            bound = np.inf
        else:
            bound = 0.0
            for i in range(tree.start[a], stop[a]):
                if component[i] != owner[b] and core[i] < best[component[i]]:
                    bound = max(bound, best[component[i]])
        if max(gap, floor[a], floor[b]) >= bound:
            continue

        if left[a] and (owner[a] == _MIXED or not left[b] or width[a] > width[b]):
            far, near = (left[a], b), (left[a] + 1, b)
        elif left[b]:
            far, near = (a, left[b]), (a, left[b] + 1)
        else:
            for i in range(tree.start[a], stop[a]):
                own = component[i]
                if own == owner[b] or core[i] >= best[own]:
                    continue
                if _distance_to_box(points, i, low, high, b) >= best[own]:
                    continue
                for j in range(tree.start[b], stop[b]):
                    if component[j] != own and core[j] < best[own]:
                        weight = max(_distance(points, i, j), core[i], core[j])
                        if weight < best[own]:
                            best[own], source[own], target[own] = weight, i, j
            continue
        far_gap, near_gap = _gap(low, high, *far), _gap(low, high, *near)
        if far_gap < near_gap:
            far, near, far_gap, near_gap = near, far, near_gap, far_gap
        stack.append((far[0], far[1], far_gap))
        stack.append((near[0], near[1], near_gap))

    for own in np.flatnonzero(best < np.inf):
        _link(forest, source[own], target[own], best[own])


@njit(cache=True, nogil=True)
def _gap(low: Floats, high: Floats, a: int, b: int) -> float:
    total = 0.0
    for c in range(low.shape[1]):
        total += max(low[a, c] - high[b, c], low[b, c] - high[a, c], 0.0) ** 2
    return total
