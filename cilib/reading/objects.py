"""From whatever ``analyze`` is given to the record that is analysed."""

import os
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from cilib.base.checks import Floats, Gaps, as_trajectory
from cilib.reading.clocks import directions
from cilib.reading.memory import SHORTEST_TRIAL, holds_trials
from cilib.reading.table import Options
from cilib.reading.trajectory import MARK, beginnings, read
from cilib.reading.trials import check_axes

_SAID = {MARK, "gaps", "notes", "warnings", "sampling_interval", "time_unit", "periods"}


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
    """Bring an array, a table, trials or a file into one form. See ``read_trajectory``."""
    if isinstance(x, Recording):
        return x
    doubts: tuple[str, ...] = ()
    is_list = isinstance(x, list | tuple)
    is_plain = isinstance(x, np.ndarray) and x.ndim < 3 and x.dtype.kind not in "OV"
    if axes is None and (is_plain or (is_list and not holds_trials(x))):
        x = as_trajectory(x, gaps or "error")
        if is_list and x.shape[1] >= SHORTEST_TRIAL:
            doubts = (
                f"The {len(x):,} items of the list were taken as rows. Pass axes='trials,time' if "
                "they are trials of one channel, or axes='time,channels' to confirm it.",
            )
        rising, falling = directions(x)
        if x.shape[1] == 1 or (rising <= 4 * falling).all():  # so no column is time
            names = tuple(f"x{j + 1}" for j in range(x.shape[1]))
            return Recording(x, names, pd.RangeIndex(len(x)), gaps or "error", warnings=doubts)

    frame, said = _frame(x, gaps, axes)
    gaps = "split" if gaps == "split" else said["gaps"]
    # A column that was rescaled since it was read no longer has its period.
    spans = {
        name: frame[name].max() - frame[name].min() for name in said["periods"] if name in frame
    }
    return Recording(
        as_trajectory(frame, gaps),
        tuple(map(str, frame.columns)),
        _index(x, frame),
        gaps,
        tuple(said["notes"]),
        (*doubts, *said["warnings"]),
        said["sampling_interval"],
        said["time_unit"] if said["sampling_interval"] else "",
        {name: p for name, p in said["periods"].items() if spans.get(name, np.inf) <= 1.01 * p},
    )


def _frame(x: Any, gaps: Gaps | None, axes: str | None) -> tuple[pd.DataFrame, dict[Any, Any]]:
    """Return the channels and what is known of them. What was read before is not read again."""
    if not (isinstance(x, pd.DataFrame | pd.Series) and x.attrs.keys() >= _SAID):
        frame = read(x, gaps or "error", Options(axes=check_axes(axes)))
        return frame, frame.attrs
    frame = x.to_frame(x.name or "x1") if isinstance(x, pd.Series) else x
    said = {**x.attrs, "gaps": gaps or x.attrs["gaps"], "sampling_interval": None}
    if x.index.dtype.kind != "i" or not set(frame.columns) <= set(said[MARK]["beginnings"]):
        frame = read(frame, said["gaps"], Options())  # it has a new index or new columns
        new = frame.attrs
        said.update(
            {kind: [*said[kind], *new[kind]] for kind in ("notes", "warnings")}, gaps=new["gaps"]
        )
        if new["sampling_interval"]:
            return frame, said | {key: new[key] for key in ("sampling_interval", "time_unit")}
    if x.attrs["sampling_interval"] and (step := _step(x.index, frame, said[MARK])):
        said["sampling_interval"] = x.attrs["sampling_interval"] * step
    return frame, said


def _step(index: pd.Index, frame: pd.DataFrame, mark: dict[str, Any]) -> float | None:
    """Return how many rows of the source lie between two of a frame, if that is known."""
    rows = index.to_numpy() if index.dtype.kind == "i" else np.empty(0)
    steps = np.diff(rows)[(rows[1:] >= 0) & (rows[:-1] >= 0)]
    if not len(steps) or (step := np.median(steps)) <= 0 or np.mean(steps == step) < 0.9:
        return None
    begins_alike = set(beginnings(frame).values()) & set(mark["beginnings"].values())
    is_renumbered = rows[0] == 0 and step == 1 and len(rows) != mark["rows"] and not begins_alike
    return None if is_renumbered else float(step)


def _index(x: Any, frame: pd.DataFrame) -> pd.Index:
    """Keep the caller's labels of rows, with -1 for a row that was added."""
    if isinstance(x, str | os.PathLike):
        return frame.index
    if isinstance(x, pd.DataFrame | pd.Series) and len(x) == len(frame):
        return x.index
    if isinstance(x, pd.DataFrame | pd.Series) and len(x) == frame.index.max() + 1:
        return pd.Index(np.append(x.index.to_numpy(object), -1)[frame.index]).infer_objects()
    return pd.RangeIndex(len(frame))
