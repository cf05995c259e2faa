"""The paper's claims, each with the computation and the comparison that give its status.

Each comparison is a function from measurements to a ``Row``, and its docstring states the rule.
"""

from cilib_book.claims.calibration import fair_counts, false_alarms, screen_threshold
from cilib_book.claims.on_entropies import entropies
from cilib_book.claims.on_method import method
from cilib_book.claims.on_ruins import clusters
from cilib_book.claims.on_scan import scan
from cilib_book.claims.on_visits import visits
from cilib_book.claims.rows import STATUSES

__all__ = [
    "STATUSES",
    "clusters",
    "entropies",
    "fair_counts",
    "false_alarms",
    "method",
    "scan",
    "screen_threshold",
    "visits",
]
