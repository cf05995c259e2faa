"""Find dense places: the coordinates to cluster, and HDBSCAN on an exact tree."""

from cilib.clustering.density import Mst, cluster, cluster_sizes, silhouette_scores

__all__ = ["Mst", "cluster", "cluster_sizes", "silhouette_scores"]
