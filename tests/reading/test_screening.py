import numpy as np
import pytest
from scipy.integrate import odeint

from cilib.reading.screening import screen

NOISE = np.random.default_rng(0).normal(size=(2000, 3))


def coupled_maps(a, epsilon):
    x, rows = np.array([0.1, -0.4, 0.7]), []
    for _ in range(2500):
        mapped = 1 - a * x**2
        x = (1 - epsilon) * mapped + epsilon * mapped.mean()
        rows.append(x)
    return np.array(rows[500:])


@pytest.mark.parametrize("a", [0.5, 1.0, 1.3, 1.75, 1.9, 2.0])
@pytest.mark.parametrize("epsilon", [0.0, 0.1, 0.2574, 0.4])
def test_silent_on_coupled_maps(a, epsilon):
    assert screen(coupled_maps(a, epsilon)) == []


@pytest.mark.parametrize("c", [2.5, 5.7, 18])
def test_silent_on_the_roessler_flow(c):
    def flow(u, t):
        return [-u[1] - u[2], u[0] + 0.2 * u[1], 0.2 + u[2] * (u[0] - c)]

    assert screen(odeint(flow, [1, 1, 1], np.arange(0, 500, 0.1))[500:]) == []


def test_silent_on_integer_intensities_and_tiny_records():
    assert screen(np.round(60 * np.abs(NOISE[:, 0]))) == []
    assert screen(np.full((50, 2), np.nan)) == []
    assert screen([[0.0, 1e6], [1.0, 3e6]]) == []


def test_labels():
    x = np.column_stack([1000 * NOISE, np.arange(2000) // 300 % 2])
    (warning,) = screen(x, ["a", "b", "c", "class"])
    assert "'class'" in warning and "columns=" in warning


def test_units():
    (warning,) = screen(NOISE * [1, 1000, 1])
    assert "'x2' spreads" in warning and "standardize=True" in warning
    assert screen(NOISE * [1, 10, 1] + [0, 0, 4000]) == []


def test_spikes_are_named_by_their_rows_and_are_not_units():
    x = NOISE.copy()
    x[10] = np.nan
    x[[898, 1500], [0, 2]] = 1e5, -300
    (warning,) = screen(x)
    assert "rows 898, 1500 " in warning and "'x1', 'x3'" in warning


def test_only_the_largest_spikes_are_listed():
    x = NOISE.copy()
    x[100:900:100, 0] = 1000 * np.arange(1, 9)
    assert "rows 400, 500, 600, 700, 800 and 3 more" in screen(x)[0]


def test_names_must_match_the_columns():
    with pytest.raises(ValueError, match="names has 1 items for 3 columns"):
        screen(NOISE, ["x"])
