"""Compile kernels with numba: kept on disk where that is possible, and announced once."""

import multiprocessing
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from numba import njit
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

Function = TypeVar("Function", bound=Callable[..., Any])

_SUBROUTINE: dict[str, Any] = {
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
    "_nrt": False,
    "error_model": "numpy",
}
_ONCE = "cilib: compiling, which takes some seconds. It is needed only once after installing."
_EACH_TIME = (
    "cilib: compiling, which takes some seconds. To do it only once, "
    "set NUMBA_CACHE_DIR to a folder that can be written."
)


def kernel(function: Function) -> Function:
    """Compile a function when it is first called, and keep the result for later runs.

    It releases the GIL, and divides by zero as NumPy does, without an exception. If no folder
    can be written, each process compiles for itself.
    """
    compiled: Any = njit(nogil=True, error_model="numpy")(function)
    if compiled is function:  # NUMBA_DISABLE_JIT is set
        return function
    try:
        compiled._cache = _QuickCache(function)
        _announcer.notices[compiled] = _ONCE
    except RuntimeError:
        _announcer.notices[compiled] = _EACH_TIME
    return cast(Function, compiled)


def subroutine(function: Function) -> Function:
    """Compile a function that only kernels call, and that neither makes nor returns arrays.

    Without an entry from Python and without reference counts, it compiles and runs faster.
    """
    return cast(Function, njit(**_SUBROUTINE)(function))


def inlined(function: Function) -> Function:
    """Compile a subroutine into its callers, where passing its many arrays would cost too much."""
    return cast(Function, njit(forceinline=True, **_SUBROUTINE)(function))


class _QuickCache(FunctionCache):
    """Numba's cache, but a hit does not start its compiler, and a disk's fault is only a miss.

    Starting the compiler takes half as long as importing numba, pandas and SciPy together.
    """

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        rtsys.initialize(target_context)
        with suppress(OSError):
            return self._load_overload(sig, target_context)

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(sig, data)


class _Announcer(event.Listener):
    """Say so when the first kernel is compiled, unless in a worker or with TQDM_DISABLE set."""

    def __init__(self) -> None:
        self.notices: dict[Any, str] = {}
        self.said = False

    def on_start(self, compilation: event.Event) -> None:
        notice = self.notices.get(compilation.data["dispatcher"])
        if notice and not self.said:
            self.said = True
            silenced = os.environ.get("TQDM_DISABLE") or multiprocessing.parent_process()
            if sys.stderr and not silenced:
                print(notice, file=sys.stderr, flush=True)

    def on_end(self, compilation: event.Event) -> None:
        pass


_announcer = _Announcer()
event.register("numba:compile", _announcer)
