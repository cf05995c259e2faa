"""Means and products of delay vectors over blocks of rows, and the Gaussians that they define.

A vector z starts with a 1, so the mean of z zᵀ holds both its mean and its second moments.
A Gaussian's log-likelihood is linear in those, which makes it one matrix product.
"""

from dataclasses import dataclass
from functools import cache
from weakref import WeakKeyDictionary

import numpy as np

from cilib.base.checks import Floats, Ints
from cilib.base.compiling import kernel
from cilib.procedure.visits import runs
from cilib.states.coordinates import MOST_ROWS, Coordinates, excerpts, pieces, spread_out

# No state is thinner than this in any direction: finer differences make no states.
_THINNEST = 0.002  # of the record's variance
_THINNEST_SHARE = 0.5  # of the state's own variance in a typical direction
_ZOOM = 32  # the greatest ratio between the strides of two views


@dataclass(frozen=True, eq=False)
class View:
    """The delay vectors of some rows of a record, ``stride`` rows apart."""

    rows: Ints
    z: Floats
    piece: Ints  # numbers the unbroken stretches
    stride: int
    delay: float  # in vectors, at least 1
    n_lags: int
    grain: float

    def blocks(self, size: int) -> tuple[Floats, Ints]:
        """Return the moments of each whole block of ``size`` vectors, and its first vector."""
        _, start, length = runs(self.piece)
        count = length // size
        first = np.repeat(start - size * (np.cumsum(count) - count), count)
        first += size * np.arange(len(first))
        moments = np.zeros((len(first), len(triangle(self.z.shape[1])[0])))
        _add_products(self.z, first, size, moments)
        return moments, first


@kernel
def _add_products(z: Floats, first: Ints, size: int, moments: Floats) -> None:
    width = np.uint64(z.shape[1])
    for block in range(len(first)):
        for row in range(np.uint64(first[block]), np.uint64(first[block] + size)):
            place = np.uint64(0)
            for i in range(width):
                share = z[row, i] / size
                for j in range(i, width):
                    moments[block, place + j - i] += share * z[row, j]
                place += width - i


_views: WeakKeyDictionary[Coordinates, list[View]] = WeakKeyDictionary()


def views(coordinates: Coordinates) -> list[View]:
    """Look at the whole record and, if that means thinning it, at stretches of it in close-up."""
    if coordinates not in _views:
        _views[coordinates] = _look(coordinates)
    return _views[coordinates]


def _look(coordinates: Coordinates) -> list[View]:
    present, found = coordinates.present, []
    stride = -(-len(present) // MOST_ROWS)
    while True:
        thinned = spread_out(present, -(-len(present) // stride))
        rows, piece = thinned, coordinates.segment.take(thinned)
        if len(thinned) > MOST_ROWS:
            kept = excerpts(np.arange(len(thinned)))
            rows, piece = rows[kept], piece[kept] + pieces(kept)
        delay, n_lags = max(coordinates.delay / stride, 1), len(coordinates.lags)
        z = coordinates.vectors(rows)
        found.append(View(rows, z, piece, stride, delay, n_lags, coordinates.grain))
        if stride == 1 or stride <= coordinates.delay:
            return found
        stride = -(-stride // _ZOOM)


@cache
def triangle(size: int) -> tuple[Ints, Ints]:
    """Return the rows and columns of a symmetric matrix that are kept."""
    row, column = np.triu_indices(size)
    return row, column


def row_moments(z: Floats) -> Floats:
    """Return the moments of single vectors."""
    row, column = triangle(z.shape[1])
    columns = np.ascontiguousarray(z.T)
    return (columns[row] * columns[column]).T


def mean_and_covariance(moments: Floats) -> tuple[Floats, Floats]:
    """Unpack rows of moments into shapes (rows, D) and (rows, D, D)."""
    size = int(np.sqrt(2 * moments.shape[1]))
    row, column = triangle(size)
    place = np.empty((size, size), np.int64)
    place[row, column] = place[column, row] = np.arange(len(row))
    mean = moments[:, 1:size]
    return mean, moments[:, place[1:, 1:]] - mean[:, :, None] * mean[:, None, :]


def thickened(covariance: Floats, grain: float) -> Floats:
    """Keep covariances from being thinner than a state may be, or than the variance ``grain``."""
    variances, axes = np.linalg.eigh(covariance)
    variances = np.maximum(variances, _THINNEST + grain)
    typical = np.exp(np.log(variances).mean(axis=1, keepdims=True))
    variances = np.maximum(variances, _THINNEST_SHARE * typical)
    return (axes * variances[:, None, :]) @ axes.transpose(0, 2, 1)


def likelihood_weights(mean: Floats, covariance: Floats) -> Floats:
    """Return the weights on moments that give each Gaussian's log-likelihood for a row."""
    precision = np.linalg.inv(covariance)
    pull = np.einsum("kij,kj->ki", precision, mean)
    size = mean.shape[1] + 1
    form = np.zeros((len(mean), size, size))
    form[:, 0, 0] = -((pull * mean).sum(axis=1) + np.linalg.slogdet(covariance)[1]) / 2
    form[:, 0, 1:] = pull / 2
    form[:, 1:, 1:] = -precision / 2
    row, column = triangle(size)
    return form[:, row, column] * np.where(row == column, 1, 2)
