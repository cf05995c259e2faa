"""The paper's claims, each with the computation and the comparison that give its status."""

from cilib_book.claims.on_entropies import entropies
from cilib_book.claims.on_method import false_alarms, method
from cilib_book.claims.on_ruins import clusters, visits
from cilib_book.claims.on_scan import scan
from cilib_book.claims.rows import STATUSES

__all__ = ["STATUSES", "clusters", "entropies", "false_alarms", "method", "scan", "visits"]
