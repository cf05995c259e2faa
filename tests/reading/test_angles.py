import json
import math

import numpy as np
import pandas as pd
import pytest

from cilib.reading.angles import find_periods, plain_periodic

NAMES = ("phi", "psi")
X = np.array([[-3.142, 350.0], [np.nan, np.nan], [3.142, 10.0]])
BOTH = {"phi": math.tau, "psi": 360}


def periods(periodic, stated=None, x=X, names=NAMES):
    return find_periods(plain_periodic(periodic), x, names, stated or {})


@pytest.mark.parametrize(
    ("periodic", "expected"),
    [
        (None, {}),
        (False, {}),
        ([], {}),
        ("false", {}),
        (True, BOTH),
        (np.True_, BOTH),
        ("True", BOTH),
        (360, {"phi": 360, "psi": 360}),
        (np.float32(1), {"phi": 1, "psi": 1}),
        ("degrees", {"phi": 360, "psi": 360}),
        ("2π", {"phi": math.tau, "psi": math.tau}),
        ("phi", {"phi": math.tau}),
        ("phi, psi", BOTH),
        ("phi=2*pi,psi=360", BOTH),
        ([1], {"psi": 360}),
        (["psi", 0], BOTH),
        (range(2), BOTH),
        ({"phi", "psi"}, BOTH),
        (pd.Index(NAMES), BOTH),
        (np.array([False, True]), {"psi": 360}),
        ([360, 360], {"phi": 360, "psi": 360}),
        ([None, 180], {"psi": 180}),
        ({"phi": "radians", 1: 360}, BOTH),
        (pd.Series(BOTH), BOTH),
    ],
)
def test_forms(periodic, expected):
    assert periods(periodic) == expected
    assert periods(json.loads(json.dumps(plain_periodic(periodic)))) == expected


def test_what_a_file_states_holds_unless_overridden():
    stated = {"phi": 7.0}
    assert periods(None, stated) == periods("phi", stated) == stated
    assert periods("psi", stated) == {"phi": 7, "psi": 360}
    assert periods({"phi": 8}, stated) == {"phi": 8}
    assert periods(False, stated) == periods({"phi": False}, stated) == {}


def test_a_name_comes_before_a_word_or_a_position():
    assert periods("degrees", names=("x", "degrees")) == {"degrees": 360}
    assert periods(["0"], names=("1", "0")) == {"0": 360}


def test_a_unit_range_is_a_turn_only_if_it_is_filled():
    x = np.array([[0.001, 0.2], [0.999, 0.8]])
    assert periods(True, x=x) == {"phi": 1, "psi": math.tau}


@pytest.mark.parametrize(
    ("periodic", "message"),
    [
        (0, "period 0.*by position, give a list"),
        (-360, "above 0"),
        (math.nan, "holds nan"),
        ("theta", "column 'theta'.*choose from"),
        ("phi=x", "period 'x'"),
        ([2], "neither columns"),
        ([0, 360], "neither columns"),
        ({"phi": [0, 1]}, "holds"),
        ({5: 360}, "column 5"),
    ],
)
def test_bad_forms_are_named(periodic, message):
    with pytest.raises(ValueError, match=message):
        periods(periodic)


def test_no_period_is_guessed_for_more_than_a_turn():
    with pytest.raises(ValueError, match="'psi' an angle.*give its period"):
        periods(True, x=X * 2)
