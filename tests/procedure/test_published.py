"""The paper's six tables, and the values of an independent implementation."""

import numpy as np
import pytest

import cilib
from cilib_book.comparison import as_published
from cilib_book.sources import published


def test_tables_1_and_2_up_to_the_tied_point(paper):
    clusters = as_published(paper.clusters)
    assert np.abs(np.bincount(clusters + 1) - published(1)["points"]).sum() in (0, 2)
    assert np.array_equal(np.bincount(clusters + 1)[3:], published(1)["points"].loc[2:])
    # The point has one step in and one out, and each leaves one cell for another.
    assert np.abs(cilib.transition_matrix(clusters).to_numpy() - published(2)).sum().sum() in (0, 4)


def test_table_3(paper):
    assert np.array_equal(cilib.transition_matrix(paper.ruins), published(3))


def test_table_4(paper):
    assert np.array_equal(cilib.residence_times(paper.ruins).round(2), published(4))


def test_table_5_but_for_two_swapped_medians(paper):
    table = published(5)
    table.loc[[0, 2], "median"] = table.loc[[2, 0], "median"].to_numpy()
    assert np.array_equal(paper.residence_times.round(2), table)


def test_table_6(paper):
    assert paper.tests["p_value"].round(3).to_dict() == published(6)["p_value"].to_dict()


def test_unrounded_values(paper):
    expected = [0.784271, 3.39966e-27, 0.659151, 0.300006, 9.67422e-10]
    found = [*paper.tests["p_value"], *paper.transition_tests["p_value"]]
    np.testing.assert_allclose(found, expected, rtol=2e-6)
    assert paper.summary()["min_pc1"] == pytest.approx(0.935938, abs=1e-6)
    assert paper.n_switches == 37


def test_exact_tree(exact):
    summary = exact.summary()
    assert [summary[k] for k in ("n_clusters", "n_ruins", "n_visits", "tests_passed")] == [
        12,
        3,
        211,
        3,
    ]
