"""Analyse a system over a grid of parameters: the scan, its store and its workers."""

from cilib.scanning.grids import Grid, System, entropy_sweep, scan

__all__ = ["Grid", "System", "entropy_sweep", "scan"]
