"""Put it together: ``analyze``, its settings, and its result in words and files."""

from cilib.analysis.pipeline import analyze, verdict_by_size

__all__ = ["analyze", "verdict_by_size"]
