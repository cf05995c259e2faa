"""What a reader sees of a chapter's code stands on its own, and fits the page."""

import json
import subprocess
import sys
from pathlib import Path

import jupytext
import pytest

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
CHAPTERS = sorted(NOTEBOOKS.glob("0*.py"))
NAMES = ("replication", "states", "four_systems", "verdict", "cross_checks", "your_model")
OTHERS = [NOTEBOOKS / f"{name}.py" for name in NAMES]
COLUMNS = 80  # the page holds 84 in a window of 1280 pixels


def visible_code(path):
    """Solutions count as visible, since the reader unfolds them."""
    cells = [cell for cell in jupytext.read(path).cells if cell.cell_type == "code"]
    return "\n".join(c.source for c in cells if "hide-input" not in c.metadata.get("tags", []))


@pytest.mark.parametrize("path", CHAPTERS + OTHERS, ids=lambda path: path.stem)
def test_visible_code_uses_no_hidden_name(path):
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--select=F821"]
    command += ["--output-format=json", "-"]
    done = subprocess.run(command, input=visible_code(path), capture_output=True, text=True)
    assert [finding["message"] for finding in json.loads(done.stdout)] == []


@pytest.mark.parametrize("path", CHAPTERS + OTHERS, ids=lambda path: path.stem)
def test_visible_code_fits_the_page(path):
    assert [line for line in visible_code(path).splitlines() if len(line) > COLUMNS] == []


@pytest.mark.parametrize("path", CHAPTERS[1:7], ids=lambda path: path.stem)
def test_a_chapter_ends_with_a_summary_and_two_folded_solutions(path):
    *_, first, solution_1, second, solution_2 = jupytext.read(path).cells
    assert first.source.index("## Summary") < first.source.index("## Exercises\n\n**1.**")
    assert second.source.startswith("**2.**")
    assert solution_1.metadata["tags"] == solution_2.metadata["tags"] == ["hide-cell"]
