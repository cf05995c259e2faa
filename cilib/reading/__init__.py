"""Read a trajectory from a file or an object in memory.

``formats`` and ``memory`` turn their source into a ``Table``. ``trajectory`` then chooses its
columns and deals with gaps and time, in the same way for every source.
"""

from cilib.reading.trajectory import read_trajectory

__all__ = ["read_trajectory"]
