"""Warn about values that would mislead the analysis, each with its cause and a remedy."""

import hashlib
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cilib.base.checks import Ints
from cilib.reading import symptoms
from cilib.reading.angles import Periodic, period_text
from cilib.reading.symptoms import Column

_LEAST_ROWS = 20
_CRUSHED = 10  # the other rows fill less than a tenth of the range: 10 of the 100 bins
_UNITS = 100  # the ratio of spreads that counts as different units
_UNITS_AND_SIZES = 20  # likewise, if the values also differ that much in size
_TIED = 1e-3  # the share of rows on one point from which rounding makes clusters
_SHOWN = 5
_BY_COLUMNS = "with columns=[...] in read_trajectory"  # analyze has no such option


@dataclass
class _Signs:
    """What the columns showed, by their names. Only one column at a time is held in memory."""

    markers: dict[str, list[float]] = field(default_factory=dict)
    n_marked: int = 0
    flat: dict[str, list[tuple[int, int, float]]] = field(default_factory=dict)  # rows and value
    clipped: dict[str, list[float]] = field(default_factory=dict)
    wrapping: dict[str, float] = field(default_factory=dict)
    labels: list[str] = field(default_factory=list)
    few_whole: list[str] = field(default_factory=list)
    coarse: dict[str, float] = field(default_factory=dict)  # the share of the commonest value
    n_fine: int = 0
    endings: dict[bytes, list[str]] = field(default_factory=lambda: defaultdict(list))
    scales: list[tuple[float, float, str]] = field(default_factory=list)  # spread, size, name
    spiky: dict[str, float] = field(default_factory=dict)  # the bins that the other rows fill
    spikes: dict[int, float] = field(default_factory=dict)  # how far out each such row lies


def screen(
    x: ArrayLike,
    names: Sequence[str] | None = None,
    *,
    periodic: Periodic = None,
    standardize: bool = False,
) -> list[str]:
    """Return a warning for each kind of trouble in a trajectory.

    The kinds are markers of missing values, flat stretches, clipping, angles that wrap, labels,
    coarse rounding, copies, mixed units and spikes. The manual says how each is told.

    Parameters
    ----------
    x : array of shape (rows, columns)
        The trajectory. Rows that hold NaN are ignored. Fewer than 20 rows give no warnings.
    names : sequence of str, optional
        A name for each column; x1, x2, … by default.
    periodic, standardize
        As in the ``settings`` of a result. What they have mended gets no warning.

    Returns
    -------
    list of str
        The warnings, each with its remedy. Rows are positions in ``x``, from 0.

    Examples
    --------
    >>> x = np.random.default_rng(0).normal(size=(1000, 2))
    >>> screen(x)
    []
    >>> x[700, 1] = 500
    >>> screen(x, ["u", "v"])
    ["Spikes in row 700 (counted from 0) crush the histogram bins of 'v': ..."]
    """
    array = np.asarray(x, dtype=np.float64)
    array = array[:, None] if array.ndim == 1 else array
    if array.ndim != 2:
        raise ValueError(f"x has shape {array.shape}: give an array of shape (rows, columns).")
    names = [f"x{j + 1}" for j in range(array.shape[1])] if names is None else list(names)
    if len(names) != array.shape[1]:
        raise ValueError(
            f"names has {len(names)} items for {array.shape[1]} columns: give one each."
        )
    rows = np.flatnonzero(np.isfinite(array).all(axis=1))
    if len(rows) < _LEAST_ROWS:
        return []

    signs, angles = _Signs(), periodic if isinstance(periodic, Mapping) else {}
    with np.errstate(over="ignore", invalid="ignore"):  # for values near the largest float
        for values, name in zip(array.T, map(str, names), strict=True):
            _examine(Column(values[rows]), name, rows, signs)
    warnings = [
        _markers(signs),
        _flat(signs),
        _clipping(signs),
        None if periodic is False else _wrapping(signs, angles),
        _labels(signs),
        _rounding(signs, len(names)),
        _copies(signs),
        None if standardize else _units(signs),
        _spikes(signs),
    ]
    return [warning for warning in warnings if warning]


