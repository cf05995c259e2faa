"""Run a system's cells, and make sure that workers give the caller's trajectories."""

import time
import warnings
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any

from threadpoolctl import threadpool_limits

from cilib.analysis.settings import Settings
from cilib.scanning.cells import System, failure, outcome, regenerate_cell
from cilib.scanning.processes import WorkerDied, dismiss_idle_workers
from cilib.scanning.shipping import DeliveryError, pack
from cilib.scanning.store import CHECKSUM, Row, encode
from cilib.scanning.workers import run_cells, runs_here

_FREE_SECONDS = 2.0  # that the caller spends on regenerating cells before it counts the cost
_CHECKING_SHARE = 0.03  # of a scan's time, beyond that
_MOST_HELD = 16  # failed cells that wait for a trajectory to be checked first

Results = Generator[tuple[int, Row], None, None]


class _OtherTrajectory(DeliveryError):
    """A worker ran the system, and got another trajectory than the caller."""


@dataclass(frozen=True)
class Runner:
    """A system with the options of a scan."""

    system: System
    settings: Settings
    n_jobs: int
    scheduler: Any
    verify: bool

    def run(self, task: Callable[[System, Settings, Row], Row], cells: dict[int, Row]) -> Results:
        """Yield the number and the row of each cell, as it finishes.

        Workers get a copy of the user's modules. If that does not run, they import those from
        their files. If they still differ from this process on a second try, the scan stops.
        """
        work: Callable[[Any], Row] = partial(task, self.system, self.settings)
        if not cells or runs_here(self.n_jobs, self.scheduler):
            yield from run_cells(work, cells, 1, None)
            return
        left: dict[int, Any] = dict(cells)
        if not _is_plain(cells):  # functions or objects in a grid must travel as the system does
            work, left = partial(_look_up, work, cells), {number: number for number in cells}
        suspects: set[int] = set()
        by_value, problems = True, []
        for _ in range(2):
            try:
                parcel = pack(work, by_value=by_value)
                with closing(run_cells(parcel, dict(left), self.n_jobs, self.scheduler)) as rows:
                    for number, row in self._checked(rows, cells, suspects, by_value=by_value):
                        del left[number]
                        yield number, row
                return
            except _OtherTrajectory as error:
                problems.append(str(error))
                dismiss_idle_workers()  # they may hold an earlier version of a library
            except DeliveryError as error:
                problems.append(str(error))
                by_value = False
        reasons = problems[-1] if by_value else " On a second try: ".join(dict.fromkeys(problems))
        raise ValueError(f"the workers cannot run the system as this process has it: {reasons}")

    def regenerate(self, cells: dict[int, Row]) -> Results:
        """Yield each cell's checksum: from this process, and from workers once that is slow."""
        left, began = dict(cells), time.monotonic()
        with threadpool_limits(1):
            while left and time.monotonic() - began < _FREE_SECONDS:
                number = next(iter(left))
                yield number, regenerate_cell(self.system, self.settings, left.pop(number))
        yield from self.run(regenerate_cell, left)

    def regenerate_here(self, cell: Row) -> Row:
        """Return a cell's checksum from this process, with one thread as in a worker."""
        with threadpool_limits(1):
            return regenerate_cell(self.system, self.settings, cell)

    def _checked(
        self,
        results: Iterable[tuple[int, Any]],
        cells: dict[int, Row],
        suspects: set[int],
        *,
        by_value: bool,
    ) -> Results:
        """Pass results on, comparing the first trajectory and a sample of the later ones."""
        began, spent, n_seen = time.monotonic(), 0.0, 0
        held: dict[int, Row] = {}
        is_trusted = not self.verify

        def compare(number: int, row: Row) -> None:
            own = self.regenerate_here(cells[number])
            if outcome(own) == outcome(row):
                return
            if outcome(own) == outcome(self.regenerate_here(cells[number])):
                suspects.add(number)
                problem = _OtherTrajectory if CHECKSUM in row else DeliveryError
                raise problem(_difference(cells[number], row, own))
            if not by_value:
                warnings.warn(_UNCHECKED, stacklevel=2)

        for number, row in results:
            if isinstance(row, WorkerDied):
                yield number, failure(row)
                continue
            held[number] = row
            n_seen += 1
            has_trajectory = CHECKSUM in row
            # A copy is rarely wrong, so only the 2nd, 4th, 8th, … of its cells are sampled.
            is_sampled = has_trajectory and (not by_value or n_seen.bit_count() == 1)
            has_time = spent < _FREE_SECONDS + _CHECKING_SHARE * (time.monotonic() - began)
            is_first = not is_trusted and (has_trajectory or len(held) == _MOST_HELD)
            if is_first or number in suspects or (self.verify and is_sampled and has_time):
                start = time.monotonic()
                compare(number, row)
                spent += time.monotonic() - start
                is_trusted = True
            if is_trusted:
                yield from held.items()
                held.clear()
        if held:  # every cell failed
            compare(*next(iter(held.items())))
            yield from held.items()


_UNCHECKED = (
    "the system could not be copied to the workers, and is random, so they cannot be checked. "
    "They import it from its files, without any change made in this process."
)


def _is_plain(cells: dict[int, Row]) -> bool:
    try:
        encode(cells)
    except (TypeError, ValueError):
        return False
    return True


def _look_up(work: Callable[[Row], Row], cells: dict[int, Row], number: int) -> Row:
    return work(cells[number])


def _difference(cell: Row, theirs: Row, own: Row) -> str:
    there = "another trajectory" if CHECKSUM in theirs else repr(theirs["error"])
    here = "" if CHECKSUM in own else f", and {own['error']!r} here"
    return (
        f"the cell {cell} gave {there} there{here}. Did a library, a data file, or a global that "
        "a cache or numba has frozen change? Then restart Python and the workers, or pass "
        "n_jobs=1. If the machines only differ in the last bit, pass verify=False."
    )
