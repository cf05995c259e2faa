import importlib
import sys
import textwrap
import time

import pytest


@pytest.fixture
def write_module(tmp_path, monkeypatch):
    """Write a user's module, and import or reload it."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    names = set()

    def write(name, source):
        text = "import functools, os\nimport numpy as np\nimport cilib\n" + textwrap.dedent(source)
        (tmp_path / f"{name}.py").write_text(text)
        names.add(name)
        importlib.invalidate_caches()
        if name in sys.modules:
            return importlib.reload(sys.modules[name])
        return importlib.import_module(name)

    yield write
    for name in names:
        sys.modules.pop(name, None)


@pytest.fixture(scope="session")
def wait_for_lines():
    def wait(path, n):
        deadline = time.monotonic() + 240
        while not (path.exists() and path.read_bytes().count(b"\n") >= n):
            assert time.monotonic() < deadline
            time.sleep(0.01)

    return wait


# Ordinary places to keep a number. Each defines `eps()`, and VALUE is what a user edits.
PLACES = {
    "global": "EPS = VALUE\ndef eps(): return EPS",
    "looked up": "EPS = VALUE\ndef eps(): return globals().get('EPS', 0)",
    "cache": "@functools.cache\ndef eps(): return VALUE",
    "vectorize": "f = np.vectorize(lambda x: x * VALUE)\ndef eps(): return float(f(1))",
    "property": "class M:\n @property\n def e(self): return VALUE\ndef eps(): return M().e",
    "cached property": "class M:\n @functools.cached_property\n def e(self): return VALUE\n"
    "def eps(): return M().e",
    "static method": "class M:\n @staticmethod\n def e(): return VALUE\ndef eps(): return M.e()",
    "class method": "class M:\n @classmethod\n def e(cls): return VALUE\ndef eps(): return M.e()",
    "attribute": "def eps(): return eps.value\neps.value = VALUE",
    "inner import": "def eps():\n import constants\n return constants.EPS",
    "data file": "def eps(): return float(np.loadtxt(__file__.replace('model.py', 'eps.txt')))",
    "not picklable": "rows = (i for i in [1])\ndef eps(): return VALUE if rows else 0",
}


@pytest.fixture(params=PLACES)
def edit_model(request, write_module, tmp_path):
    """Give a model another coupling, wherever it keeps that."""

    def edit(value):
        (tmp_path / "eps.txt").write_text(str(value))
        write_module("constants", f"EPS = {value}")
        source = PLACES[request.param].replace("VALUE", str(value))
        source += "\ndef system(seed): return cilib.gcm(2, eps(), n_steps=600, seed=seed)"
        return write_module("model", source).system

    return edit