def _examine(column: Column, name: str, rows: Ints, signs: _Signs) -> None:
    if not column.is_orbit:
        ending = column.values[-max(len(rows) // 4, _LEAST_ROWS) :]
        if ending.min() < ending.max():
            signs.endings[hashlib.sha256(ending.tobytes()).digest()].append(name)
    # What is no data is set aside, so that one cause gives one warning.
    if stretches := symptoms.flat_stretches(column):
        signs.flat[name] = [(rows[a], rows[b], float(column.values[a])) for a, b in stretches]
        kept = np.ones(len(rows), bool)
        for first, last in stretches:
            kept[first : last + 1] = False
        column, rows = Column(column.values[kept]), rows[kept]
    while markers := symptoms.missing_markers(column):
        kept = ~np.isin(column.values, markers)
        signs.markers.setdefault(name, []).extend(markers)
        signs.n_marked += len(kept) - int(np.count_nonzero(kept))
        if np.count_nonzero(kept) < _LEAST_ROWS:
            return
        column, rows = Column(column.values[kept]), rows[kept]

    if limits := symptoms.clipped_at(column):
        signs.clipped[name] = limits
    if period := symptoms.wrapping_period(column):
        signs.wrapping[name] = period
    if symptoms.holds_labels(column):
        signs.labels.append(name)
    elif column.is_coarse:
        if column.is_whole and len(column.levels) <= 10:
            signs.few_whole.append(name)
        if column.is_rounded and not column.is_counts:
            signs.coarse[name] = column.counts.max() / len(rows)
    else:
        signs.n_fine += not column.is_orbit
    if name not in signs.labels and name not in signs.few_whole:
        _measure(column, name, rows, signs)


def _measure(column: Column, name: str, rows: Ints, signs: _Signs) -> None:
    """Note the spread of a column, which is the range of its central rows, and its spikes."""
    spread = column.high - column.low
    if spread <= 1e-9 * column.size:  # a fixed point, up to rounding
        return
    signs.scales.append((spread, column.size, name))
    if column.span > _CRUSHED * spread and not column.is_orbit:
        signs.spiky[name] = 100 * spread / column.span
        excess = np.maximum(column.low - column.values, column.values - column.high) / spread
        for i in np.flatnonzero(excess > (_CRUSHED - 1) / 2):
            signs.spikes[rows[i]] = max(excess[i], signs.spikes.get(rows[i], 0))


def _markers(signs: _Signs) -> str | None:
    if not signs.markers:
        return None
    values = _distinct(signs.markers.values())
    option = values[0] if len(values) == 1 else f"[{', '.join(values)}]"
    return (
        f"{' and '.join(values)} in {_some(signs.markers)} ({signs.n_marked:,} times) looks like a "
        f"marker for missing values, but was analysed as data: pass missing={option}, or set those "
        "values to NaN and pass gaps='split'."
    )


def _flat(signs: _Signs) -> str | None:
    if not signs.flat:
        return None
    stretches = [stretch for own in signs.flat.values() for stretch in own]
    places = _some((f"{a} to {b}" for a, b in sorted({own[:2] for own in stretches})), str)
    values = _distinct([[value for *_, value in stretches]])
    level = f" at {values[0]}" if len(values) == 1 else ""
    return (
        f"The values of {_some(signs.flat)} are flat{level} in rows {places} (counted from 0), as "
        "when a sensor drops out or data are missing, and a constant stretch passes for a state: "
        f"set those rows to NaN and pass gaps='split', or choose other channels {_BY_COLUMNS}."
    )


def _clipping(signs: _Signs) -> str | None:
    if not signs.clipped:
        return None
    limits = dict.fromkeys(f"{limit:.6g}" for own in signs.clipped.values() for limit in own)
    return (
        f"The values of {_some(signs.clipped)} seem clipped: they pile up at "
        f"{_some(limits, str)}, which can pass for a state. Record with "
        f"a wider range, choose the other channels {_BY_COLUMNS}, or set the clipped values "
        "to NaN and pass gaps='split'."
    )


def _wrapping(signs: _Signs, angles: Mapping[str, float]) -> str | None:
    new = {name: period for name, period in signs.wrapping.items() if name not in angles}
    if not new:
        return None
    periods = {name: period_text(period) for name, period in {**angles, **new}.items()}
    text = ",".join(f"{name}={period}" for name, period in periods.items())  # also suits a terminal
    option = periods if any("," in name or name != name.strip() for name in periods) else text
    return (
        f"The values of {_some(new)} wrap around like angles, so each crossing of the cut looks "
        f"like a jump to another state: pass periodic={option!r}, or periodic=False if they are "
        "no angles."
    )


def _labels(signs: _Signs) -> str | None:
    names = _label_columns(signs)
    if not names:
        return None
    return (
        f"Only a few whole numbers occur in {_some(names)}, as in a column of labels, which "
        f"would make clusters of its own: name the real channels {_BY_COLUMNS}."
    )


def _label_columns(signs: _Signs) -> list[str]:
    """Whole numbers that change often are labels only beside finer channels."""
    return signs.labels + (signs.few_whole if signs.n_fine else [])


def _rounding(signs: _Signs, n_columns: int) -> str | None:
    shares = {name: s for name, s in signs.coarse.items() if name not in _label_columns(signs)}
    n_copies = 3 if n_columns == 1 else 1  # one channel is embedded
    if not shares or math.prod(shares.values()) ** n_copies < _TIED:
        return None
    return (
        f"The values of {_some(shares)} are rounded to a few levels, so many rows coincide, and "
        "the paper's method can take each such point for a ruin: go by the states and not the "
        "ruins, record with a finer resolution, or add uniform noise as wide as one level."
    )


def _copies(signs: _Signs) -> str | None:
    groups = [names for names in signs.endings.values() if len(names) > 1]
    if not groups:
        return None
    listed = _some((f"({_some(names)})" for names in groups), str)
    return (
        f"Some columns are identical copies of each other, at least in the last quarter of the "
        f"record: {listed}. Keep one of each {_BY_COLUMNS}. If they are simulated, rounding "
        "may have fused them for good: add a little noise in each step, as gcm(noise=1e-12) does."
    )


def _units(signs: _Signs) -> str | None:
    if not signs.scales:
        return None
    (least, small, narrow), (most, large, wide) = min(signs.scales), max(signs.scales)
    ratio = most / least
    if ratio < _UNITS and min(ratio, large / small) < _UNITS_AND_SIZES:
        return None
    return (
        f"The channels seem to be in different units: {wide!r} spreads over {most:.3g} and "
        f"{narrow!r} over {least:.3g}, so the paper's clustering will hardly see {narrow!r} unless "
        "you pass standardize=True."
    )


def _spikes(signs: _Signs) -> str | None:
    if not signs.spikes:
        return None
    worst = sorted(sorted(signs.spikes, key=lambda row: -signs.spikes[row])[:_SHOWN])
    more = f" and {len(signs.spikes) - _SHOWN:,} more" if len(signs.spikes) > _SHOWN else ""
    return (
        f"Spikes in {'row' if len(worst) == 1 else 'rows'} {_some(worst, str)}{more} (counted "
        f"from 0) crush the histogram bins of {_some(signs.spiky)}: nearly all rows fall into as "
        f"few as {max(1, round(min(signs.spiky.values())))} of the 100, so if the spikes are "
        "artefacts, set them to NaN and pass gaps='split'."
    )


def _distinct(groups: Iterable[list[float]]) -> list[str]:
    """Write each value once, with all its digits."""
    values = sorted({value for group in groups for value in group})
    return [repr(value).removesuffix(".0") for value in values]


def _some(items: Iterable[Any], write: Any = repr) -> str:
    items = list(items)
    more = f" and {len(items) - _SHOWN:,} more" if len(items) > _SHOWN else ""
    return ", ".join(map(write, items[:_SHOWN])) + more
