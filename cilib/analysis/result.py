"""The result of an analysis: its findings, which can put themselves in words."""

from cilib.analysis.findings import SUMMARY_TYPES, Findings
from cilib.analysis.words import as_html, as_text

__all__ = ["SUMMARY_TYPES", "Analysis"]


class Analysis(Findings):
    """What :func:`~cilib.analyze` found. Print it, or show it in a notebook, for a report.

    Labels have shape (rows,): 0, 1, … for clusters, ruins or states, −1 for the transition state,
    and −2 for a row that was not analysed. Times are in rows.

    Attributes
    ----------
    x, names, index
        The trajectory, shape (rows, columns), with the names of its columns and rows.
    points
        What was clustered: ``x`` after any standardising, embedding and projection.
    clusters, ruins, labels
        The labels as clustered; merged into ruins; and with isolated points corrected.
    shannon_entropy, permutation_entropy
        DataFrames of the local entropies, in bits.
    settings
        The options used, with their defaults filled in.
    notes, reader_warnings
        Sentences on what was read and done, and on the reader's doubts.
    sampling_interval, time_unit
        The time from one row to the next, or None if it is unknown; and the name of its unit.
    """

    def __repr__(self) -> str:
        return as_text(self)

    def _repr_html_(self) -> str:
        return as_html(self)
