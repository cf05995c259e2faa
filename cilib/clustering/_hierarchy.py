"""HDBSCAN's choice of clusters from a spanning tree, by excess of mass, in one pass upward.

The libraries' versions of this stage do not suit a scan. That of ``hdbscan`` takes longer than
all the rest of a cell, and ``fast_hdbscan`` works in single precision and compiles for most of
a minute when first imported.
"""

from typing import NamedTuple

import numpy as np

from cilib.base.checks import NOISE, Floats, Ints
from cilib.base.compiling import kernel
from cilib.clustering._boruvka import find_root


class _Components(NamedTuple):
    parent: Ints  # union-find
    size: Ints
    small: Ints  # the same union-find, but frozen once a point is in a candidate
    candidate: Ints
    joined: Ints  # the candidate that each small component joined


class _Candidates(NamedTuple):
    mass: Floats
    best_below: Floats
    chosen: Ints
    above: Ints  # the candidate that it ended in
    cluster: Ints  # the chosen candidate that it belongs to
    number: Ints  # its label


def select_clusters(ends: Ints, weights: Floats, min_cluster_size: int) -> Ints:
    """Label the points, given edges in rising order. Clusters are numbered as they first occur.

    Components grow as edges are added. One that reaches ``min_cluster_size`` is a candidate,
    and two candidates that meet end there and start a third. A candidate's stability is the
    sum, over its points, of 1 / weight where the point joined less 1 / weight where it ended.
    """
    n = len(weights) + 1
    labels = np.full(n, NOISE)
    most = 2 * n // min_cluster_size + 1
    components = _Components(
        np.arange(n), np.ones(n, np.int64), np.arange(n), *np.full((2, n), NOISE)
    )
    mass, best_below = np.zeros((2, most))
    above, cluster, number = np.full((3, most), NOISE)
    candidates = _Candidates(mass, best_below, np.zeros(most, np.int64), above, cluster, number)
    _label(ends, weights, min_cluster_size, components, candidates, labels)
    return labels


@kernel
def _label(
    ends: Ints,
    weights: Floats,
    min_cluster_size: int,
    components: _Components,
    candidates: _Candidates,
    labels: Ints,
) -> None:
    parent, size, small, candidate, joined = components
    mass, best_below, chosen, above, cluster, number = candidates
    n = len(labels)
    n_candidates = 0

    for edge in range(n - 1):
        a, b = find_root(parent, ends[edge, 0]), find_root(parent, ends[edge, 1])
        if size[a] < size[b]:
            a, b = b, a
        density = 1 / weights[edge] if weights[edge] > 0 else np.inf
        if size[a] + size[b] < min_cluster_size:
            small[b] = a
        elif size[b] < min_cluster_size <= size[a]:
            joined[b] = candidate[a]
            mass[candidate[a]] += size[b] * density
        else:
            new = n_candidates
            n_candidates += 1
            mass[new] = (size[a] + size[b]) * density
            for part in (a, b):
                old = candidate[part]
                if old == NOISE:
                    joined[part] = new
                else:
                    stability = mass[old] - size[part] * density
                    chosen[old] = best_below[old] == 0 or stability >= best_below[old]
                    best_below[new] += max(stability, best_below[old])
                    above[old] = new
            candidate[a] = new
        parent[b] = a
        size[a] += size[b]

    # The highest chosen candidate takes all below it. The last one is everything, never chosen.
    for c in range(n_candidates - 2, -1, -1):
        cluster[c] = c if chosen[c] and cluster[above[c]] == NOISE else cluster[above[c]]
    n_clusters = 0
    for i in range(n if n_candidates else 0):
        c = cluster[joined[find_root(small, i)]]
        if c != NOISE:
            if number[c] == NOISE:
                number[c] = n_clusters
                n_clusters += 1
            labels[i] = number[c]
