import sys
import time

import pytest

from cilib.base import progress as module
from cilib.base.progress import no_progress, progress


@pytest.fixture
def shown(monkeypatch, capsys):
    """Run nested tasks on a pretended terminal, and return what they wrote."""
    monkeypatch.delenv("TQDM_DISABLE", raising=False)
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)

    def shown(patience=0.0, terminal=True):
        monkeypatch.setattr(module, "_PATIENCE", patience)
        monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
        with progress("analysing"), progress("clustering", 4) as task:
            task.advance()
            time.sleep(0.6)
        return capsys.readouterr().err

    import tqdm  # noqa: F401 (so that the painter does not spend the time importing it)

    return shown


def test_a_terminal_shows_the_innermost_task_and_is_wiped(shown):
    *_, last, wiped, _ = shown().split("\r")
    assert last.startswith("clustering:  25%") and wiped.isspace()


def test_a_notebook_shows_it_too(shown, monkeypatch):
    monkeypatch.setitem(sys.modules, "ipykernel", sys)
    assert "clustering" in shown(terminal=False)


def test_brief_work_and_pipes_show_nothing(shown):
    assert shown(patience=60) == shown(terminal=False) == ""


def test_it_can_be_turned_off(shown, monkeypatch):
    with no_progress():
        assert shown() == ""
    monkeypatch.setenv("TQDM_DISABLE", "1")
    assert shown() == ""
