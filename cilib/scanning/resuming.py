"""Decide which rows of a store still stand, by what the system does now."""

import random
import warnings
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

from cilib.base.progress import progress
from cilib.scanning.cells import error_type, outcome, regenerate_cell
from cilib.scanning.fingerprint import same_code
from cilib.scanning.processes import WorkerDied
from cilib.scanning.runner import Runner
from cilib.scanning.store import CHECKSUM, FINGERPRINT, Row, Store, StoreError, cell_key

_SPREAD = 12  # cells that every resume regenerates
_FAILED_SPREAD = 3  # and those for each class of error

_REMEDY = (
    "Nothing was changed. Undo the change, or give another path as store. If the system is the "
    "same but random, or differs in its last bit between machines, pass verify=False."
)


@dataclass(frozen=True)
class Stored:
    """A cell as the system is called with it, and its row in a store."""

    cell: Row
    row: Row

    @property
    def has_failed(self) -> bool:
        """Whether the row is an error."""
        return self.row["error"] is not None

    @property
    def was_deadly(self) -> bool:
        """Whether the cell killed its worker."""
        return error_type(self.row) == WorkerDied.__name__


@dataclass(frozen=True)
class Plan:
    """What is left of a scan, by the cells' numbers. Those beyond the grid are outdated cells."""

    todo: dict[int, Row]
    kept: dict[int, Row] = field(default_factory=dict)
    deadly: set[int] = field(default_factory=set)  # of ``todo``, those that killed a worker


def resume(
    runner: Runner,
    store: Store,
    path: object,
    cells: list[Row],
    keys: list[str],
    now: str,
    *,
    retry: bool,
) -> Plan:
    """Check a store against the system, whose fingerprint is ``now``, and plan the rest."""
    grid = dict(zip(keys, cells, strict=True))
    current, outdated = (_with_cells(rows, grid) for rows in (store.rows, store.outdated))
    if runner.verify:
        # A row is written only after this check, so the last one vouches for all before it.
        was = store.rows[-1][FINGERPRINT] if current else None
        _check_same_system(runner, list((current or outdated).values()), path, was=was, now=now)
        if was not in (None, now):
            good = [one.row for one in current.values() if not one.has_failed]
            if good:
                store.append(good[-1] | {FINGERPRINT: now})
    if outdated:
        warnings.warn(
            f"the store {str(path)!r} was made by another version of the analysis, so its "
            f"{len(outdated):,} cells are recomputed. It stays as it is until all are done, and "
            "is then kept under its name with .old added.",
            stacklevel=3,
        )

    outside = [key for key in outdated if key not in grid and key not in current]
    keys, cells = keys + outside, cells + [outdated[key].cell for key in outside]
    found = {number: current[key] for number, key in enumerate(keys) if key in current}
    failed = {number: one for number, one in found.items() if one.has_failed}
    again = failed.keys() if retry else _worth_retrying(runner, failed, now)
    kept = {number: one.row for number, one in found.items() if number not in again}
    todo = {number: cell for number, cell in enumerate(cells) if number not in kept}
    deadly = {key for key, one in (outdated | current).items() if one.was_deadly}
    return Plan(todo, kept, {number for number in todo if keys[number] in deadly})


def _with_cells(rows: list[Row], grid: dict[str, Row]) -> dict[str, Stored]:
    """Pair rows with their cells. JSON has no tuples, so the grid shows where those belong."""
    example = next(iter(grid.values()))
    stored = {}
    for row in rows:
        key = cell_key(row, list(example))
        cell = grid.get(key) or {name: _like(example[name], row[name]) for name in example}
        stored[key] = Stored(cell, row)
    return stored


def _like(example: Any, value: Any) -> Any:
    if isinstance(example, tuple) and isinstance(value, list):
        return tuple(_like(example[0] if example else None, item) for item in value)
    return value


def _check_same_system(
    runner: Runner, stored: list[Stored], path: object, *, was: str | None, now: str
) -> None:
    """Refuse a store whose good cells the system no longer gives.

    ``was`` is the fingerprint under which they were last accepted, or None if they are to be
    recomputed anyway. All are regenerated if it has changed since, and else a spread.
    """
    good = [one for one in stored if not one.has_failed]
    cells = {number: good[number].cell for number in _spread(good, _SPREAD)}
    if was in (None, now):
        results = runner.regenerate(cells)
    else:  # on the workers, as new code may crash
        cells |= {number: one.cell for number, one in enumerate(good)}
        results = runner.run(regenerate_cell, cells)
    is_random = False
    with progress("checking the store", len(cells)) as task, closing(results):
        for number, row in results:
            task.advance()
            if outcome(row) == outcome(good[number].row):
                continue
            cell = cells[number]
            if CHECKSUM not in row:
                problem = f"{cell} now fails with {row['error']!r}"
            elif outcome(row) == outcome(runner.regenerate_here(cell)):
                problem = f"{cell} gave another orbit"
            elif was in (None, now):
                is_random = True
                continue
            else:
                problem = f"{cell} is random, and the code or its numbers have changed"
            raise StoreError(path, f"was made by another system: {problem}", _REMEDY)
    if is_random and was is not None:
        warnings.warn(
            f"the system is random, so the store {str(path)!r} is resumed on the word of its "
            "unchanged code. Make the seed a parameter to have it checked, or pass verify=False.",
            stacklevel=4,
        )


def _worth_retrying(runner: Runner, failed: dict[int, Stored], now: str) -> set[int]:
    """Pick the failed cells whose code has changed, or whose kind of error has gone."""
    again = {n for n, one in failed.items() if not same_code(one.row[FINGERPRINT], now)}
    by_error: dict[str, list[int]] = {}
    for number, one in failed.items():
        if number not in again and not one.was_deadly:
            by_error.setdefault(error_type(one.row), []).append(number)
    for numbers in by_error.values():
        tried = [numbers[i] for i in _spread([failed[n] for n in numbers], _FAILED_SPREAD)]
        results = dict(runner.regenerate({number: failed[number].cell for number in tried}))
        if any(outcome(row) != outcome(failed[number].row) for number, row in results.items()):
            again.update(numbers)
    return again


def _spread(stored: list[Stored], size: int) -> list[int]:
    """Choose positions: each parameter's extremes, then cells with values not yet chosen.

    Ties fall differently each time, so that repeated resumes cover more of the store.
    """
    order = random.Random().sample(range(len(stored)), len(stored))
    chosen: dict[int, None] = {}
    for name in stored[0].cell if stored else ():
        numbers = {i: v for i in order if isinstance(v := stored[i].cell[name], int | float)}
        if len(set(numbers.values())) > 1:
            chosen |= {end(numbers, key=numbers.__getitem__): None for end in (min, max)}
    seen = {repr(item) for i in chosen for item in stored[i].cell.items()}
    for i in order:
        if len(chosen) >= size:
            break
        if not (values := set(map(repr, stored[i].cell.items()))) <= seen:
            chosen[i] = None
            seen |= values
    return list(chosen | dict.fromkeys(order[:size]))[:size]
