"""From an object in memory to the record that is analysed."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from cilib.base.checks import Floats, Gaps, as_trajectory
from cilib.reading.trials import join_trials


@dataclass(frozen=True, eq=False)
class Recording:
    """Channels over time, with what their source says about them."""

    values: Floats  # (rows, columns); a row of NaN is a gap, or lies between two trials
    names: tuple[str, ...]
    index: pd.Index
    gaps: Gaps
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    sampling_interval: float | None = None
    time_unit: str = ""  # such as "s"; empty if the source does not say
    periods: dict[str, float] = field(default_factory=dict)  # of the columns that are angles


def as_recording(x: Any, *, gaps: Gaps | None = None, axes: str | None = None) -> Recording:
    """Bring an array, a table or a list of trials into one form."""
    origin = getattr(x, "attrs", {})
    gaps, source = gaps or origin.get("gaps", "error"), x
    if isinstance(x, list | tuple) and x and all(np.ndim(t) == 2 for t in x[:2]):
        values, source, gaps = join_trials(x, gaps=gaps), x[0], "split"
    else:
        values = as_trajectory(x, gaps)
    names = tuple(map(str, getattr(source, "columns", ())))
    return Recording(
        values,
        names or tuple(f"x{i + 1}" for i in range(values.shape[1])),
        x.index if isinstance(x, pd.DataFrame | pd.Series) else pd.RangeIndex(len(values)),
        gaps,
        tuple(origin.get("notes", ())),
        tuple(origin.get("warnings", ())),
    )
