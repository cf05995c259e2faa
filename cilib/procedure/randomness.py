"""The paper's three tests of whether visits are random."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from cilib.base.checks import Floats, Ints, check_integer
from cilib.procedure.visits import runs

SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Outcome:
    """What one test found.

    Attributes
    ----------
    name
        The test.
    statistic, p_value
        None if the test could not be computed.
    passed
        Whether the p-value speaks for randomness at the 5% level. Never true without one.
    reason
        The meaning of the result, or why there is none.
    """

    name: str
    statistic: float | None
    p_value: float | None
    passed: bool
    reason: str


def ljung_box(lengths: ArrayLike, lags: int = 10) -> Outcome:
    """Test visit lengths for autocorrelation up to ``lags`` visits apart. Passes if p ≥ 0.05.

    It equals statsmodels' ``acorr_ljungbox``, whose cost grows with the square of the visits.

    Parameters
    ----------
    lengths
        Shape (visits,), in any unit.
    lags
        In visits.

    Examples
    --------
    >>> ljung_box([1, 9] * 20).passed
    False
    >>> ljung_box([5] * 20).reason
    'not computed: all visits have the same length'
    """
    name, lags = "Ljung–Box", check_integer("lags", lags, 1)
    y = _as_lengths(lengths)
    if obstacle := _obstacle(y, least=lags + 1):
        return _not_computed(name, obstacle)
    y, n = y - y.mean(), len(y)
    terms = [(y[lag:] @ y[:-lag] / (y @ y)) ** 2 / (n - lag) for lag in range(1, lags + 1)]
    statistic = float(n * (n + 2) * sum(terms))
    p_value = float(special.chdtrc(lags, statistic))
    passed = p_value >= SIGNIFICANCE
    reason = "no autocorrelation detected" if passed else "the lengths are autocorrelated"
    return Outcome(name, statistic, p_value, passed, reason)


def augmented_dickey_fuller(lengths: ArrayLike) -> Outcome:
    """Test visit lengths for a unit root, a drifting level. Passes if p ≤ 0.05, which rejects it.

    It equals statsmodels' ``adfuller`` with its defaults (a constant, lags chosen by AIC), but
    gets all lags from one QR factorisation: fitting each apart would dominate a scan.

    Parameters
    ----------
    lengths
        Shape (visits,), in any unit.

    Examples
    --------
    >>> augmented_dickey_fuller(np.random.default_rng(0).geometric(0.1, 200)).passed
    True
    """
    from statsmodels.tsa.adfvalues import mackinnonp

    name = "augmented Dickey–Fuller"
    y = _as_lengths(lengths)
    if obstacle := _obstacle(y, least=4):
        return _not_computed(name, obstacle)
    most = min(int(np.ceil(12 * (len(y) / 100) ** 0.25)), len(y) // 2 - 2)
    r = _lag_regression(y, most)
    # Row k of R's last column is what regressor k explains, so its tail is the residual.
    residuals = np.cumsum(r[::-1, -1] ** 2)[::-1]
    independent = np.abs(np.diag(r)) > 1e-9 * np.linalg.norm(r, axis=0)
    if not independent[-1]:
        return _not_computed(name, "earlier lengths predict each length perfectly")
    if not independent.all():
        return _not_computed(name, "the lengths vary too rarely to fit the regression")
    lags = int(np.argmin((len(y) - 1 - most) * np.log(residuals[2:]) + 2 * np.arange(most + 1)))

    r = _lag_regression(y, lags)
    row = np.linalg.inv(r[:-1, :-1])[1]  # maps to the coefficient of the previous length
    error = abs(r[-1, -1]) / np.sqrt(len(y) - 3 - 2 * lags) * np.linalg.norm(row)
    statistic = float(row @ r[:-1, -1] / error)
    p_value = float(mackinnonp(statistic, regression="c", N=1))
    passed = p_value <= SIGNIFICANCE
    reason = "a unit root is rejected" if passed else "a unit root cannot be rejected"
    return Outcome(name, statistic, p_value, passed, reason)


def wald_wolfowitz(sequence: ArrayLike) -> Outcome:
    """Test whether two categories form too many or too few runs. Passes if p ≥ 0.05.

    This is statsmodels' ``runstest_1samp``, which corrects for continuity below 50 visits.

    Parameters
    ----------
    sequence
        Shape (visits,): the ruin of each visit.

    Examples
    --------
    >>> wald_wolfowitz([0] * 20 + [1] * 20).passed
    False
    """
    from statsmodels.sandbox.stats.runs import runstest_1samp

    name = "Wald–Wolfowitz"
    codes = _as_categories(sequence)
    n_ruins = codes.max(initial=-1) + 1
    if n_ruins != 2:
        return _not_computed(name, f"it needs two visited ruins, not {n_ruins}")
    if len(codes) < 3:
        return _not_computed(name, f"too few visits ({len(codes)}; it needs 3)")
    statistic, p_value = runstest_1samp(codes, cutoff=0.5)
    reasons = "about as many runs as by chance", "too few or too many runs for chance"
    return _runs_outcome(name, float(statistic), p_value, *reasons)


def obrien_dyck(sequence: ArrayLike) -> Outcome:
    """Test whether the lengths of each category's runs vary too much. Passes if p ≥ 0.05.

    A category with n occurrences in r runs of sample variance s² adds c · s² to the statistic
    and c · n (n − r) / (r (r + 1)) to its χ² degrees of freedom, where
    c = (r² − 1)(r + 2)(r + 3) / (2 r (n − r − 1)(n + 1)). Categories with s² = 0 or n − r = 1
    are left out. The test does not see which category follows which.

    Parameters
    ----------
    sequence
        Shape (visits,): the ruin of each visit.

    Examples
    --------
    >>> obrien_dyck([0, 1, 2] * 10).reason
    'not computed: fewer than two ruins have runs of varying length'
    """
    name = "O'Brien–Dyck"
    category, _, length = runs(_as_categories(sequence))
    terms = []
    for value in np.unique(category):
        lengths = length[category == value]
        n, r = int(lengths.sum()), len(lengths)
        if np.ptp(lengths) > 0 and n - r > 1:
            c = (r * r - 1) * (r + 2) * (r + 3) / (2 * r * (n - r - 1) * (n + 1))
            terms.append((c * lengths.var(ddof=1), c * n * (n - r) / (r * (r + 1))))
    if len(terms) < 2:
        return _not_computed(name, "fewer than two ruins have runs of varying length")
    statistic, degrees = np.sum(terms, axis=0)
    reasons = "run lengths vary no more than by chance", "run lengths vary more than by chance"
    return _runs_outcome(name, float(statistic), special.chdtrc(degrees, statistic), *reasons)


def runs_test(sequence: ArrayLike) -> Outcome:
    """Apply :func:`wald_wolfowitz` to at most two ruins, and :func:`obrien_dyck` to more.

    Parameters
    ----------
    sequence
        Shape (visits,): the ruin of each visit.

    Examples
    --------
    >>> runs_test([0, 1, 1, 0]).name
    'Wald–Wolfowitz'
    """
    codes = _as_categories(sequence)
    return obrien_dyck(codes) if codes.max(initial=0) > 1 else wald_wolfowitz(codes)


def _as_lengths(lengths: ArrayLike) -> Floats:
    y = np.asarray(lengths, dtype=np.float64)
    if y.ndim != 1 or not np.isfinite(y).all():
        raise ValueError(f"lengths (shape {y.shape}) must be one list of finite numbers.")
    return y


def _as_categories(sequence: ArrayLike) -> Ints:
    values = np.asarray(sequence)
    if values.ndim != 1 or (values != values).any():
        raise ValueError(f"sequence (shape {values.shape}) must be one list of labels, no NaN.")
    return np.unique(values, return_inverse=True)[1]


def _obstacle(y: Floats, least: int) -> str | None:
    if len(y) < least:
        return f"too few visits ({len(y)}; it needs {least})"
    return "all visits have the same length" if np.ptp(y) == 0 else None


def _not_computed(name: str, why: str) -> Outcome:
    return Outcome(name, None, None, False, f"not computed: {why}")


def _runs_outcome(
    name: str, statistic: float, p_value: float, passing: str, failing: str
) -> Outcome:
    passed = bool(p_value >= SIGNIFICANCE)
    reason = passing if passed else failing
    return Outcome(name, statistic, float(p_value), passed, reason)


def _lag_regression(y: Floats, lags: int) -> Floats:
    """Return R of the QR of [1, previous length, ``lags`` previous changes, change]."""
    change = np.diff(y)
    earlier = [change[lags - lag : -lag] for lag in range(1, lags + 1)]
    design = np.array([np.ones(len(change) - lags), y[lags:-1], *earlier, change[lags:]])
    return np.asarray(np.linalg.qr(design.T, mode="r"))
