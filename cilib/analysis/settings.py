"""The options of an analysis, checked in one place for ``analyze`` and ``scan``."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from cilib.base.checks import Gaps, check_choice, check_integer
from cilib.clustering.density import Mst

_LEAST = {
    "min_cluster_size": 2,
    "min_samples": 1,
    "dimension": 1,
    "delay": 1,
    "n_components": 1,
    "radius": 1,
    "bins": 1,
    "order": 2,
    "window": 1,
}


@dataclass(frozen=True)
class Settings:
    """The options of :func:`~cilib.analyze`, where they are described.

    In a result, each default that depends on the data has been filled in.
    """

    min_cluster_size: int | None = None
    mst: Mst = "exact"
    min_samples: int | None = None
    gaps: Gaps | None = None
    standardize: bool = False
    dimension: int | None = None
    delay: int | None = None
    n_components: int | None = None
    radius: int | None = None
    bins: int = 100
    order: int = 3
    entropy_columns: Sequence[str | int] | None = None
    window: int | None = None
    periodic: Any = None
    sampling_interval: float | None = None
    axes: str | None = None
    subsample: bool = True

    def __post_init__(self) -> None:
        check_choice("mst", self.mst, ("exact", "approximate"))
        if self.gaps is not None:
            check_choice("gaps", self.gaps, ("error", "split"))
        if self.standardize not in (True, False):
            raise ValueError(
                f"standardize={self.standardize!r} is not allowed: give True or False."
            )
        object.__setattr__(self, "standardize", bool(self.standardize))
        for name, least in _LEAST.items():
            if (value := getattr(self, name)) is not None or name in ("bins", "order"):
                object.__setattr__(self, name, check_integer(name, value, least))
        if (given := self.entropy_columns) is not None:
            columns = tuple(
                column if isinstance(column, str) else check_integer("entropy_columns", column, 0)
                for column in ([given] if isinstance(given, str | int) else given)
            )
            object.__setattr__(self, "entropy_columns", columns)
