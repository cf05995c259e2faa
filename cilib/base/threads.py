"""Share long work among the cores, in a way that Ctrl-C can stop."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

import numpy as np

from cilib.base.checks import Ints
from cilib.base.progress import progress

Item = TypeVar("Item")

_MOST_THREADS = 8  # each has its own working memory
_POLL = 0.1  # seconds between two looks at the threads
_GRACE = 1.0  # seconds that an interrupted caller waits for them


class Signals(NamedTuple):
    """What passes between a running kernel and its caller. Each array has one element."""

    halt: Ints  # once this is set, the kernel should return: its result is not wanted
    done: Ints  # the kernel adds what it has finished, for the progress bar


def available_threads() -> int:
    """Return the threads to use: as many as BLAS may, which is one in a scan's worker."""
    from threadpoolctl import threadpool_info

    limits = [pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"]
    return min(os.cpu_count() or 1, _MOST_THREADS, *limits)


def for_each(
    work: Callable[[Item, Signals], object],
    items: Iterable[Item],
    description: str,
    *,
    total: int | None = None,
    brief: bool = False,
) -> None:
    """Call ``work`` on each item in threads, while this one shows progress and heeds Ctrl-C.

    ``total`` is what ``done`` adds up to. Work that is ``brief`` is simply done in this thread.
    """
    signals = Signals(np.zeros(1, np.int64), np.zeros(1, np.int64))
    if brief:
        for item in items:
            work(item, signals)
        return
    waiting, errors = deque(items), []

    def serve(finished: threading.Event) -> None:
        try:
            while not signals.halt[0]:
                try:
                    item = waiting.popleft()
                except IndexError:
                    return
                work(item, signals)
        except Exception as error:
            errors.append(error)
            signals.halt[0] = 1
        finally:
            finished.set()

    # An interrupted Thread.join can mark a running thread as stopped, so wait for events.
    events = [threading.Event() for _ in range(min(available_threads(), len(waiting)))]
    with progress(description, total) as task:
        try:
            for event in events:
                threading.Thread(target=serve, args=(event,), daemon=True).start()
            for event in events:
                while not event.wait(_POLL):
                    task.done = int(signals.done[0])
        finally:
            signals.halt[0] = 1
            for event in events:
                event.wait(_GRACE / len(events))
    if errors:
        raise errors[0]
