"""What a build copies and prints, and that it fails when it should."""

import re

import pytest

import cilib
from cilib_book import stored
from cilib_book.building import build_book, write_book

CHAPTER = """\
# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     name: python3
# ---

# %% [markdown]
# # A chapter

# %%
"""


def book_of(folder, code):
    root = write_book(str(folder), build=False)
    (root / "notebooks" / "chapter.py").write_text(CHAPTER + code)
    (root / "_toc.yml").write_text("format: jb-book\nroot: notebooks/chapter\n")
    return root


def test_only_the_sources_are_copied(tmp_path):
    root = write_book(str(tmp_path), build=False)
    assert (root / "book" / "index.md").is_file() and (root / "CHANGELOG.md").is_file()
    assert [*root.rglob("cilib_book"), *root.rglob("*.ipynb"), *root.rglob("*.pyc")] == []


def test_a_build_names_each_chapter_and_prints_nothing_else(tmp_path, capfd):
    assert build_book(book_of(tmp_path, "6 * 7")).is_file()
    assert re.fullmatch(r" *\d+ s  notebooks/chapter\n", "".join(capfd.readouterr()))


def test_a_failing_notebook_fails_the_build(tmp_path, capfd):
    with pytest.raises(ValueError, match="did not build"):
        build_book(book_of(tmp_path, "1 / 0"))
    assert "ZeroDivisionError" in capfd.readouterr().err


def test_a_stale_store_is_noticed(monkeypatch):
    load = cilib.load_scan
    monkeypatch.setattr(cilib, "load_scan", lambda path: load(path).assign(n_clusters=-1))
    with pytest.raises(RuntimeError, match=r"differs .* in \['n_clusters'\]"):
        stored.GRID.load()
