"""Get a trajectory by simulation: the paper's maps, published models and controls."""

from cilib.systems.maps import DivergenceError, gaussian_maps, gcm, iterate

__all__ = ["DivergenceError", "gaussian_maps", "gcm", "iterate"]
