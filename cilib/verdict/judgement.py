"""A verdict with its grounds, and the kinds of record that it tells apart."""

from dataclasses import dataclass
from typing import Literal

Verdict = Literal["itinerant", "not itinerant", "inconclusive"]
Status = Literal["met", "failed", "undecided"]
Kind = Literal[
    "itinerancy",
    "metastable switching",
    "regular tour",
    "bursts from one state",
    "drift",
    "no lasting states",
    "unresolved",
]

KINDS: dict[Kind, str] = {
    "itinerancy": "It stays in one of {count} states, wanders widely, and settles in another, "
    "unpredictably.",
    "metastable switching": "It stays in one of {count} states and hops to another at irregular "
    "times, without wandering in between.",
    "regular tour": "It moves among {count} states, but in a fixed order or by the clock.",
    "bursts from one state": "It leaves a single quiet state in bursts, and always falls back "
    "into the same one.",
    "drift": "It moves steadily away from where it began, and does not come back.",
    "no lasting states": "It moves in one way throughout, as a fixed point, a cycle, ordinary "
    "chaos or noise does.",
    "unresolved": "It is too short or too coarse to tell, or has slow structure of another kind.",
}
"""Each kind, and the sentence that explains it."""


@dataclass(frozen=True)
class Criterion:
    """One condition of the verdict.

    Attributes
    ----------
    name
        What is asked.
    value
        What was measured, or None if it could not be.
    relation, threshold
        What the value must be, such as "≥" and 2.
    status
        ``"met"``, ``"failed"`` or ``"undecided"``.
    meaning
        What the result means, and what to try next.
    """

    name: str
    value: float | None
    relation: str
    threshold: float
    status: Status
    meaning: str


@dataclass(frozen=True)
class Judgement:
    """The verdict with its grounds.

    Attributes
    ----------
    verdict
        ``"not itinerant"`` if a criterion failed, else ``"inconclusive"`` if one is undecided,
        else ``"itinerant"``.
    criteria
        Without two states there is nothing else to measure, and only that criterion is listed.
    rows_needed
        For a record that is too short, an estimate of the rows that would settle it.
    kind
        What was found; see :attr:`cilib.Analysis.kind`.
    """

    verdict: Verdict
    criteria: tuple[Criterion, ...]
    rows_needed: int | None
    kind: Kind = "unresolved"

    @property
    def deciding(self) -> Criterion | None:
        """The first criterion that failed or, without one, the first that is undecided."""
        ranked = [
            c for status in ("failed", "undecided") for c in self.criteria if c.status == status
        ]
        return ranked[0] if ranked else None

    @property
    def reason(self) -> str:
        """The verdict explained in a sentence or two."""
        if self.deciding is None:
            return (
                "The trajectory stays in each of several states, wanders between them through a "
                "transition state, and switches unpredictably."
            )
        if self.rows_needed:
            return f"{self.deciding.meaning} About {self.rows_needed:,} rows should do."
        return self.deciding.meaning

    @property
    def finding(self) -> str:
        """The kind, in two plain sentences."""
        if self.kind == "unresolved":
            first = self.reason.partition(". ")[0].removesuffix(".")
            return f"This record is unresolved: it cannot be judged as it is. {first}."
        opening = f"This record shows {_ARTICLES.get(self.kind, '')}{self.kind}"
        opening += "." if self.kind == "itinerancy" else ", so it is not itinerant."
        return f"{opening} {KINDS[self.kind].format(count=int(self.criteria[0].value or 0))}"


_ARTICLES = {"regular tour": "a ", "drift": "a "}
