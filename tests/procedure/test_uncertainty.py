import numpy as np
import pytest
from scipy import stats

import cilib


def test_residence_interval_equals_scipys(paper):
    lengths = paper.visits.query("state == -1")["length"]
    rng = np.random.default_rng(0)
    theirs = stats.bootstrap([lengths], np.mean, method="percentile", random_state=rng)
    ours = cilib.residence_intervals(paper.labels).loc[-1, ["lower", "upper"]]
    assert ours.tolist() == pytest.approx(list(theirs.confidence_interval), rel=0.02)


def test_switch_interval_equals_binomial_quantiles(paper):
    rows = cilib.switch_intervals(paper.labels).loc[1]
    n, row = rows["count"].sum(), rows.loc[1]
    expected = [bound / n for bound in stats.binom.interval(0.95, n, row["probability"])]
    assert [row["lower"], row["upper"]] == pytest.approx(expected, abs=1.01 / n)


def test_survival_equals_counting(paper):
    lengths = paper.visits.query("state == 2")["length"]
    curve = cilib.survival(paper.labels).query("state == 2")
    assert curve["share"].tolist() == pytest.approx(
        [(lengths >= t).mean() for t in curve["length"]]
    )


def test_without_ruins_there_are_no_switches():
    assert cilib.switch_intervals([-1] * 9).empty
    assert cilib.residence_intervals([-1] * 9)["lower"].isna().all()
