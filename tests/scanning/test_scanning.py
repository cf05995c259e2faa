"""Scans and their stores, with real processes where the promise is about processes."""

import json
import os
import signal
import subprocess
import sys
import time
from functools import partial

import numba
import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import cilib

GRID = {"a": [1.9, 2.0, 2.1], "epsilon": [0.1, 0.25], "n_steps": [2000]}
LONG = {"epsilon": [0.25], "seed": list(range(120)), "n_steps": [8000]}


def scan(system=cilib.gcm, grid=GRID, **options):
    return cilib.scan(system, grid, **{"n_jobs": 1} | options)


def wait_for_lines(path, n):
    deadline = time.monotonic() + 240
    while not (path.exists() and path.read_bytes().count(b"\n") >= n):
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture(scope="module")
def long_table():
    return scan(grid=LONG)


def test_rows_are_summaries_and_failures_have_reasons():
    table = scan()
    assert table["error"].str.contains("diverges", na=False).tolist() == [False] * 4 + [True] * 2
    summary = cilib.analyze(cilib.gcm(2.0, 0.25, n_steps=2000)).summary()
    assert table.loc[3].dropna().drop(list(GRID)).to_dict() == {
        key: value for key, value in summary.items() if value is not None
    }


def test_workers_do_not_change_a_users_system():
    step = numba.njit(lambda x, a: 0.75 * (1 - a * x * x) + 0.25 * np.mean(1 - a * x * x))

    def system(a):
        if a < 0:
            raise RuntimeError("my own failure")
        return cilib.iterate(step, [0.1, 0.5, 0.7], a, n_steps=3000)

    table = scan(system, {"a": [-1, 1.9, 2]})
    assert table["error"].tolist() == ["RuntimeError: my own failure", None, None]
    assert_frame_equal(scan(system, {"a": [-1, 1.9, 2]}, n_jobs=2), table, check_exact=True)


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


def test_a_store_torn_anywhere_resumes(tmp_path):
    path = tmp_path / "s.jsonl"
    table = scan(store=path)
    whole = path.read_bytes()
    for size in (
        0,
        9,
        100,
        *range(whole.index(b"\n"), len(whole), 211),
        len(whole) - 1,
        len(whole),
    ):
        path.write_bytes(whole[:size])
        assert_frame_equal(scan(store=path), table, check_exact=True)
        assert path.read_bytes() == whole
    assert_frame_equal(cilib.load_scan(path), table, check_exact=True)


def test_a_larger_grid_adds_only_its_new_cells(tmp_path):
    path = tmp_path / "s.jsonl"
    scan(store=path)
    table = scan(grid={"n_steps": 2000, "epsilon": np.array([0.25]), "a": [2, 1.8]}, store=path)
    assert (len(table), len(cilib.load_scan(path))) == (2, 7)


def make_system(n_maps, comment=""):
    return lambda a, epsilon, n_steps: (comment, cilib.gcm(a, epsilon, n_maps, n_steps))[1]


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        ({}, {"mst": "approximate"}, "mst='exact'"),
        ({}, {"min_cluster_size": 50}, "min_cluster_size=None"),
        ({}, {"grid": {"a": [2.0]}}, "parameters="),
        ({}, {"system": make_system(3)}, "system='gcm'"),
        ({}, {"system": partial(cilib.gcm, n_maps=4)}, "another system"),
        ({"system": make_system(3)}, {"system": make_system(4)}, "another system"),
    ],
)
def test_another_scan_is_refused_and_changes_nothing(tmp_path, first, second, message):
    path = tmp_path / "s.jsonl"
    scan(store=path, **first)
    path.write_bytes(before := path.read_bytes() + b"[1.9,")
    with pytest.raises(cilib.StoreError, match=message):
        scan(store=path, **second)
    assert path.read_bytes() == before


def test_a_changed_global_or_helper_is_another_system(tmp_path):
    space = {"cilib": cilib, "__name__": "__main__"}
    exec("N = 3\nn = lambda: N\nf = lambda a: cilib.gcm(a, n_maps=n(), n_steps=500)", space)
    scan(space["f"], {"a": [2]}, store=tmp_path / "s")
    space["N"] = 4
    with pytest.raises(cilib.StoreError, match="another system"):
        scan(space["f"], {"a": [2]}, store=tmp_path / "s")


def test_an_edit_that_changes_no_orbit_resumes(tmp_path):
    table = scan(make_system(3), store=tmp_path / "s")
    assert_frame_equal(scan(make_system(3, "edited"), store=tmp_path / "s"), table)


def test_other_files_are_left_alone(tmp_path):
    path = tmp_path / "s.jsonl"
    scan(store=path)
    header, *rows = path.read_text().splitlines(keepends=True)
    newer = json.dumps(json.loads(header) | {"format_version": 2}) + "\n"
    for text, message in [
        ("my thesis", "not a cilib scan store"),
        ("a,b\n1,2\n", "not a cilib scan store"),
        (newer, "format version 2"),
        (header + "oops\n" + rows[0], "line 2"),
    ]:
        path.write_text(text)
        with pytest.raises(cilib.StoreError, match=message):
            scan(store=path)
        assert path.read_text() == text


def test_format_version_1_opens(root):
    table = cilib.load_scan(root / "tests" / "reference" / "store_v1.jsonl")
    assert table["n_ruins"].tolist()[:2] == [0, 3] and "diverges" in table["error"][2]


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_an_interrupted_scan_locks_then_resumes(tmp_path, long_table, name):
    path = tmp_path / "s.jsonl"
    code = (
        "import signal, cilib; signal.signal(signal.SIGINT, signal.default_int_handler);"
        f"cilib.scan(cilib.gcm, {LONG} | dict(seed=range(5000)), n_jobs=2, store={str(path)!r})"
    )
    with subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.PIPE) as process:
        try:
            wait_for_lines(path, 4)
            with pytest.raises(cilib.StoreError, match="in use"):
                scan(grid=LONG, store=path)
        finally:
            process.send_signal(getattr(signal, name))
        process.communicate(timeout=60)  # returns only once the workers have ended too
    assert 3 <= len(cilib.load_scan(path)) < 5000
    assert_frame_equal(scan(grid=LONG, store=path), long_table, check_exact=True)


def test_dask_survives_a_killed_worker(tmp_path, long_table):
    from concurrent.futures import ThreadPoolExecutor

    from distributed import Client

    path, contact = tmp_path / "s.jsonl", str(tmp_path / "scheduler.json")
    common = ["--scheduler-file", contact, "--host", "127.0.0.1", "--no-dashboard"]
    common += ["--dashboard-address", "127.0.0.1:0"]
    worker = ["worker", "--nthreads", "1", "--no-nanny", *common]
    processes = [
        subprocess.Popen([sys.executable, "-m", "dask", *words], cwd=tmp_path)
        for words in (["scheduler", "--port", "0", *common], worker, worker)
    ]
    try:
        with Client(scheduler_file=contact, timeout=120) as client, ThreadPoolExecutor() as pool:
            client.wait_for_workers(2, timeout=120)
            running = pool.submit(scan, grid=LONG, store=path, scheduler=client.scheduler.address)
            wait_for_lines(path, 4)
            processes[1].kill()
            assert not running.done()
            assert_frame_equal(running.result(timeout=240), long_table, check_exact=True)
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_progress_shows_the_time_left(capsys):
    scan(progress=True)
    assert "0/6 [00:00<" in capsys.readouterr().err
    scan(progress=False)
    assert capsys.readouterr().err == ""
