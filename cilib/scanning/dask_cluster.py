"""Workers of a Dask cluster."""

import multiprocessing
import queue
import uuid
import warnings
from collections.abc import Generator
from contextlib import ExitStack
from typing import Any

from distributed import Client, Future, KilledWorker, get_client, get_worker
from threadpoolctl import threadpool_limits

from cilib.base.progress import no_progress
from cilib.scanning.processes import WorkerDied, dismiss_idle_workers, on_processes
from cilib.scanning.shipping import Parcel

_BATCH = 8  # cells in a task: few enough to balance, many enough to hide the scheduling
_PATIENCE = 3  # seconds without a result before looking whether there are workers

Batch = dict[int, Any]


def on_dask(parcel: Parcel, cells: Batch, scheduler: Any) -> Generator[tuple[int, Any], None, None]:
    """Yield the number and the result of each cell, as its batch finishes."""
    with ExitStack() as stack:
        client = scheduler
        if not isinstance(client, Client):
            client = stack.enter_context(_connect(scheduler))
        run = f"cilib-{uuid.uuid4().hex}"
        running: dict[Future, Batch] = {}
        finished: queue.SimpleQueue[Future] = queue.SimpleQueue()

        def submit(batches: list[Batch], *, is_suspect: bool = False) -> None:
            jobs = [_Job(parcel, batch, run, is_suspect=is_suspect) for batch in batches]
            for future, batch in zip(client.map(_Job.run, jobs, pure=False), batches, strict=True):
                running[future] = batch
                future.add_done_callback(finished.put)

        stack.callback(client.set_metadata, run, {})
        stack.callback(lambda: client.cancel(list(running)))
        items = list(cells.items())
        size = max(min(_BATCH, len(items) // 32), 1)
        submit([dict(items[i : i + size]) for i in range(0, len(items), size)])
        given_up: set[int] = set()
        while running:
            future = _next_finished(client, finished)
            try:
                results = future.result(timeout=5 * _PATIENCE)
            except TimeoutError:  # the result was lost with its worker, and is computed again
                future.add_done_callback(finished.put)
                continue
            except KilledWorker:  # Dask also gives up on tasks that only waited on dying workers
                batch = running[future]
                died = WorkerDied("this cell kept ending the Dask workers that it was given to.")
                results = dict.fromkeys(batch.keys() & given_up, died)
                singles = [{number: batch[number]} for number in batch.keys() - given_up]
                submit(singles, is_suspect=True)
                given_up.update(batch)
            del running[future]
            future.release()
            yield from results.items()


class _Job:
    """A batch of cells, as a Dask task."""

    def __init__(self, parcel: Parcel, cells: Batch, scan: str, *, is_suspect: bool) -> None:
        self.parcel, self.cells, self.is_suspect = parcel, cells, is_suspect
        self.marker = [scan, str(min(cells))]

    def run(self) -> Batch:
        """Run the cells; in a child process if they were begun before, as one may be deadly."""
        client = get_client()
        if not (self.is_suspect or client.get_metadata(self.marker, default=False)):
            client.set_metadata(self.marker, value=True)
            with threadpool_limits(1), no_progress():
                return {number: self.parcel(cell) for number, cell in self.cells.items()}
        # Dask's workers are daemons, which may have no children lest those outlive them. Ours
        # end with their parent.
        multiprocessing.current_process().daemon = False
        limit = get_worker().memory_manager.memory_limit
        try:
            return dict(on_processes(self.parcel, self.cells, n_workers=1, memory_limit=limit))
        finally:
            dismiss_idle_workers()


def _connect(scheduler: Any) -> Client:
    try:
        return Client(scheduler, set_as_default=False)
    except (OSError, TypeError) as error:
        raise ValueError(
            f"scheduler={scheduler!r} cannot be reached ({error}): start "
            "`dask scheduler`, and give the address that it prints."
        ) from None


def _next_finished(client: Client, finished: queue.SimpleQueue[Future]) -> Future:
    has_warned = False
    while True:
        try:
            return finished.get(timeout=_PATIENCE)
        except queue.Empty:
            if not has_warned and not client.nthreads():
                address = client.scheduler.address
                warnings.warn(
                    f"the Dask scheduler at {address} has no workers, and the scan is waiting "
                    f"for one. If none is on its way, start `dask worker {address}`.",
                    stacklevel=2,
                )
                has_warned = True
