import numpy as np
import pytest

import cilib
from cilib.states.motion import Stays
from cilib.systems.controls import ITINERANT, NOT_ITINERANT
from cilib.verdict.predictability import order_entropies, timing_spreads
from cilib_book.stored import CALIBRATION


def planted(order, dwell, seed=0):
    """Blobs unlike those of the calibration: other places, widths and bursts."""
    rng = np.random.default_rng(seed)
    centres = np.vstack([4 * np.eye(3), -4 * np.eye(3)])
    parts = []
    for blob, length in zip(order, dwell, strict=False):
        parts += [rng.normal(centres[blob], 0.3, (length, 3)), rng.normal(0, 3, (40, 3))]
    return np.vstack(parts)


RNG = np.random.default_rng(1)
TIMES = RNG.integers(80, 300, 90)


def test_the_stored_calibration_meets_its_targets():
    table = CALIBRATION.load()
    accepted = table["verdict"].eq("itinerant").groupby(table["family"])
    assert table["error"].isna().all() and accepted.size().min() >= 50
    assert accepted.mean()[list(ITINERANT)].min() >= 0.9
    assert accepted.mean()[list(NOT_ITINERANT)].max() <= 0.05


@pytest.mark.parametrize(
    ("order", "dwell", "decided_by"),
    [
        (np.cumsum(RNG.integers(1, 6, 90)) % 6, TIMES, None),
        (np.cumsum(RNG.integers(1, 3, 90)) % 3, [200] * 90, None),
        ([0, 1] * 45, TIMES, None),
        ([0, 1, 2] * 30, TIMES, "entropy of the order"),
        ([0, 1, 2] * 90, RNG.geometric(1 / 30, 270), "entropy of the order"),
        ([0, 1, 0, 2] * 22, TIMES, "entropy of the order"),
        ([0, 1, 0, 1, 2, 0, 2, 1, 2] * 10, TIMES, "entropy of the order"),
        ([0, 1] * 45, [100, 300] * 45, "spread of the times"),
        ([0, 1] * 45, [100, 100, 300, 300] * 22, "spread of the times"),
    ],
)
def test_orders_and_clocks(order, dwell, decided_by):
    summary = cilib.analyze(planted(order, dwell)).summary()
    assert summary["verdict"] == ("not itinerant" if decided_by else "itinerant")
    assert summary["decided_by"] == decided_by


def test_returns_are_not_switches():
    result = cilib.analyze(planted([0] * 30 + [1] * 30 + [0] * 30, TIMES))
    assert result.criteria.loc["switches between stays", "value"] == 2
    assert result.verdict == "inconclusive"
    assert result.judgement.rows_needed > 6 * len(result.x)
    assert f"{result.judgement.rows_needed:,} rows" in result.judgement.reason


def test_metastable_switching_is_called_so():
    assert "without a transition state" in str(
        cilib.analyze(cilib.control("3 blobs without bursts"))
    )
    x = planted([0, 3] * 45, TIMES)[:, :1] * np.ones(3)
    assert "single line" in cilib.analyze(x).criteria.loc["share on one line", "meaning"]


def test_noise_lengthens_the_path_of_a_passage_but_not_its_drift():
    rng = np.random.default_rng(0)
    sweeps = [np.linspace(-1, 1, 400)[:, None] * [1, 0, 0] + [0, 9 * k, 0] for k in (0, 1)]
    x = np.vstack(sweeps * 25) + rng.normal(0, 0.3, (20_000, 3))
    status = cilib.analyze(x, 2000).criteria["status"]
    assert (status["path in a visit"], status["drift in a visit"]) == ("met", "failed")


@pytest.mark.parametrize(
    "family", [*ITINERANT, "3 blobs in a cycle", "coherent maps, a=1.7, ε=0.38"]
)
def test_shift_scale_and_order_change_nothing(family):
    x = cilib.control(family)
    before = cilib.analyze(x)
    for moved in (x + 1000, x * 1e-7, x[:, ::-1] * 31.7 - 4):
        after = cilib.analyze(moved)
        assert after.verdict == before.verdict
        assert after.criteria["status"].equals(before.criteria["status"])


def stays(ruin, lengths):
    stop = np.cumsum(lengths)
    return Stays(np.array(ruin), stop - lengths, stop, np.zeros(len(ruin), int))


@pytest.mark.parametrize("n_ruins", [3, 5])
def test_entropy_of_a_fair_choice(n_ruins):
    ruin = np.cumsum(np.random.default_rng(0).integers(1, n_ruins, 5000)) % n_ruins
    best = min(order_entropies(stays(ruin, np.ones(5000, int))))
    assert best.value == pytest.approx(np.log2(n_ruins - 1), abs=0.02)
    assert best.lower < np.log2(n_ruins - 1) < best.upper


def test_spread_of_lognormal_times_and_its_bounds():
    rng = np.random.default_rng(0)
    lengths = np.exp(rng.normal(10, 0.4, (400, 40))).astype(int)
    found = np.array([next(timing_spreads(stays([0, 1] * 20, own))) for own in lengths])
    assert found[:, 0].mean() == pytest.approx(0.4, rel=0.06)
    assert np.mean(found[:, 1] < 0.4) >= 0.93 and np.mean(found[:, 2] > 0.4) >= 0.93
