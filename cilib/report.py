"""The findings of an analysis, to show to others."""

from cilib.analysis.words import as_html, as_text, state_name

__all__ = ["as_html", "as_text", "state_name"]
