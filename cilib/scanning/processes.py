"""Local worker processes. Each has one cell at a time, so a crash shows which cell caused it."""

import os
import re
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Generator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, replace
from typing import Any

from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor

from cilib.scanning.shipping import ContentNeeded, Parcel

_IDLE_SECONDS = 300
_FILES_PER_WORKER = 16  # its pipes, with room to spare
_ONE_THREAD = {
    f"{library}_NUM_THREADS": "1"
    for library in ("OMP", "OPENBLAS", "MKL", "BLIS", "NUMBA", "NUMEXPR")
} | {"VECLIB_MAXIMUM_THREADS": "1"}

_idle: list[ProcessPoolExecutor] = []  # kept for the next scan, as starting one takes seconds


class WorkerDied(RuntimeError):
    """Stands for the result of a cell that ended the process that ran it."""


@dataclass(frozen=True)
class _Job:
    number: int
    cell: Any
    is_last_try: bool = False  # a worker can also be killed from outside, so a cell gets two


def on_processes(
    parcel: Parcel, cells: dict[int, Any], n_workers: int, memory_limit: int | None = None
) -> Generator[tuple[int, Any], None, None]:
    """Yield the number and the result of each cell, as it finishes.

    A new worker ends itself if it takes more than ``memory_limit`` bytes.
    """
    waiting = deque(_Job(number, cell) for number, cell in cells.items())
    running: dict[Future, tuple[ProcessPoolExecutor, _Job]] = {}
    _allow_open_files(_FILES_PER_WORKER * n_workers)
    label = replace(parcel, content=None)
    surroundings = os.getcwd(), sys.path.copy(), os.environ | _ONE_THREAD

    def start(worker: ProcessPoolExecutor, job: _Job, *, is_first: bool) -> None:
        call = (_settle_and_call, surroundings, parcel) if is_first else (label,)
        try:
            running[worker.submit(*call, job.cell)] = worker, job
        except BrokenProcessPool:  # it died while idle
            start(_new_worker(memory_limit), job, is_first=True)

    try:
        while waiting or running:
            while waiting and len(running) < n_workers:
                worker = _idle.pop() if _idle else _new_worker(memory_limit)
                start(worker, waiting.popleft(), is_first=True)
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                worker, job = running[future]
                try:
                    result = future.result()
                except ContentNeeded:  # loky has replaced the process
                    start(worker, job, is_first=True)
                    del running[future]
                    continue
                except BrokenProcessPool as error:
                    del running[future]
                    if job.is_last_try:
                        yield job.number, WorkerDied(_cause(error))
                    else:
                        waiting.appendleft(replace(job, is_last_try=True))
                    continue
                del running[future]
                if waiting:
                    start(worker, waiting.popleft(), is_first=False)
                else:
                    _idle.append(worker)
                yield job.number, result
    finally:
        for worker, _ in running.values():
            worker.shutdown(kill_workers=True)


def dismiss_idle_workers() -> None:
    """End the workers that were kept, so that the next cells get new ones."""
    while _idle:
        _idle.pop().shutdown(kill_workers=True)


def _allow_open_files(number: int) -> None:
    """Raise the limit on open files, which the workers of a large machine would reach."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < number:
            resource.setrlimit(
                resource.RLIMIT_NOFILE, (number if hard < 0 else min(number, hard), hard)
            )


def _new_worker(memory_limit: int | None) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(
        max_workers=1,
        timeout=_IDLE_SECONDS,
        initializer=_serve,
        initargs=(os.getpid(), memory_limit),
        env=_ONE_THREAD,
    )


def _serve(parent: int, memory_limit: int | None) -> None:
    """Leave Ctrl-C to the scan, and end this worker if the scan is killed or memory is used up."""

    def watch() -> None:
        while os.getppid() == parent and not (memory_limit and _memory_used() > memory_limit):
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.getppid() == parent:  # not so behind a launcher, as on Windows
        threading.Thread(target=watch, daemon=True).start()


def _memory_used() -> int:
    import psutil  # comes with Dask, whose workers alone set a limit

    return psutil.Process().memory_info().rss


def _settle_and_call(
    surroundings: tuple[str, list[str], dict[str, str]], parcel: Parcel, cell: Any
) -> Any:
    """Take on the caller's present folder, import path and environment, and run a cell."""
    folder, sys.path[:], environment = surroundings
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    return parcel(cell)


def _cause(error: BrokenProcessPool) -> str:
    code = re.search(r"exit codes of the workers are \{(.+?)\}", str(error))
    how = f" with {code[1]}" if code else ""
    return f"this cell ended its worker process twice{how}: it crashes, or runs out of memory."
