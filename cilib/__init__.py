"""Detect chaotic itinerancy in a trajectory."""

__version__ = "0.1.0"
