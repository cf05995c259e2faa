"""Read a trajectory from delimited text, NumPy, MATLAB or Excel files.

``delimited``, ``workbook`` and ``arrays`` each turn a file into a ``Table``. ``trajectory`` then
chooses its columns and deals with gaps, in the same way for every format.
"""

from cilib.reading.trajectory import read_trajectory

__all__ = ["read_trajectory"]
