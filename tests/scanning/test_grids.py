"""What a scan takes, and the table that it returns."""

import functools
import re
import time

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import cilib

GRID = {"a": [1.9, 2.0, 2.1], "epsilon": [0.1, 0.25], "n_steps": [2000]}


def scan(system=cilib.gcm, grid=GRID, **options):
    return cilib.scan(system, grid, **{"n_jobs": 1} | options)


def test_rows_are_summaries_and_failures_have_reasons():
    table = scan()
    assert table["error"].str.contains("diverges", na=False).tolist() == [False] * 4 + [True] * 2
    summary = cilib.analyze(cilib.gcm(2.0, 0.25, n_steps=2000)).summary()
    assert table.loc[3].dropna().drop(list(GRID)).to_dict() == {
        key: value for key, value in summary.items() if value is not None
    }


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"grid": {"eps": [0.1]}}, "cannot be called"),
        ({"grid": {"a": []}}, "no cells"),
        ({"grid": [1, 2]}, "give a dict"),
        ({"grid": {"error": [1]}}, "rename"),
        ({"mst": "fast"}, "mst='fast'"),
        ({"n_jobs": 0}, "n_jobs=0"),
        ({"n_maps": 5}, "no option of analyze"),
    ],
)
def test_mistakes_stop_the_scan_before_it_starts(options, message):
    with pytest.raises(ValueError, match=message):
        scan(**options)


def with_time(x, times):
    return pd.DataFrame(x, columns=list("xyz")).assign(time=times)


def as_raw(x):
    import mne

    return mne.io.RawArray(x.T, mne.create_info(3, 100, "eeg"), verbose=False)


FORMS = {
    "times": lambda x: with_time(x, np.arange(len(x)) / 10),
    "dates": lambda x: with_time(x, pd.date_range("2020", periods=len(x), freq="s")),
    "trials": lambda x: (x[:700], x[700:]),
    "3-D": lambda x: x.reshape(2, -1, 3),
    "one-channel trials": lambda x: [x[:700, 0], x[700:, 0]],
    "nested lists": lambda x: x.tolist(),
    "MNE": as_raw,
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_a_system_may_return_whatever_analyze_accepts(form, tmp_path):
    def system(seed):
        return form(cilib.gcm(n_steps=1200, seed=seed))

    summary = cilib.analyze(system(1), delay=1).summary()
    table = scan(system, {"seed": [1]}, store=tmp_path / "s", delay=1)
    assert table.loc[0].dropna().drop("seed").to_dict() == {
        key: value for key, value in summary.items() if value is not None
    }
    assert_frame_equal(scan(system, {"seed": [1]}, store=tmp_path / "s", delay=1), table)
    with pytest.raises(cilib.StoreError, match="another orbit"):
        scan(shifted(system), {"seed": [1]}, store=tmp_path / "s", delay=1)
    sweep = cilib.entropy_sweep(system, {"seed": [1]})
    for name in ("shannon_variance", "permutation_variance"):
        assert sweep[name][0] == pytest.approx(summary[name])


def test_the_options_of_analyze_are_stored_and_compared(tmp_path):
    def system(seed):
        x = cilib.gcm(n_steps=900, seed=seed)
        x[400] = -999
        return with_time(x, pd.date_range("2020", periods=len(x), freq="s"))

    options = {"missing": -999, "periodic": {0: 4.0, "y": 4.0}, "store": tmp_path / "s"}
    table = scan(system, {"seed": [1]}, **options)
    assert table["error"][0] is None
    assert_frame_equal(scan(system, {"seed": [1]}, **options), table)
    with pytest.raises(cilib.StoreError, match="missing="):
        scan(system, {"seed": [1]}, **options | {"missing": -1})


def shifted(system):
    return functools.wraps(system)(lambda seed: system(seed + 1))


def test_a_parameter_may_have_the_name_of_a_later_result(tmp_path):
    def system(kind, window):
        return cilib.gcm(n_steps=window)

    grid, summary = {"kind": ["mine"], "window": [900]}, cilib.analyze(system("", 900)).summary()
    table = scan(system, grid, store=tmp_path / "s")
    assert table[list(grid)].to_dict("list") == grid
    assert table["result_kind"][0] == summary["kind"]
    assert_frame_equal(scan(system, grid, store=tmp_path / "s"), table)
    assert_frame_equal(cilib.load_scan(tmp_path / "s"), table)


def test_progress_shows_the_time_left(capsys):
    def slow(seed):
        time.sleep(0.11)  # longer than the bar waits between two drawings
        return cilib.gcm(n_steps=600, seed=seed)

    scan(slow, {"seed": range(3)}, progress=True)
    assert re.search(r" [12]/3 \[\d\d:\d\d<\d\d:\d\d,", capsys.readouterr().err)
    scan(progress=False)
    assert capsys.readouterr().err == ""
