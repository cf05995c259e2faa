"""The manual's examples run, the API page is complete, and a build fails when it should."""

import re
import shlex
from pathlib import Path

import numpy as np
import pytest

import cilib
from cilib.cli import main
from cilib_book import stored
from cilib_book.building import build_book, write_book
from cilib_book.sources import ROOT, data_path

REPOSITORY = Path(__file__).parents[2]
PAGES = [REPOSITORY / "README.md", *sorted((REPOSITORY / "book").glob("*.md"))]
TEXT = "\n".join(page.read_text("utf-8") for page in PAGES)


@pytest.mark.parametrize("code", re.findall(r"```python\n(.*?)```", TEXT, re.DOTALL))
def test_python_examples(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {}
    exec(code, namespace)
    assert namespace["cilib"] is cilib


@pytest.mark.parametrize("line", re.findall(r"^(?:\S+/)?cilib (analyze .*)", TEXT, re.MULTILINE))
def test_command_line_examples(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.savetxt("my.csv", cilib.gcm(n_steps=2000), delimiter=",", header="x,y,z", comments="")
    assert main(shlex.split(line, comments=True)) == 0


def test_papermill_examples_name_real_parameters():
    commands = re.findall(r"notebooks/(\w+)\.(?:ipynb|py) (.* -p .*)", TEXT)
    assert commands
    for name, rest in commands:
        source = (REPOSITORY / "notebooks" / f"{name}.py").read_text("utf-8")
        assert all(f"\n{parameter}: " in source for parameter in re.findall(r"-p (\w+)", rest))


def test_every_public_name_is_in_the_reference():
    assert [name for name in cilib.__all__ if not re.search(rf"cilib\.{name}\b", TEXT)] == []


def test_a_stale_store_is_noticed(tmp_path, monkeypatch):
    text = data_path("grid.jsonl").read_text("utf-8")
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "grid.jsonl").write_text(text.replace('"ruins"', '"other"'), "utf-8")
    monkeypatch.setenv(ROOT, str(tmp_path))
    with pytest.raises(RuntimeError, match="decided_by"):
        stored.GRID.load()


def test_a_failing_notebook_fails_the_build(tmp_path, capfd):
    root = write_book(str(tmp_path), build=False)
    source = root / "notebooks" / "01_introduction.py"
    source.write_text(
        source.read_text("utf-8").replace("a: float = 2.0", "a: float = 2.1"), "utf-8"
    )
    (root / "_toc.yml").write_text("format: jb-book\nroot: notebooks/01_introduction\n")
    with pytest.raises(ValueError, match="did not build"):
        build_book(root)
    assert "diverges" in "".join(capfd.readouterr())
