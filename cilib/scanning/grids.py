"""The method over a grid of a system's parameters."""

import inspect
import itertools
import json
import os
import zlib
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack, closing
from dataclasses import asdict, fields
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cilib.analysis.pipeline import analyze
from cilib.analysis.settings import Settings
from cilib.base.checks import check_integer
from cilib.clustering.density import Mst
from cilib.procedure.entropy import (
    entropy_variance,
    local_permutation_entropy,
    local_shannon_entropy,
)
from cilib.scanning.fingerprint import fingerprint, system_name
from cilib.scanning.store import RESERVED, Row, StoreError, as_table, encode, open_store
from cilib.scanning.workers import progress_bar, run_cells
from cilib.systems.maps import DivergenceError

System = Callable[..., ArrayLike]
Grid: TypeAlias = Mapping[str, Any] | pd.DataFrame


def scan(
    system: System,
    grid: Grid,
    mst: Mst = "exact",
    n_jobs: int = -1,
    store: str | os.PathLike | None = None,
    scheduler: Any = None,
    *,
    progress: bool | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Run :func:`~cilib.analyze` on a system at every cell of a grid.

    A cell that diverges or raises gets its reason in the column ``error``, and the scan goes on.

    Parameters
    ----------
    system
        Takes a cell's parameters as keywords and returns a trajectory, shape (rows, columns).
    grid
        A list of values for each parameter, of which every combination is a cell; or a
        DataFrame with a row for each cell.
    mst
        As in :func:`~cilib.cluster`.
    n_jobs
        The number of local processes; −1 means one for each core. Results do not depend on it.
    store
        A file that saves cells as they finish. The same call resumes from it, and a larger
        grid extends it. One made by another system or with other options is refused.
    scheduler
        The address of a Dask scheduler, or a Dask client or cluster, to use instead of
        local processes.
    progress
        Whether to show a bar. None shows one in terminals and notebooks.
    **options
        Passed on to :func:`~cilib.analyze`.

    Returns
    -------
    pandas.DataFrame
        A row for each cell, in the grid's order: its parameters, its
        :meth:`~cilib.Analysis.summary` and ``error``.

    Examples
    --------
    >>> import cilib
    >>> scan(cilib.gcm, {"epsilon": [0.1, 0.25]}, n_jobs=1)["verdict"].tolist()
    ['not itinerant', 'itinerant']
    """
    if unknown := options.keys() - {field.name for field in fields(Settings)}:
        raise ValueError(
            f"{sorted(unknown)} is no option of analyze: put the system's parameters in the grid."
        )
    settings = Settings(mst=mst, **options)
    if check_integer("n_jobs", n_jobs, -1) == 0:
        raise ValueError("n_jobs=0 is not allowed: give a number of processes, or -1 for all.")
    cells = _cells(system, grid)
    parameters = list(cells[0])

    with ExitStack() as stack:
        results: dict[int, Row] = {}
        if store is not None:
            keys = [_key(cell, parameters) for cell in cells]
            code = fingerprint(system)
            saved = stack.enter_context(
                open_store(store, system_name(system), parameters, settings)
            )
            _check_same_system(system, code, saved.rows, parameters, store)
            known = {_key(row, parameters): row for row in saved.rows}
            results = {i: known[key] for i, key in enumerate(keys) if key in known}
        todo = {i: cell for i, cell in enumerate(cells) if i not in results}
        bar = stack.enter_context(progress_bar(len(cells), len(results), progress))
        work = partial(_analyze_cell, system, settings)
        for i, row in stack.enter_context(closing(run_cells(work, todo, int(n_jobs), scheduler))):
            results[i] = row
            if store is not None:
                saved.append(cells[i] | row | {"system_fingerprint": code})
            bar.update()
    return as_table([results[i] | cell for i, cell in enumerate(cells)], parameters)


def entropy_sweep(
    system: System, grid: Grid, radius: int = 100, bins: int = 100, order: int = 3, delay: int = 1
) -> pd.DataFrame:
    """Compute the variances of both local entropies at every cell of a grid, without clustering.

    Parameters
    ----------
    system, grid
        As in :func:`scan`. A cell that diverges gets NaN; any other error is raised.
    radius, bins, order, delay
        Of :func:`~cilib.local_shannon_entropy` and :func:`~cilib.local_permutation_entropy`.

    Returns
    -------
    pandas.DataFrame
        A row for each cell: its parameters, ``shannon_variance`` and ``permutation_variance``
        in bits², summed over the columns, and ``error``.

    Examples
    --------
    >>> import cilib
    >>> entropy_sweep(cilib.gcm, {"epsilon": [0.1, 0.2574]})["shannon_variance"].round(2).tolist()
    [0.01, 2.86]
    """
    rows = []
    for cell in _cells(system, grid):
        try:
            x = system(**cell)
        except DivergenceError as error:
            rows.append(cell | {"error": _reason(error)})
            continue
        shannon = entropy_variance(local_shannon_entropy(x, radius, bins))
        permutation = entropy_variance(local_permutation_entropy(x, radius, order, delay))
        rows.append(cell | {"shannon_variance": shannon, "permutation_variance": permutation})
    return as_table(rows, list(cell))[[*cell, "shannon_variance", "permutation_variance", "error"]]


def _cells(system: System, grid: Grid) -> list[Row]:
    if isinstance(grid, pd.DataFrame):
        cells = grid.to_dict("records")
    elif isinstance(grid, Mapping):
        lists = [
            values if isinstance(values, Iterable) and not isinstance(values, str) else [values]
            for values in grid.values()
        ]
        cells = [dict(zip(grid, values, strict=True)) for values in itertools.product(*lists)]
    else:
        raise ValueError(f"grid={grid!r} is not allowed: give a dict such as {{'a': [1.9, 2.0]}}.")
    if not cells or not cells[0]:
        raise ValueError("the grid has no cells: give at least one value for each parameter.")
    if taken := [name for name in cells[0] if name in RESERVED]:
        raise ValueError(f"the grid's {taken} would hide a result of that name: rename it.")
    try:
        inspect.signature(system).bind(**cells[0])
    except TypeError as error:
        raise ValueError(
            f"the system {system_name(system)} cannot be called with the grid's parameters "
            f"{list(cells[0])}: {error}."
        ) from None
    return [
        {name: v.item() if isinstance(v, np.generic) else v for name, v in cell.items()}
        for cell in cells
    ]


def _key(cell: Row, parameters: list[str]) -> str:
    """Identify a cell as it reads back from a store, where 2 and 2.0 are one value."""
    try:
        return repr(json.loads(encode([cell[name] for name in parameters]), parse_float=_number))
    except (TypeError, ValueError):
        raise ValueError(
            f"the cell {cell!r} cannot be stored: give finite numbers, strings or lists of them."
        ) from None


def _number(text: str) -> float:
    value = float(text)
    return int(value) if value.is_integer() else value


def _reason(error: Exception) -> str:
    return f"{type(error).__name__}: {error}"


def _checksum(x: Any) -> int:
    if isinstance(x, list) and x and np.ndim(x[0]) == 2:
        x = np.vstack(x)
    return zlib.crc32(np.ascontiguousarray(x, dtype=np.float64).data)


def _analyze_cell(system: System, settings: Settings, cell: Row) -> Row:
    row: Row = {}
    try:
        x = system(**cell)
        row["trajectory_checksum"] = _checksum(x)
        return row | analyze(x, **asdict(settings)).summary()
    except Exception as error:
        return row | {"error": _reason(error)}


def _check_same_system(
    system: System, code: str, rows: list[Row], parameters: list[str], store: object
) -> None:
    """Accept cells from other code only if the system still gives their trajectories."""
    for row in rows:
        if row["system_fingerprint"] != code:
            cell = {name: row[name] for name in parameters}
            try:
                checksum = _checksum(system(**cell))
            except Exception:
                checksum = None
            if checksum != row["trajectory_checksum"]:
                raise StoreError(store, f"was made by another system: {cell} gave another orbit")
