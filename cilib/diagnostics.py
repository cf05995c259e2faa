"""Views of coupled maps that use no clustering: synchrony and Lyapunov exponents."""

import numpy as np
import pandas as pd
from numba import njit
from numpy.typing import ArrayLike

from cilib.checks import Floats, as_trajectory, check_integer, check_number


def pair_distances(x: ArrayLike) -> pd.DataFrame:
    """Measure how far apart each two maps are. Maps that stay close move together.

    Parameters
    ----------
    x
        Shape (rows, maps), with at most 50 maps.

    Returns
    -------
    pandas.DataFrame
        A column for each pair, named like ``"1–2"``, in the units of ``x``.

    Examples
    --------
    >>> pair_distances([[0, 1, 5]] * 3).idxmin(axis=1).tolist()
    ['1–2', '1–2', '1–2']
    """
    x = as_trajectory(x)
    first, second = np.triu_indices(check_integer("the number of columns", x.shape[1], 2, 50), 1)
    names = [f"{i + 1}–{j + 1}" for i, j in zip(first, second, strict=True)]
    return pd.DataFrame(np.abs(x[:, first] - x[:, second]), columns=names)


def gcm_lyapunov(x: ArrayLike, a: float, epsilon: float, radius: int = 0) -> Floats:
    """Compute the finite-time Lyapunov exponents along a trajectory of :func:`~cilib.gcm`.

    An orthonormal frame is carried along by the Jacobian and straightened at each step. The
    logarithms of its stretches are averaged over windows of 2 · radius + 1 rows.

    Parameters
    ----------
    x
        Shape (rows, maps).
    a, epsilon
        The parameters that made ``x``.
    radius
        In rows. With 0, the mean of each column is that exponent of the whole record.

    Returns
    -------
    numpy.ndarray
        The shape of ``x``, in nats per step, the largest in the long run first. NaN within
        ``radius`` of either end.

    Examples
    --------
    One map at a = 2 has the exponent ln 2:

    >>> import cilib
    >>> print(gcm_lyapunov(cilib.gcm(2, 0, n_maps=1), 2, 0).mean().round(3))
    0.693
    """
    x = as_trajectory(x)
    radius = check_integer("radius", radius, 0, (len(x) - 1) // 2)
    stretches = _log_stretches(x, check_number("a", a), check_number("epsilon", epsilon, 0, 1))
    return pd.DataFrame(stretches).rolling(2 * radius + 1, center=True).mean().to_numpy(copy=True)


@njit(cache=True)
def _log_stretches(x: Floats, a: float, epsilon: float) -> Floats:
    n = x.shape[1]
    coupling = (1 - epsilon) * np.eye(n) + epsilon / n
    frame, out = np.eye(n), np.empty(x.shape)
    for row in range(len(x)):
        q, r = np.linalg.qr((coupling * (-2 * a * x[row])) @ frame)
        frame = np.ascontiguousarray(q)
        out[row] = np.log(np.maximum(np.abs(np.diag(r)), 1e-300))
    return out
