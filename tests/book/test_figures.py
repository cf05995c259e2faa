import matplotlib.pyplot as plt
import pytest
from matplotlib.path import Path

import cilib
from cilib_book import figures, regions
from cilib_book.sources import data_path


@pytest.fixture(scope="module")
def scan():
    return cilib.load_scan(data_path("grid.jsonl"))


def test_the_phase_diagram_shows_the_grid(scan):
    top, bottom, _ = figures.phase_diagram(scan, "min_pc1", "D", regions=True).axes
    assert top.get_xlim() == bottom.get_xlim() == pytest.approx((1.3975, 2.0025))
    assert top.get_ylim() == pytest.approx((0.0025, 0.4025))
    plt.close("all")


def test_the_outline_drawn_is_the_region_counted(scan):
    cells = scan[scan["stage_one"]]
    outline = Path([*regions.OUTLINES["(b)"], regions.OUTLINES["(b)"][0]], closed=True)
    inside = outline.contains_points(cells[["a", "epsilon"]], radius=1e-6)
    assert cells.index[inside].equals(regions.by_region(scan)["(b)"].index)
