"""The package in a clean environment outside the checkout. CILIB_PYTHON picks the interpreter."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest

import cilib
from cilib_book.sources import PARTS


@pytest.mark.install
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed(root, tmp_path, source):
    def run(*command):
        return subprocess.run(command, cwd=tmp_path, check=True, stdout=subprocess.PIPE).stdout

    requirement = f"git+{root.as_uri()}"
    if source == "wheel":
        run(sys.executable, "-m", "build", "--outdir", "dist", root)
        (requirement,) = (tmp_path / "dist").glob("*.whl")
    run(os.environ.get("CILIB_PYTHON", sys.executable), "-m", "venv", "env")
    tools, pins = tmp_path / "env" / "bin", ["--constraint", root / "requirements.txt"]
    run(tools / "pip", "install", "--quiet", "--no-compile", *pins, requirement)

    assert str(tmp_path) in run(tools / "python", "-c", "import cilib; print(cilib)").decode()
    np.save(tmp_path / "x.npy", cilib.gcm())
    assert json.loads(run(tools / "cilib", "analyze", "x.npy", "--json"))["verdict"] == "itinerant"
    assert list((tmp_path / "env").glob("lib/*/site-packages/cilib/py.typed"))
    run(tools / "cilib", "book", "book", "--no-build")
    tracked = run("git", "-C", root, "ls-files", *PARTS, ":!book/cilib_book").decode().split()
    assert [name for name in tracked if not (tmp_path / "book" / name).is_file()] == []
    assert list((tmp_path / "book").rglob("cilib_book")) == []
