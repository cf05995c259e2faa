"""The search for lasting states, from the cheapest answer to the dearest."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from cilib.base.checks import GAP, NOISE, Floats, Ints
from cilib.procedure.visits import runs
from cilib.states import slowness, widths
from cilib.states.baseline import STIFF, SUPPLE, detrended, trend_share
from cilib.states.bursts import as_bursts, find_bursts
from cilib.states.coordinates import Coordinates, find_coordinates
from cilib.states.decoding import Model, label_rows
from cilib.states.linearity import informative_channels
from cilib.states.moments import views
from cilib.states.motion import Stays, merge_returns
from cilib.states.refining import Partition, fit
from cilib.states.ruins import Ruins
from cilib.states.soundness import is_sound, without_shoulders
from cilib.states.windows import cut_windows

Absence = Literal["periodic", "linear", "fast", "faint", "unsound", "width"]

_NARROW = 4  # columns; in a wider record, noise could hide what is slow
_EXPLAINED = 0.15  # ruins that leave no more of the slow variation over are taken at once
_MOSTLY_EXPLAINED = 0.5
_MANY_COMPONENTS = 8
_REACH = 8  # windows are at most this many times as long as the slowest blocks that persist
_DRIFTING = 0.15  # the share of the variance in a baseline that may hide the states
_SHIFTING = 0.003  # and in one that may split them
_MANY_SWITCHES = 12
_STRUGGLING = 48  # delays: states that need windows this wide overlap much in narrower ones

_WHY_NONE: dict[Absence, str] = {
    "periodic": "the record is a fixed point or a periodic orbit",
    "linear": "every channel behaves like linear noise",
    "fast": "nothing in the record changes slowly",
    "faint": "what changes slowly is too faint for states",
    "unsound": "windows fall into no distinct, lasting groups",
    "width": "windows of the given width fall into no distinct, lasting groups",
}


@dataclass(frozen=True, eq=False)
class States:
    """The lasting states of a record, and how they were found."""

    labels: Ints
    window: int
    readings: tuple[Stays, ...]  # the stays; then with more and with fewer of the brief ones
    coordinates: Coordinates
    notes: tuple[str, ...]
    model: Model | None = None  # None without states
    absence: Absence | None = None  # why there are none

    @property
    def stays(self) -> Stays:
        """The stays."""
        return self.readings[0]

    @property
    def count(self) -> int:
        """The number of states."""
        return int(np.count_nonzero(np.bincount(self.labels[self.labels > NOISE])))


def find_states(x: Floats, ruins: Ruins, window: int | None = None) -> States:
    """Find the lasting states of ``x``, shape (rows, columns), with NaN in its gaps.

    They are the ``ruins`` if those last and leave nothing slow unexplained, or if ``window`` is 1.
    """
    coordinates = find_coordinates(x)
    if window == 1:
        return of_ruins(coordinates, ruins, "The paper's ruins were taken as the states, as asked.")
    if slowness.is_periodic(coordinates):
        return _none(coordinates, window, "periodic")
    lasting = None
    if window is None and not ruins.embedded and ruins.last:
        lasting = of_ruins(coordinates, ruins, "The paper's ruins last, so they are the states.")
        if (
            slowness.unexplained_share(coordinates, ruins.labels) <= _EXPLAINED
            and coordinates.grain < 0.01
        ):
            return lasting
    elif x.shape[1] <= _NARROW and window is None and (absence := _too_faint(coordinates)):
        return _none(coordinates, window, absence)

    channels = informative_channels(x)
    if not len(channels):
        return _none(coordinates, window, "linear")
    notes = []
    if len(channels) < x.shape[1]:
        coordinates = find_coordinates(x, channels)
        notes.append(
            f"The states were sought in {len(channels)} of {x.shape[1]} channels: the others are "
            "constant, or behave like linear noise."
        )
    found = _of_patterns_or_rhythms(coordinates, window)
    if level := _on_a_baseline(found, window):
        found, lasting = level, None
        notes.append("A drifting baseline was removed first.")
    else:
        found = _of_spectra(found, window)
    if lasting and not _says_more(found, lasting):
        return lasting
    return replace(found, notes=(*found.notes, *notes))


def of_ruins(coordinates: Coordinates, ruins: Ruins, note: str) -> States:
    """Take the paper's ruins as the states."""
    model, count = None, int(ruins.labels.max()) + 1
    if count >= 2:
        windows = cut_windows(views(coordinates)[0], 4 * widths.NARROWEST)
        blocks = ruins.labels[windows.view.rows[windows.first[:, None] + np.arange(windows.size)]]
        pure = np.where((blocks == blocks[:, :1]).all(axis=1), blocks[:, 0], NOISE)
        if not len(pure):
            windows = cut_windows(windows.view, 1)
            pure = ruins.labels[windows.view.rows]
        model = fit(windows, np.maximum(pure, NOISE), count).model
    return States(ruins.labels, 1, ruins.stays, coordinates, (note,), model)


def _of_patterns_or_rhythms(coordinates: Coordinates, window: int | None) -> States:
    """Among many components, try single rows first: delays would split states by fine detail."""
    if coordinates.y.shape[1] < _MANY_COMPONENTS:
        return _of_windows(coordinates, window)
    still = _of_windows(replace(coordinates, reach="row"), window)
    if still.count >= 2 and _mostly_explain(still.labels, coordinates):
        return still
    moving = _of_windows(coordinates, window)
    return moving if moving.count > still.count or not still.count else still


