"""Warn about data that would mislead the analysis: labels, mixed units and spikes."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from cilib.base.checks import Floats

_LEAST_ROWS = 20
_TAIL = 0.005  # the share of rows at each end of a channel that may be spikes
_CRUSHED = 10  # the other rows fill less than a tenth of the range: 10 of the 100 bins
_UNITS = 100  # the ratio of spreads that counts as different units
_UNITS_AND_SIZES = 20  # likewise, if the values also differ that much in size
_SHOWN = 5


def screen(x: ArrayLike, names: Sequence[str] | None = None) -> list[str]:
    """Return a warning for each kind of trouble in a trajectory.

    * **Labels**: a column of at most 10 whole numbers, or of at most 100 that seldom change.
    * **Units**: one channel spreads 100 times as far as another, or 20 times if its values are
      also 20 times as large. The spread is the range of the central 99% of the rows.
    * **Spikes**: those central rows fill less than a tenth of a channel's range.

    Parameters
    ----------
    x : array of shape (rows, columns)
        The trajectory. Rows that hold NaN are ignored. Fewer than 20 rows give no warnings.
    names : sequence of str, optional
        A name for each column; x1, x2, … by default.

    Returns
    -------
    list of str
        At most three warnings, each with its remedy. Rows are positions in ``x``, from 0.

    Examples
    --------
    >>> import numpy as np
    >>> from cilib.reading.screening import screen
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

    labels, spiky, scales = [], [], []
    excess, fewest_bins = np.zeros(len(rows)), 100.0
    tail = max(1, int(_TAIL * len(rows)))
    for j, name in enumerate(map(str, names)):
        values = array[rows, j] / 4  # exact, and no difference can overflow
        ordered = np.sort(values)
        low, high = float(ordered[tail]), float(ordered[-1 - tail])
        spread, size, span = high - low, max(abs(low), abs(high)), float(np.ptp(ordered))
        if _looks_like_labels(4 * values, 4 * ordered):
            labels.append(name)
        elif spread > 1e-9 * size:  # otherwise a fixed point, up to rounding
            scales.append((4 * spread, 4 * size, name))
            if span > _CRUSHED * spread:
                spiky.append(name)
                fewest_bins = min(fewest_bins, 100 * (spread / span))
                with np.errstate(over="ignore"):
                    excess = np.maximum(excess, np.maximum(low - values, values - high) / spread)

    warnings = []
    if labels:
        warnings.append(
            f"Only a few whole numbers occur in {_some(labels)}, as in a column of labels, which "
            "would make clusters of its own: name the real channels with columns=[...]."
        )
    if scales:
        (least, small, narrow), (most, large, wide) = min(scales), max(scales)
        ratio = most / least
        if ratio >= _UNITS or min(ratio, large / small) >= _UNITS_AND_SIZES:
            warnings.append(
                f"The channels seem to be in different units: {wide!r} spreads over {most:.3g} and "
                f"{narrow!r} over {least:.3g}, so clustering will hardly see {narrow!r} unless you "
                "pass standardize=True."
            )
    if spiky:
        spikes = np.flatnonzero(excess > (_CRUSHED - 1) / 2)
        worst = np.sort(rows[spikes[np.argsort(-excess[spikes], kind="stable")[:_SHOWN]]])
        more = f" and {len(spikes) - len(worst):,} more" if len(spikes) > len(worst) else ""
        warnings.append(
            f"Spikes in row{'s' * (len(worst) > 1)} {', '.join(map(str, worst))}{more} (counted "
            f"from 0) crush the histogram bins of {_some(spiky)}: nearly all rows fall into as few "
            f"as {max(1, round(fewest_bins))} of the 100, so if the spikes are artefacts, set them "
            "to NaN and pass gaps='split'."
        )
    return warnings


def _looks_like_labels(values: Floats, ordered: Floats) -> bool:
    n_levels = 1 + np.count_nonzero(ordered[1:] != ordered[:-1])
    if not 2 <= n_levels <= 100 or (values != np.round(values)).any():
        return False
    changing = np.mean(values[1:] != values[:-1])
    # A column that changes at every step is a periodic orbit, such as 0, 1, 0, 1, ….
    return bool(changing < (0.95 if n_levels <= 10 else 0.02))


def _some(names: list[str]) -> str:
    more = f" and {len(names) - _SHOWN:,} more" if len(names) > _SHOWN else ""
    return ", ".join(map(repr, names[:_SHOWN])) + more
