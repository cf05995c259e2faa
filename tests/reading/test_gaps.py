import numpy as np
import pandas as pd
import pytest

NAN = np.nan
X = np.random.default_rng(0).normal(size=40)


def same(frame, expected):
    return np.array_equal(frame.to_numpy(), expected, equal_nan=True)


@pytest.mark.parametrize("mark", ["", "NaN", "NA", "n/a", "#N/A", '""'])
def test_missing_value_is_an_error_or_stays(read, mark):
    content = f"# run\nx,y\n1,5\n{mark},2\n3,3\n2,8\n"
    with pytest.raises(ValueError, match="line 4, column 'x'.*gaps='split'"):
        read(content)
    frame = read(content, gaps="split")
    assert same(frame, [[1, 5], [NAN, 2], [3, 3], [2, 8]])
    assert frame.attrs["gaps"] == "split"
    assert read(content, "y", gaps="split").attrs["gaps"] == "error"


def test_short_line_never_shifts_numbers_into_other_columns(read):
    content = "x y z\n1 5 2\n  7 9\n3 3 1\n2 8 4\n"
    with pytest.raises(ValueError, match="line 3, column 'x' .the line has too few fields"):
        read(content, "x")
    assert same(read(content, "x", gaps="split"), [[1], [NAN], [3], [2]])


@pytest.mark.parametrize("header", ["x,y\n", ""])
def test_row_of_separators_is_missing(read, header):
    frame = read(header + ",\n1.5,5\n,\n3,3\n2,8\n", gaps="split")
    assert same(frame, [[NAN, NAN], [1.5, 5], [NAN, NAN], [3, 3], [2, 8]])


def test_row_of_separators_is_layout_if_time_runs_on(read):
    frame = read("t,x\n0,5\n1,2\n,\n2,3\n3,8\n")
    assert frame["x"].tolist() == [5, 2, 3, 8]
    with pytest.raises(ValueError, match="missing in line 4"):
        read("t,x\n0,5\n1,2\n,\n3,3\n4,8\n")


def test_blank_line_in_one_column_is_never_skipped_in_silence(read):
    content = "x\n\n1\n5\n\n3\n2\n\n"
    frame = read(content)
    assert frame["x"].tolist() == [1, 5, 3, 2]
    assert "line 5" in frame.attrs["warnings"][0]
    assert same(read(content, gaps="split"), [[1], [5], [NAN], [3], [2]])


def test_double_spacing_is_not_gaps(read):
    assert read("1\n\n5\n\n3\n\n2\n\n", gaps="split")["x1"].tolist() == [1, 5, 3, 2]


@pytest.mark.parametrize("dates", [False, True])
@pytest.mark.parametrize("columns", [None, "x"])
def test_jump_in_time_warns_or_splits(read, dates, columns):
    time = np.r_[0:25, 30:45]
    time = pd.to_datetime(time, unit="s") if dates else time
    content = pd.DataFrame({"a": time, "x": X}).to_csv(index=False)
    assert "'a' jumps or starts again at line 27" in read(content, columns).attrs["warnings"][0]
    frame = read(content, columns, gaps="split")
    assert same(frame, np.insert(X, 25, NAN)[:, None])
    assert list(frame.index[24:27]) == [24, -1, 25]


@pytest.mark.parametrize("labels", [[1, 2], ["rest", "task"], ["1_2", "12"]])
def test_trials_are_parted_by_a_row_of_nan(read, labels):
    table = pd.DataFrame({"run": np.repeat(labels, 20), "time": np.r_[0:20, 0:20], "x": X})
    frame = read(table.to_csv(index=False), trials="run")
    assert same(frame, np.insert(X, 20, NAN)[:, None])
    assert list(frame.index) == [*range(20), -1, *range(20, 40)]
    assert (frame.attrs["gaps"], frame.attrs["warnings"]) == ("split", [])
    assert list(frame.attrs["left_out"]) == ["run", "time"]


def test_time_that_starts_again_suggests_trials(read):
    content = pd.DataFrame({"time": np.r_[0:20, 0:20], "x": X}).to_csv(index=False)
    assert "trials=" in read(content).attrs["warnings"][0]


def test_interleaved_trials_are_refused(read):
    content = pd.DataFrame({"run": [1, 2] * 20, "x": X}).to_csv(index=False)
    with pytest.raises(ValueError, match="sort the rows by trial"):
        read(content, trials="run")
