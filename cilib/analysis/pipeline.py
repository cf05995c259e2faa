"""The whole method on one trajectory."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cilib.analysis.result import Analysis
from cilib.analysis.settings import Settings
from cilib.base.checks import GAP, Floats, Gaps
from cilib.clustering.density import Mst, cluster_sizes
from cilib.clustering.embedding import (
    choose_delay,
    delay_embed,
    principal_components,
    standardized,
)
from cilib.clustering.sampling import cluster_affordably
from cilib.procedure.entropy import local_permutation_entropy, local_shannon_entropy
from cilib.procedure.ruins import correct_isolated, merge_clusters
from cilib.reading.objects import as_recording


def analyze(
    x: ArrayLike,
    min_cluster_size: int | None = None,
    mst: Mst = "exact",
    *,
    min_samples: int | None = None,
    gaps: Gaps | None = None,
    standardize: bool = False,
    dimension: int | None = None,
    delay: int | None = None,
    n_components: int | None = None,
    radius: int | None = None,
    bins: int = 100,
    order: int = 3,
    entropy_columns: Sequence[str | int] | None = None,
    window: int | None = None,
    periodic: Any = None,
    sampling_interval: float | None = None,
    axes: str | None = None,
    subsample: bool = True,
) -> Analysis:
    """Find a trajectory's attractor ruins, run the paper's procedure, and give our verdict.

    Before clustering, the columns are standardised, embedded and projected, in that order and
    as far as asked. The entropies are those of the columns as given.

    Parameters
    ----------
    x
        An array or DataFrame of shape (rows,) or (rows, columns), evenly sampled in time; or a
        list of two-dimensional ones, which are trials joined by :func:`~cilib.join_trials`.
    min_cluster_size, mst, min_samples
        As in :func:`~cilib.cluster`.
    gaps
        ``"split"`` splits the record at rows with NaN; ``"error"`` refuses them. None means
        ``"error"``, unless :func:`~cilib.read_trajectory` was asked to split.
    standardize
        Whether to scale each column to unit variance, for channels in different units.
    dimension
        Of the delay embedding. None means 3 for one channel, and no embedding (1) for more.
    delay
        In rows, for the embedding and the ordinal patterns. None means
        :func:`~cilib.choose_delay` on the first column if there is an embedding, else 1.
    n_components
        Cluster this many principal components. None keeps all coordinates.
    radius, bins, order
        Of the local entropies. None means a radius of 100 rows, or what fits delay and record.
    entropy_columns
        The names or positions of the columns whose entropy is computed. None means all.

    Examples
    --------
    >>> import cilib
    >>> result = analyze(cilib.gcm())
    >>> result.n_ruins, result.paper_procedure, result.verdict
    (3, True, 'itinerant')
    """
    settings = Settings(
        min_cluster_size=min_cluster_size,
        mst=mst,
        min_samples=min_samples,
        gaps=gaps,
        standardize=standardize,
        dimension=dimension,
        delay=delay,
        n_components=n_components,
        radius=radius,
        bins=bins,
        order=order,
        entropy_columns=entropy_columns,
        window=window,
        periodic=periodic,
        sampling_interval=sampling_interval,
        axes=axes,
        subsample=subsample,
    )
    record = as_recording(x, gaps=gaps, axes=axes)
    series, names, gaps = record.values, record.names, record.gaps
    cluster_sizes(_usable(series), min_cluster_size, min_samples)

    points, settings, notes = _coordinates(series, replace(settings, gaps=gaps))
    size, samples = cluster_sizes(_usable(points), min_cluster_size, min_samples)
    delay = settings.delay or 1
    radius = settings.radius or min(max(100, (order - 1) * delay), len(series) // 4 or 1)
    settings = replace(settings, min_cluster_size=size, min_samples=samples, radius=radius)

    chosen = _positions(settings.entropy_columns, names)
    subset = series if settings.entropy_columns is None else series[:, chosen]
    chosen_names = [names[i] for i in chosen]
    shannon = local_shannon_entropy(subset, radius, bins, gaps=gaps)
    permutation = local_permutation_entropy(subset, radius, order, delay, gaps=gaps)
    clusters, how = cluster_affordably(points, size, samples, mst, settings.subsample)
    notes += how
    ruins = merge_clusters(clusters)
    if n_gaps := np.count_nonzero(clusters == GAP):
        notes.append(f"Rows without a label, as they are gaps or lack a delay vector: {n_gaps:,}.")
    return Analysis(
        x=series,
        names=names,
        points=points,
        clusters=clusters,
        ruins=ruins,
        labels=correct_isolated(ruins),
        shannon_entropy=pd.DataFrame(shannon, columns=chosen_names, copy=False),
        permutation_entropy=pd.DataFrame(permutation, columns=chosen_names, copy=False),
        settings=settings,
        notes=(*record.notes, *notes),
        reader_warnings=record.warnings,
        index=record.index,
        sampling_interval=settings.sampling_interval or record.sampling_interval,
        time_unit=record.time_unit,
    )


def verdict_by_size(
    result: Analysis, min_cluster_sizes: Iterable[int] | None = None
) -> pd.DataFrame:
    """Repeat an analysis with other minimum cluster sizes, to see whether its verdict holds.

    Parameters
    ----------
    result
        From :func:`analyze`.
    min_cluster_sizes
        In rows. None means ⅓, ½, ⅔, 1, 1½ and 2 times the size that was used.

    Returns
    -------
    pandas.DataFrame
        A row for each size: the counts, the paper's procedure and our verdict.

    Examples
    --------
    >>> import cilib
    >>> verdict_by_size(analyze(cilib.gcm()), [200, 300])["verdict"].tolist()
    ['itinerant', 'itinerant']
    """
    used, samples = result.settings.min_cluster_size, result.settings.min_samples
    assert used and samples
    usable = _usable(result.points)
    if min_cluster_sizes is None:
        sizes = {round(used * factor) for factor in (1 / 3, 1 / 2, 2 / 3, 1, 3 / 2, 2)}
        min_cluster_sizes = sorted(size for size in sizes if 2 <= size <= usable // 2)
    rows = {}
    for size in min_cluster_sizes:
        scaled = int(np.clip(round(size * samples / used), 1, usable - 1))
        options = asdict(replace(result.settings, min_cluster_size=size, min_samples=scaled))
        rows[size] = analyze(pd.DataFrame(result.x, columns=result.names), **options).summary()
    columns = [
        "n_clusters",
        "n_ruins",
        "noise_fraction",
        "paper_procedure",
        "verdict",
        "decided_by",
    ]
    table = pd.DataFrame.from_dict(rows, orient="index", columns=columns)
    return table.rename_axis("min_cluster_size")


def _coordinates(x: Floats, settings: Settings) -> tuple[Floats, Settings, list[str]]:
    """Return the points to cluster, a row for each row of ``x``, and say how they were made."""
    points, notes = x, []
    if settings.standardize:
        points = standardized(points)
        notes.append("Each column was scaled to unit variance.")
    dimension = settings.dimension or (3 if x.shape[1] == 1 else 1)
    delay = settings.delay or (choose_delay(x[:, 0], gaps="split") if dimension > 1 else 1)
    if dimension > 1:
        vectors = delay_embed(points, dimension, delay, gaps="split")
        points = np.vstack([vectors, np.full((len(x) - len(vectors), vectors.shape[1]), np.nan)])
        how = "as given" if settings.delay else "from the first minimum of mutual information"
        notes.append(f"A delay embedding was used: dimension {dimension}, delay {delay} ({how}).")
    if settings.n_components:
        points, kept = principal_components(points, settings.n_components)
        notes.append(
            f"The first {settings.n_components} principal components were clustered; "
            f"they hold {kept:.1%} of the variance."
        )
    return points, replace(settings, dimension=dimension, delay=delay), notes


def _usable(x: Floats) -> int:
    return int(np.count_nonzero(~np.isnan(x[:, 0])))


def _positions(columns: Sequence[str | int] | None, names: tuple[str, ...]) -> list[int]:
    if columns is None:
        return list(range(len(names)))
    if not columns or any(c not in names and c not in range(len(names)) for c in columns):
        raise ValueError(
            f"entropy_columns={list(columns)!r} is not allowed: choose from {list(names)!r}, "
            "or give positions counted from 0."
        )
    return [names.index(c) if isinstance(c, str) else c for c in columns]
