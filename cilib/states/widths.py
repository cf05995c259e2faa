"""Choose the width of the windows: the one whose states say most, and recur at a width nearby."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cilib.base.checks import NOISE, Floats, Ints
from cilib.states.moments import View
from cilib.states.refining import Partition, refine
from cilib.states.soundness import is_nearly_sound, is_sound
from cilib.states.splitting import subdivided
from cilib.states.windows import cut_windows, propose

NARROWEST = 8  # vectors
LEAST_AGREEMENT = 0.6
_LEAST_WINDOWS = 12  # side by side in a view
_FEW_BLOCKS, _MOST_BLOCKS = 1_500, 11_000
_NEARLY = 0.8  # as good as the best score
_FAR_BETTER = 1.3
_NEIGHBOURS = 2  # widths on each side, at one of which the states must recur
_PATIENCE = 4  # widths that are tried beyond the best so far


@dataclass(frozen=True, eq=False)
class Candidate:
    """The states at one width, with what speaks for them."""

    partition: Partition
    sound: np.ndarray  # for each state
    agreement: float  # with the states at a neighbouring width

    @property
    def score(self) -> float:
        """The entropy that the sound states carry, times the agreement; 0 if either is lacking."""
        return self._worth(self.sound)

    @cached_property
    def lenient_score(self) -> float:
        """The same, with the classes that are nearly sound, if any one is sound."""
        return self._worth(self.sound | is_nearly_sound(self.partition)) if self.sound.any() else 0

    def _worth(self, counted: np.ndarray) -> float:
        if counted.sum() < 2 or self.agreement < LEAST_AGREEMENT:
            return 0.0
        labels = self.partition.labels
        labels = np.where(np.append(counted, False)[labels], labels, NOISE)
        return float(entropies(labels).sum()) * self.agreement


def ladder(view: View, widest: float) -> Iterator[int]:
    """Yield the widths to try, in vectors: 8, 12, 16, 24, … as far as they suit the view."""
    width = NARROWEST
    while width <= min(len(view.z) / _LEAST_WINDOWS, widest):
        if width >= 2 * view.delay and 4 * len(view.z) <= _MOST_BLOCKS * width:
            yield width
        width = width * 3 // 2 if width.bit_count() == 1 else width * 4 // 3


def candidates(view: View, widest: float) -> list[Candidate]:
    """Find the states at each width, until wider windows have stopped helping."""
    found: dict[int, Candidate] = {}  # by the rung of the ladder
    top, idle = 0.0, 0
    for rung, width in enumerate(ladder(view, widest)):
        # Where a try is dear, doubling will do, unless the last came close and none has succeeded.
        close = not top and rung - 1 in found and not found[rung - 1].sound.all()
        cheap = 4 * len(view.z) <= _FEW_BLOCKS * width
        if (cheap or close or width.bit_count() == 1) and (current := at_width(view, width)):
            current = subdivided(current) if cheap else current
            agreement = 0.0
            for near in found.keys() & range(rung - _NEIGHBOURS, rung):
                shared = _agreement(current, found[near].partition)
                found[near] = replace(found[near], agreement=max(found[near].agreement, shared))
                agreement = max(agreement, shared)
            found[rung] = Candidate(current, is_sound(current), agreement)
        score = max((candidate.score for candidate in found.values()), default=0)
        idle = 0 if score >= 1.02 * top else idle + 1
        top = score
        if idle == _PATIENCE:
            break
    return list(found.values())


def best(found: list[Candidate]) -> Candidate | None:
    """Of those that score nearly as well as any, take the soundest, and then the narrowest.

    It takes sound states to show that there are any. Narrower windows, whose states overlap more
    by chance, may then win, by far, with states that are only nearly sound.
    """
    if not any(candidate.score for candidate in found):
        return None
    strict = _choice(found, lambda candidate: candidate.score)
    narrower = [c for c in found if c.partition.window <= strict.partition.window]
    lenient = _choice(narrower, lambda candidate: candidate.lenient_score)
    return lenient if lenient.lenient_score >= _FAR_BETTER * strict.lenient_score else strict


def _choice(found: list[Candidate], score: Callable[[Candidate], float]) -> Candidate:
    least = _NEARLY * max(map(score, found))
    good = [candidate for candidate in found if score(candidate) >= least]
    return min(good, key=lambda c: (-round(c.sound.mean(), 1), c.partition.window))


def at_width(view: View, width: int) -> Partition | None:
    """Find at least two classes at one width."""
    windows = cut_windows(view, width)
    return refine(windows, propose(windows)) if len(windows.moments) else None


def entropies(labels: Ints) -> Floats:
    """Return each state's part of the entropy of the labels, in nats a row."""
    shares = np.bincount(labels[labels > NOISE]) / np.count_nonzero(labels >= NOISE)
    return -shares * np.log(np.maximum(shares, 1e-300) / shares.sum())


def adjusted_rand(a: Ints, b: Ints) -> float:
    """Return the adjusted Rand index of two labellings from 0 up, without importing sklearn."""

    def pairs(labels: Ints) -> float:
        counts: Floats = np.bincount(labels).astype(float)
        return float(counts @ (counts - 1))

    both, in_a, in_b = pairs(a * (b.max() + 1) + b), pairs(a), pairs(b)
    chance = in_a * in_b / pairs(0 * a)
    return 1.0 if in_a == in_b == both else (both - chance) / ((in_a + in_b) / 2 - chance)


def _agreement(*partitions: Partition) -> float:
    """Return the adjusted Rand index over the vectors that have a state in both partitions."""
    vectors = np.arange(0, len(partitions[0].windows.view.z), 4)
    a, b = (p.labels[np.searchsorted(p.windows.first, vectors, "right") - 1] for p in partitions)
    both = (a > NOISE) & (b > NOISE)
    return adjusted_rand(a[both], b[both]) if both.sum() > 1 else 0.0
