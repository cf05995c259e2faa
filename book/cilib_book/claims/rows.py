"""A row of the replication report."""

from collections.abc import Iterator
from dataclasses import dataclass

from cilib_book.display import Link

STATUSES = ["reproduced", "reproduced with a caveat", "not reproduced"]
Claims = Iterator[dict[str, str]]


@dataclass
class Chapter:
    """Makes the rows that link to one chapter."""

    page: str

    def __call__(
        self, claim: str, paper: str, ours: str, holds: bool, nearly: bool = False
    ) -> dict:
        """Make a row whose status says whether the claim ``holds``, or ``nearly`` does."""
        status = STATUSES[0 if holds else 1 if nearly else 2]
        link = Link(claim, f"{self.page}.html")
        return {"claim": link, "the paper": paper, "ours": ours, "status": status}
