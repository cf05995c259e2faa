import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from cilib import plots


@pytest.fixture
def ax():
    yield plt.subplots()[1]
    plt.close("all")


@pytest.mark.parametrize("plot", [plots.timeline, plots.survival_curves, plots.switch_diagram])
@pytest.mark.parametrize("labels", [[-1] * 9, [0] * 9, [0, -1, 1, -2, 0], list(range(30))])
def test_any_labels_can_be_drawn(plot, labels, ax):
    assert plot(labels, ax=ax) is ax
    ax.figure.canvas.draw()


def test_a_ruin_keeps_its_colour_when_others_are_absent(ax):
    plots.phase_space(np.ones((3, 2)), [2, 2, -1], ax=ax)
    assert [line.get_color() for line in ax.lines] == [plots.state_color(-1), plots.state_color(2)]


def test_names_are_not_formulas(ax):
    plots.series([1, 2], name=r"$\nonsense{$", ax=ax).figure.canvas.draw()
    assert ax.get_ylabel() == r"\$\nonsense{\$"


def test_scan_map_averages_seeds(ax):
    table = pd.DataFrame({"a": [1, 1, 2], "epsilon": 0.1, "v": [1, 3, 5]})
    assert plots.scan_map(table, "v", ax=ax).collections[-1].get_array().tolist() == [[2, 5]]