def _of_spectra(near: States, window: int | None) -> States:
    """Return the states of longer delay vectors if short ones struggle and these do better.

    Two neighbouring rows of a smooth record hardly tell one noisy rhythm from another.
    """
    coordinates = near.coordinates
    wide = near.count >= 2 and near.window >= _STRUGGLING * coordinates.delay
    if not (wide or near.absence in ("unsound", "width")) or not coordinates.is_smooth:
        return near
    if trend_share(coordinates, SUPPLE // 2) >= _DRIFTING:  # what is slow is then a level
        return near
    far = _of_windows(replace(coordinates, reach="rhythm"), window)
    # A second try is a second chance to invent states, so these must recur and explain the record.
    recur = far.count > near.count and far.stays.switched.sum() >= 2 * far.count
    better = recur and _says_more(far, near) and _mostly_explain(far.labels, far.coordinates)
    return far if better else near


def _mostly_explain(labels: Ints, coordinates: Coordinates) -> bool:
    return slowness.unexplained_share(coordinates, labels) <= _MOSTLY_EXPLAINED


def _too_faint(coordinates: Coordinates) -> Absence | None:
    if any(map(slowness.is_marked, views(coordinates))):
        return None
    return "faint" if any(map(slowness.slowest_scale, views(coordinates))) else "fast"


def _of_windows(coordinates: Coordinates, window: int | None) -> States:
    if window is not None:
        return _at_given_width(coordinates, window)
    if absence := _too_faint(coordinates):
        return _none(coordinates, None, absence)
    reach = [(view, _REACH * slowness.slowest_scale(view)) for view in views(coordinates)]
    best = widths.best([c for view, widest in reach for c in widths.candidates(view, widest)])
    partition = (
        as_bursts(without_shoulders(best.partition))
        if best
        else find_bursts(*max(reach, key=lambda r: r[1]))
    )
    if partition is None:
        return _none(coordinates, None, "unsound")
    how = "a width chosen because its states say most, and recur at a width nearby"
    return _labelled(coordinates, partition, partition.window, how)


def _at_given_width(coordinates: Coordinates, window: int) -> States:
    options = views(coordinates)
    view = next((v for v in options if window >= widths.NARROWEST * v.stride), options[-1])
    partition = widths.at_width(view, max(window // view.stride, 1))
    if partition is None or is_sound(partition).sum() < 2:
        return _none(coordinates, window, "width")
    return _labelled(coordinates, as_bursts(partition), window, "as given")


def _on_a_baseline(plain: States, window: int | None) -> States | None:
    """Return the states without a baseline, if they recur often and are the simpler account."""
    coordinates, best = plain.coordinates, plain
    for n_terms, labels in _baselines(plain):
        level = _of_patterns_or_rhythms(detrended(coordinates, n_terms, labels), window)
        if level.stays.switched.sum() >= _MANY_SWITCHES / 2:
            n_terms = int(np.clip(level.stays.switched.sum(), STIFF, SUPPLE))
            level = _of_patterns_or_rhythms(detrended(coordinates, n_terms, level.labels), window)
        recur = level.stays.switched.sum() >= max(_MANY_SWITCHES, 3 * level.count)
        covered = [np.mean(states.labels > NOISE) for states in (level, best)]
        if recur and (best.count < 2 or level.count < best.count or covered[0] > 1.2 * covered[1]):
            best = level
    return None if best is plain else best


def _baselines(plain: States) -> Iterator[tuple[int, Ints | None]]:
    """Yield each way to fit a baseline that finds one: its terms, and the states beside it."""
    coordinates = plain.coordinates
    if plain.count >= 2:
        chance = SUPPLE * coordinates.delay / len(coordinates.present)
        if trend_share(coordinates, SUPPLE, plain.labels) < _SHIFTING + 2 * chance:
            return
        yield SUPPLE, plain.labels
    stiff = trend_share(coordinates, STIFF)
    if stiff >= _DRIFTING:
        yield STIFF, None
    if trend_share(coordinates, SUPPLE // 2) - stiff >= _DRIFTING:
        yield SUPPLE // 2, None


def _says_more(found: States, rival: States) -> bool:
    theirs, ours = widths.entropies(rival.labels).sum(), widths.entropies(found.labels).sum()
    return found.count >= 2 and found.count != rival.count and ours > 1.15 * theirs


def _labelled(coordinates: Coordinates, partition: Partition, window: int, how: str) -> States:
    model = partition.model
    model = replace(model, price=model.price * partition.windows.view.stride)
    labels = label_rows(coordinates, model, window)
    # Number the states as they first occur.
    state, start, length = runs(labels)
    kept = state > NOISE
    seen, first = np.unique(state[kept], return_index=True)
    number = np.array([*np.zeros(model.n_states, np.int64), GAP, NOISE])
    number[seen[np.argsort(first)]] = np.arange(len(seen))
    state, start, length = number[state[kept]], start[kept], length[kept]
    readings = tuple(
        merge_returns(
            state[long], start[long], (start + length)[long], coordinates.segment[start[long]]
        )
        for long in (length >= least * window for least in (0, 2))
    )
    note = f"The states are ways of moving, found in windows of {window:,} rows ({how})."
    return States(number[labels], window, readings, coordinates, (note,), model)


def _none(coordinates: Coordinates, window: int | None, absence: Absence) -> States:
    labels = np.where(coordinates.segment < 0, GAP, NOISE)
    stays = Stays(*np.zeros((4, 0), np.int64))
    note = f"No lasting states were found: {_WHY_NONE[absence]}."
    window = window or widths.NARROWEST
    return States(labels, window, (stays,), coordinates, (note,), absence=absence)
