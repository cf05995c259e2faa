"""Label rows from the clusters of a sample, as HDBSCAN would if each were added alone.

A cluster ends at the weight of the lightest edge that leaves it: its reach. A new point belongs
to the nearest cluster if that cluster, and ``min_samples`` points in all, lie within the reach.
"""

import numpy as np

from cilib.base.checks import NOISE, Floats, Ints
from cilib.base.compiling import kernel
from cilib.base.threads import Signals, for_each
from cilib.clustering._kd_tree import in_threes
from cilib.clustering._lanes import Singles, aligned, count_up_to, measure, next_above
from cilib.clustering.spanning_tree import SpanningTree

_BLOCK = 1024  # rows in a task
_BATCH = 16  # rows measured together
_FAR = 1e15  # in reaches; its square fits in single precision
_STRICTLY = 1 - 1e-5  # leaves out what lies just at the reach, whatever the rounding


def extend_labels(
    points: Floats, rows: Ints, sample: Floats, labels: Ints, tree: SpanningTree, min_samples: int
) -> Ints:
    """Return a label for each of ``points[rows]``, given the sample's ``labels`` and ``tree``."""
    extended = np.full(len(rows), NOISE)
    if labels.max() == NOISE:
        return extended
    reach = _reaches(labels, tree)
    centre, unit = np.median(sample, axis=0), np.median(reach) or 1.0

    def placed(x: Floats) -> Singles:
        return in_threes(np.clip((x - centre) / unit, -_FAR, _FAR)).astype(np.float32)

    order = np.argsort(labels, kind="stable")
    bounds = np.searchsorted(labels[order], np.arange(len(reach) + 1))
    by_row = placed(sample[order])
    candidates = aligned(by_row.shape[1], len(sample))
    candidates[:, : len(sample)], candidates[:, len(sample) :] = by_row.T, np.inf
    limits = _STRICTLY * np.minimum(reach / unit, _FAR) ** 2

    def label(first: int, signals: Signals) -> None:
        block = slice(first, first + _BLOCK)
        queries, distances = placed(points[rows[block]]), aligned(_BATCH, len(sample))
        _label(queries, candidates, bounds, limits, min_samples, distances, extended[block])
        signals.done[0] += len(queries)

    for_each(label, range(0, len(rows), _BLOCK), "labelling the rows", total=len(rows))
    return extended


def _reaches(labels: Ints, tree: SpanningTree) -> Floats:
    ends = labels[tree.edges]
    leaving = (ends != ends[:, ::-1]) & (ends != NOISE)
    reach = np.full(labels.max() + 1, np.inf)
    np.minimum.at(reach, ends[leaving], tree.weights[np.nonzero(leaving)[0]])
    return reach


@kernel
def _label(
    queries: Singles,
    candidates: Singles,
    bounds: Ints,
    limits: Floats,
    min_samples: int,
    distances: Singles,
    out: Ints,
) -> None:
    """Label the queries. Cluster c holds the candidates from ``bounds[c]`` to the next bound."""
    size = bounds[-1]
    for i in range(len(queries)):
        if i % _BATCH == 0:
            measure(candidates, np.int64(0), size, queries[i : i + _BATCH], distances)
        around = distances[i % _BATCH, :size]
        nearest, least = 0, np.inf
        for c in range(len(limits)):
            distance = next_above(around[bounds[c] : bounds[c + 1]], -1.0)
            if distance < least:
                nearest, least = c, distance
        if least <= limits[nearest] and count_up_to(around, limits[nearest]) >= min_samples:
            out[i] = nearest
