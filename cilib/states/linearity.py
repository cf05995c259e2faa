"""Tell the channels that may hold states from those that are linear noise.

Gaussian noise of any spectrum turns white once its own linear forecast is subtracted. The errors
are then independent: their products do not persist, and their sums have no outliers. A change of
state breaks one or the other, so a channel that breaks neither, and looks Gaussian, holds no
states.
"""

import numpy as np

from cilib.base.checks import Floats, Ints
from cilib.states.coordinates import MOST_ROWS, Scaling, excerpts, pieces

_ORDER = 16  # of the linear forecast
_SCALES = (1, 4, 16, 64, 256, 1024)  # rows in a block
_LEAST_BLOCKS = 16
_SIGNIFICANT = 6.0  # standard errors; many channels, pairs and scales are tried
_LEAST_LACK = 0.3  # of kurtosis
_MOST_VALUES = 4_000_000


def informative_channels(x: Floats) -> Ints:
    """Return the columns of ``x`` that are more than linear noise.

    If no single one is, but one of their leading principal components is, all are returned.
    """
    present = np.flatnonzero(~np.isnan(x[:, 0]))
    most = min(MOST_ROWS, _MOST_VALUES // x.shape[1])
    found = np.zeros(x.shape[1], dtype=bool)
    together = False
    # A long record is looked at twice: in close-up, and as a whole.
    for stride in sorted({1, -(-len(present) // most)}):
        rows = excerpts(present[::stride], most)
        sample = x.take(rows, axis=0)
        standard = Scaling.fit(sample).apply(sample)
        piece = pieces(rows // stride)
        if stride == 1:
            rounded = np.array([_is_rounded_drift(channel) for channel in standard.T])
        found[~rounded] |= _is_nonlinear(standard[:, ~rounded], piece)
        if not found.any() and not rounded.any() and x.shape[1] > 1:
            axes = np.linalg.eigh(standard.T @ standard)[1][:, -4:]
            together |= bool(_is_nonlinear(standard @ axes, piece).any())
    return np.flatnonzero(found if found.any() else np.full(len(found), together))


def _is_rounded_drift(channel: Floats) -> bool:
    """Whether a channel is slow noise, rounded so coarsely that its levels look like states.

    It moves only to the next level. And either it flickers at each crossing, as a random walk
    does, or it prefers one level and those near it.
    """
    start = np.flatnonzero(np.diff(channel, prepend=np.nan))
    length = np.sort(np.diff(start, append=len(channel)))
    typical = length[np.searchsorted(np.cumsum(length), len(channel) / 2)]
    if typical < _ORDER // 2 or len(start) < _LEAST_BLOCKS:
        return False
    _, level, counts = np.unique(channel, return_inverse=True, return_counts=True)
    if np.mean(np.abs(np.diff(level[start])) == 1) < 0.95:
        return False
    peak = counts.argmax()
    climbs = np.minimum(np.maximum.accumulate(counts), np.maximum.accumulate(counts[::-1])[::-1])
    one_peak = 0 < peak < len(counts) - 1 and (2 * counts >= climbs).all()
    return bool(one_peak or 6 * np.quantile(length, 0.75) < typical)


def _is_nonlinear(x: Floats, piece: Ints) -> np.ndarray:
    found = _is_bimodal(x)
    if found.all():
        return found
    errors = _whitened(x, piece)
    for size in _SCALES:
        count = len(errors) // size
        if count < _LEAST_BLOCKS or found.all():
            break
        blocks = errors[: count * size].reshape(count, size, -1)
        found |= _outliers(blocks.sum(axis=1)) > _SIGNIFICANT
        if size >= 16:
            for lag in (1, 4):
                echoes = np.einsum("bti,bti->bi", blocks[:, lag:], blocks[:, :-lag])
                found |= _persistence(echoes) > _SIGNIFICANT
            for i in range(0, x.shape[1], 16):
                products = blocks[:, :, i : i + 16].transpose(0, 2, 1) @ blocks
                found[i : i + 16] |= _persistence(products).max(axis=1) > _SIGNIFICANT
    return found


def _is_bimodal(x: Floats) -> np.ndarray:
    """Whether a channel keeps away from its mean far more than Gaussian noise with its spectrum.

    Rhythms that take turns do, although one linear forecast can cancel them all.
    """
    squares = x * x
    variance = squares.mean(axis=0) + 1e-100
    lack = 3 - (squares * squares).mean(axis=0) / variance**2
    found = (lack > _LEAST_LACK) & (variance > 1e-6)
    spectra = np.abs(np.fft.rfft(x[:, found], axis=0)) ** 2
    correlations = np.fft.irfft(spectra, axis=0) / (len(x) * variance[found])
    found[found] = lack[found] > _SIGNIFICANT * np.sqrt(24 * (correlations**4).sum(axis=0) / len(x))
    return found


def _whitened(x: Floats, piece: Ints) -> Floats:
    """Return each channel's errors of forecast, but for the first rows after a gap."""
    order = int(min(_ORDER, len(x) // (piece[-1] + 1) // 4))
    after = np.flatnonzero(piece[order:] == piece[: len(x) - order])
    errors = np.empty((len(after), x.shape[1]))
    for i, channel in enumerate(np.ascontiguousarray(x.T)):
        past = np.lib.stride_tricks.sliding_window_view(channel, order + 1)[after]
        gram = past.T @ past / len(past) + 1e-12 * np.eye(order + 1)
        errors[:, i] = past @ np.append(-np.linalg.solve(gram[:-1, :-1], gram[:-1, -1]), 1)
    return errors - errors.mean(axis=0)


def _outliers(sums: Floats) -> Floats:
    """Return the excess kurtosis of each column, of either sign, in standard errors."""
    squares = sums * sums
    kurtosis = (squares * squares).mean(axis=0) / (squares.mean(axis=0) ** 2 + 1e-300)
    return np.where(kurtosis > 0, np.abs(kurtosis - 3) * np.sqrt(len(sums) / 24), 0)


def _persistence(values: Floats) -> Floats:
    """Return the correlation of each value with the next along axis 0, in standard errors."""
    values = values - values.mean(axis=0)
    lagged = np.einsum("b...,b...->...", values[1:], values[:-1])
    return lagged / (np.einsum("b...,b...->...", values, values) + 1e-300) * np.sqrt(len(values))
