"""Kernels in real processes: compiled once, announced, and usable without a cache."""

import os
import subprocess
import sys

import pytest

MODULE = """
import sys
from cilib.base.compiling import kernel

@kernel
def double(x):
    return 2 * x

@kernel
def halve(x):
    return x / 2

print(halve(double(21)), "numba.np.arraymath" in sys.modules)
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "module.py").write_text(MODULE)

    def run(**variables):
        unset = ("TQDM_DISABLE", "NUMBA_CACHE_DIR", "XDG_CACHE_HOME")
        env = {name: value for name, value in os.environ.items() if name not in unset} | variables
        command = [sys.executable, tmp_path / "module.py"]
        return subprocess.run(command, env=env, capture_output=True, text=True, check=True)

    return run


def test_compiling_is_announced_once_and_later_runs_do_not_start_the_compiler(run):
    first, second = run(), run()
    assert (first.stdout, first.stderr.count("compiling")) == ("21.0 True\n", 1)
    assert (second.stdout, second.stderr) == ("21.0 False\n", "")


def test_the_announcement_can_be_silenced(run):
    assert run(TQDM_DISABLE="1").stderr == ""


def test_kernels_run_where_nothing_can_be_written(run, tmp_path):
    blocked = tmp_path / "__pycache__"
    blocked.touch()  # a file in the place of the folder stops root too
    done = run(HOME=str(blocked))
    assert done.stdout.startswith("21.0") and "NUMBA_CACHE_DIR" in done.stderr
