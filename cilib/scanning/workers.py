"""Run one function on many cells: in this process, on local cores, or on a Dask cluster."""

import os
import sys
import threading
import time
from collections.abc import Callable, Generator
from contextlib import ExitStack
from typing import Any

import joblib
from threadpoolctl import threadpool_limits
from tqdm import tqdm

_DASK_BATCH = 8  # cells in a task: few enough to balance, many enough to hide the scheduling


def run_cells(
    work: Callable[[Any], Any], cells: dict[int, Any], n_jobs: int, scheduler: Any
) -> Generator[tuple[int, Any], None, None]:
    """Yield the number and the result of each cell, as it finishes."""
    if not cells:
        return
    if scheduler is not None:
        yield from _on_dask(work, list(cells.items()), scheduler)
    elif min(joblib.effective_n_jobs(n_jobs), len(cells)) == 1:
        with threadpool_limits(1):
            yield from ((number, work(cell)) for number, cell in cells.items())
    else:
        with joblib.parallel_config(
            "loky", inner_max_num_threads=1, initializer=_end_with, initargs=(os.getpid(),)
        ):
            parallel = joblib.Parallel(n_jobs, return_as="generator_unordered")
        for batch in parallel(joblib.delayed(_run)([item], work) for item in cells.items()):
            yield from batch


def progress_bar(total: int, done: int, progress: bool | None) -> tqdm:
    """Make a bar that shows the time left. With None it shows in terminals and notebooks."""
    watched = sys.stderr.isatty() or "ipykernel" in sys.modules
    if progress is None:
        progress = watched and not os.environ.get("TQDM_DISABLE")
    return tqdm(total=total, initial=done, unit="cell", leave=False, disable=not progress)


def _run(items: list[tuple[int, Any]], work: Callable[[Any], Any]) -> list[tuple[int, Any]]:
    return [(number, work(cell)) for number, cell in items]


def _end_with(parent: int) -> None:
    """End this worker if the scan is killed, rather than leave it idle."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if os.getppid() == parent:  # not so behind a launcher, as on Windows
        threading.Thread(target=watch, daemon=True).start()


def _on_dask(
    work: Callable[[Any], Any], items: list[tuple[int, Any]], scheduler: Any
) -> Generator[tuple[int, Any], None, None]:
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise ValueError("scheduler= needs Dask: install cilib with its extra 'dask'.") from None

    def run_batch(batch: list[tuple[int, Any]]) -> list[tuple[int, Any]]:
        with threadpool_limits(1):
            return _run(batch, work)

    with ExitStack() as stack:
        client = scheduler
        if not isinstance(client, Client):
            try:
                client = stack.enter_context(Client(scheduler, set_as_default=False))
            except (OSError, TypeError) as error:
                raise ValueError(
                    f"scheduler={scheduler!r} cannot be reached ({error}): start "
                    "`dask scheduler`, and give the address that it prints."
                ) from None
        size = max(min(_DASK_BATCH, len(items) // 32), 1)
        batches = [items[i : i + size] for i in range(0, len(items), size)]
        futures = client.map(run_batch, batches, pure=False)
        stack.callback(client.cancel, futures)
        for future in as_completed(futures, loop=client.loop):
            yield from future.result()
