"""What tells each state from the others, in the user's own channels."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from cilib.base.checks import NOISE, Floats, Ints
from cilib.states.coordinates import spread_out

_SHOWN = 3  # for each state
_MOST_ROWS = 8_000  # of a state, and of the others
_LEAST_EFFECT = 0.1
_HIGHEST = 0.9999  # correlation that is told from a higher one
_COLUMNS = ["state", "property", "channels", "value", "elsewhere", "effect"]


class _Statistics(NamedTuple):
    level: Floats
    amplitude: Floats
    synchrony: Floats  # between channels
    rhythm: Floats  # between a channel and itself, a delay later


def state_contrasts(x: Floats, names: Sequence[str], labels: Ints, delay: int) -> pd.DataFrame:
    """List the clearest differences between each state and the other states.

    A lone state is compared with the transition state. Effects are on one scale, the standard
    error of a single row: a difference of means over the standard deviation, √2 times the
    logarithm of a ratio of amplitudes, and a difference of Fisher's z for correlations.
    """
    states = np.unique(labels[labels > NOISE])
    compared = labels > NOISE if len(states) > 1 else labels >= NOISE
    compared[:-delay] &= labels[:-delay] == labels[delay:]
    rows = np.flatnonzero(compared[:-delay])
    table = []
    for state in states.tolist():
        own, others = rows[labels[rows] == state], rows[labels[rows] != state]
        if min(len(own), len(others)) > 1:
            found = _differences(_measure(x, own, delay), _measure(x, others, delay), names)
            clearest = sorted(found, key=lambda row: -abs(row[-1]))[:_SHOWN]
            table += [(state, *row) for row in clearest if abs(row[-1]) >= _LEAST_EFFECT]
    return pd.DataFrame(table, columns=_COLUMNS)


def _measure(x: Floats, rows: Ints, delay: int) -> _Statistics:
    rows = spread_out(rows, _MOST_ROWS)
    now, later = x[rows], np.nan_to_num(x[rows + delay])
    level, amplitude = now.mean(axis=0), now.std(axis=0)
    scale = np.where(amplitude > 0, amplitude, np.inf)
    now, later = (now - level) / scale, (later - level) / scale
    return _Statistics(level, amplitude, now.T @ now / len(now), (now * later).mean(axis=0))


def _differences(
    own: _Statistics, others: _Statistics, names: Sequence[str]
) -> Iterator[tuple[str, tuple[str, ...], float, float, float]]:
    """Yield the greatest few differences in each property."""
    shift = own.level - others.level
    floor = 1e-3 * np.hypot(np.hypot(own.amplitude, others.amplitude), shift) + 1e-300
    a, b = own.amplitude + floor, others.amplitude + floor
    effects = _Statistics(
        level=shift / (np.hypot(a, b) / np.sqrt(2)),
        amplitude=np.sqrt(2) * np.log(a / b),
        synchrony=np.triu(_fisher(own.synchrony) - _fisher(others.synchrony), 1),
        rhythm=_fisher(own.rhythm) - _fisher(others.rhythm),
    )
    for name, effect, value, elsewhere in zip(effects._fields, effects, own, others, strict=True):
        # Rhythm changes along with most other things, so it gets only one place.
        for flat in np.argsort(-np.abs(effect), axis=None)[: 1 if name == "rhythm" else _SHOWN]:
            at = np.unravel_index(flat, effect.shape)
            channels = tuple(names[i] for i in at)
            yield name, channels, float(value[at]), float(elsewhere[at]), float(effect[at])


def _fisher(correlation: Floats) -> Floats:
    return np.arctanh(np.clip(correlation, -_HIGHEST, _HIGHEST))
