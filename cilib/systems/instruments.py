"""Ordinary ways in which a recording differs from the motion that it records."""

from collections.abc import Callable

import numpy as np

from cilib.base.checks import Floats, check_choice, check_integer
from cilib.systems.simulation import Simulation

Generator = np.random.Generator
Instrument = Callable[[Floats, Generator], Floats]


def observe(motion: Simulation, instrument: str | Instrument, seed: int = 0) -> Simulation:
    """Record a motion through a function, or one of the ``INSTRUMENTS``. States follow the rows."""
    if not callable(instrument):
        check_choice("instrument", instrument, tuple(INSTRUMENTS))
        instrument = INSTRUMENTS[instrument]
    x = instrument(motion.x, np.random.default_rng([check_integer("seed", seed, 0), 1]))
    return Simulation(x, np.repeat(motion.states, len(x) // len(motion.x)))


def random_phases(x: Floats, rng: Generator) -> Floats:
    """Return linear noise with the spectra and cross-spectra of ``x``."""
    spectrum = np.fft.rfft(x - x.mean(axis=0), axis=0)
    turns = np.exp(2j * np.pi * rng.random((len(spectrum), 1)))
    return np.fft.irfft(spectrum * turns, len(x), axis=0) + x.mean(axis=0)


def _spread(x: Floats) -> float:
    return float(np.sqrt(x.var(axis=0).mean()))


def _interpolated(x: Floats, rng: Generator) -> Floats:
    from scipy.interpolate import CubicSpline

    return CubicSpline(np.arange(len(x)), x)(np.arange(4 * len(x)) / 4 - 3 / 8)


def _held(x: Floats, rng: Generator) -> Floats:
    return np.repeat(x, 3, axis=0)


def _noisy(x: Floats, rng: Generator) -> Floats:
    return x + rng.normal(0, 0.1 * _spread(x), x.shape)


def _mixed(x: Floats, rng: Generator) -> Floats:
    mixture = x @ rng.standard_normal((x.shape[1], 32))
    return mixture + rng.normal(0, 0.2 * _spread(mixture), mixture.shape)


def _beside_white_noise(x: Floats, rng: Generator) -> Floats:
    return np.hstack([x, rng.normal(0, _spread(x), (len(x), 5))])


def _beside_slow_noise(x: Floats, rng: Generator) -> Floats:
    from scipy.signal import lfilter

    slow = lfilter([1], [1, -0.99], rng.standard_normal((len(x), 3)), axis=0)
    return np.hstack([x, slow * _spread(x) / _spread(slow)])


def _quantised(x: Floats, rng: Generator) -> Floats:
    return np.round(7 * (x - x.min()) / np.ptp(x))


def _drifting(x: Floats, rng: Generator) -> Floats:
    time = np.linspace(-1, 1, len(x))[:, None]
    slope, phase = rng.choice([-2, 2], x.shape[1]), rng.uniform(0, 2 * np.pi, x.shape[1])
    return x + _spread(x) * (slope * time + np.sin(4 * time + phase) / 2)


def _one_channel(x: Floats, rng: Generator) -> Floats:
    return x[:, :1].copy()


INSTRUMENTS: dict[str, Instrument] = {
    "interpolated": _interpolated,  # a cubic spline, at four rows a step
    "held": _held,  # each row three times
    "with noise": _noisy,  # white, a tenth of the standard deviation
    "mixed": _mixed,  # into 32 channels, each with a fifth of noise
    "beside white noise": _beside_white_noise,  # five channels, as loud as the motion
    "beside slow noise": _beside_slow_noise,  # three such, correlated over 100 rows
    "quantised": _quantised,  # to eight levels
    "on a drifting baseline": _drifting,  # a ramp of four standard deviations, and a wave
    "in one channel": _one_channel,
}
