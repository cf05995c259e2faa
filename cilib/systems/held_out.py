"""Records that played no part in the design of the states or the verdict.

If one of them ever leads to a change of a rule, it moves to ``controls.FURTHER``, and a new one
takes its place. Each function takes a seed, and returns 20,000 rows.
"""

import numpy as np

from cilib.base.checks import NOISE, Floats
from cilib.systems.flows import Flow, integrate
from cilib.systems.instruments import Instrument
from cilib.systems.maps import gcm
from cilib.systems.planted import ROWS, Tour, filtered, hops, itinerary, noise
from cilib.systems.published import partitions
from cilib.systems.simulation import Simulation


def many_maps(seed: int, n_maps: int, epsilon: float) -> Simulation:
    """Take every third step of coupled maps at a = 1.9. States are as in ``ten_maps``."""
    x = gcm(1.9, epsilon, n_maps, 3 * ROWS, seed=seed, noise=1e-12)[::3].copy()
    return Simulation(x, partitions(x, 0.01, 30, n_maps * 3 // 5))


def waves(seed: int, tour: Tour) -> Simulation:
    """Pass one of four travelling waves over a ring of 16 sensors; in a passage, turbulence."""
    rng = np.random.default_rng(seed)
    states = itinerary(rng, 4, tour)
    phase = np.cumsum(rng.normal(0.5, 0.05, (ROWS, 1)), axis=0)
    x = np.sin(phase + np.array([1, -1, 2, 3])[states, None] * np.arange(16) * np.pi / 8)
    turbulence = integrate(Flow.LORENZ_96, rng.random(16), 0.15, ROWS)
    x[states == NOISE] = (turbulence[states == NOISE] - 2.3) / 3.6
    return Simulation(rng.normal(x, 0.2), states)


def assemblies(seed: int, tour: Tour) -> Simulation:
    """Count the spikes of 40 neurons in five assemblies. In a passage, these flicker at random."""
    rng = np.random.default_rng(seed)
    states = itinerary(rng, 5, tour)
    flicker = np.repeat(rng.random((ROWS // 4, 5)) < 0.4, 4, axis=0)
    active = np.where(states[:, None] == NOISE, flicker, states[:, None] == np.arange(5))
    return Simulation(rng.poisson(np.repeat(1 + 5 * active, 8, axis=1)).astype(float), states)


def voices(seed: int, tour: Tour) -> Simulation:
    """Play a hum, a quick tone or a sawtooth in one channel. In a passage, chaos plays."""
    rng = np.random.default_rng(seed)
    states, time = itinerary(rng, 3, tour), np.arange(ROWS)
    chaos = (integrate(Flow.LORENZ_96, rng.random(6), 0.2, ROWS)[:, 0] - 2.3) / 2.5
    sounds = np.array([0.3 * np.sin(time / 3), np.sin(1.3 * time), time % 9 / 4 - 1, chaos])
    return Simulation(rng.normal(sounds[states, time], 0.05)[:, None], states)


def basins(seed: int, tour: Tour) -> Simulation:
    """Relax to one of six points in five dimensions. In a passage, chaos drives the point about."""
    rng = np.random.default_rng(seed)
    states = itinerary(rng, 6, tour)
    target = rng.normal(rng.standard_normal((6, 5))[states], 0.3)
    chaos = (integrate(Flow.LORENZ_96, rng.random(5), 0.1, ROWS) - 2.3) / 2
    return Simulation(
        filtered(0.4 * np.where(states[:, None] == NOISE, chaos, target), 0.6), states
    )


def dynamo(seed: int) -> Floats:
    """Sample Rikitake's two-disc dynamo: ordinary chaos, which reverses every turn or two."""
    return integrate(Flow.RIKITAKE, np.random.default_rng(seed).random(3), 0.25, ROWS)


def ion_channel(seed: int) -> Simulation:
    """Record three conductances through a low-pass filter, with noise."""
    rng = np.random.default_rng(seed)
    states = hops(rng, 3, 300)
    current = rng.normal(np.array([0, 0.6, 1.5])[states], 0.5)
    return Simulation(filtered(0.2 * current, 0.8)[:, None], states)


def gusts(seed: int) -> Simulation:
    """Make one channel of coloured noise that hops between two loudnesses."""
    states = hops(np.random.default_rng([seed, 1]), 2, 600)
    return Simulation(noise(seed, 0.7, n_columns=1) * (1 + 3 * states[:, None]), states)


def whispers(seed: int) -> Simulation:
    """Whisper three equally loud vowels into one channel: noise through two resonances each."""
    states = hops(np.random.default_rng([seed, 1]), 3, 700)
    vowels = []
    for low, high in [(0.25, 0.6), (0.35, 1.5), (0.6, 0.95)]:  # radians a row
        sound = filtered(noise(seed, 1.86 * np.cos(low), -0.865), 1.8 * np.cos(high), -0.81)[:, 0]
        vowels.append(sound / sound.std())
    return Simulation(np.choose(states, vowels)[:, None], states)


def two_bands(seed: int) -> Floats:
    """Mix two kinds of narrow-band noise into eight channels."""
    sources = np.hstack([noise(seed, 1.9, -0.99), noise(seed + 10**6, 1.2, -0.98)])
    return sources @ np.random.default_rng([seed, 1]).standard_normal((6, 8))


def mackey_glass(seed: int) -> Floats:
    """Take Euler steps of the Mackey–Glass equation with a delay of 30, in one channel."""
    x = np.random.default_rng(seed).uniform(0.5, 1.3, 31).tolist()
    for _ in range(2 * ROWS + 1000):
        x.append(0.9 * x[-1] + 0.2 * x[-31] / (1 + x[-31] ** 10))
    return np.array(x[-2 * ROWS :: 2])[:, None]


def ikeda(seed: int) -> Floats:
    """Iterate Ikeda's map of a laser cavity."""
    z = [0.1 * np.random.default_rng(seed).random() + 0j]
    for _ in range(ROWS + 100):
        z.append(1 + 0.9 * z[-1] * np.exp(0.4j - 6j / (1 + abs(z[-1]) ** 2)))
    return np.column_stack([np.real(z[-ROWS:]), np.imag(z[-ROWS:])])


def chirp(seed: int) -> Floats:
    """Sweep a noisy tone through two octaves."""
    phase = np.cumsum(np.geomspace(0.2, 0.8, ROWS))
    return np.random.default_rng(seed).normal(np.sin(phase), 0.1)[:, None]


def _spiked(x: Floats, rng: np.random.Generator) -> Floats:
    return x + x.std() * (rng.random(x.shape) < 0.001) * rng.normal(0, 20, x.shape)


INSTRUMENTS: dict[str, Instrument] = {
    "saturated": lambda x, rng: np.tanh(1.5 * (x - x.mean(axis=0)) / x.std()),
    "low-pass filtered": lambda x, rng: filtered(0.5 * x, 0.5),
    "with spikes": _spiked,
    "against their average": lambda x, rng: rng.normal(
        x - x.mean(axis=1, keepdims=True), 0.02 * x.std()
    ),
}
