"""Cluster a record at a cost that grows linearly."""

from cilib.base.checks import Floats, Ints
from cilib.clustering.density import Mst, cluster


def cluster_affordably(
    points: Floats, min_cluster_size: int, min_samples: int, mst: Mst, subsample: bool
) -> tuple[Ints, list[str]]:
    """Return the clusters of ``points``, gaps allowed, and notes on how they were found."""
    return cluster(points, min_cluster_size, mst, min_samples=min_samples, gaps="split"), []
