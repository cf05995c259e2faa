import numpy as np
import pandas as pd
import pytest

N = 200
X, Y = np.random.default_rng(0).normal(size=(2, N))
ROWS = np.arange(N)


def csv(**columns):
    return pd.DataFrame(columns).to_csv(index=False)


def test_time_text_and_constant_columns_are_left_out_with_reasons(read):
    frame = read(csv(time=ROWS / 10, x=X, site="Bern", gain=2.5, y=Y))
    assert np.array_equal(frame, np.column_stack([X, Y]))
    assert frame.attrs["left_out"] == {
        "time": "it is time or an index, by its name and its order",
        "site": "it holds text",
        "gain": "it is constant (2.5)",
    }
    assert "Column 'site' was left out: it holds text." in frame.attrs["notes"]


@pytest.mark.parametrize(
    "clock",
    [ROWS, np.round(ROWS / 256, 3), (ROWS * 0.1).astype(np.float32), 1.7e9 + ROWS / 100],
    ids=["index", "rounded", "single precision", "epoch"],
)
def test_even_steps_are_time_under_any_name(read, clock):
    frame = read(csv(a=clock, x=X))
    assert (list(frame), frame.attrs["warnings"]) == (["x"], [])


@pytest.mark.parametrize(
    "signal",
    [np.cumsum(np.abs(Y)), np.exp(ROWS / 500), ROWS + np.sin(ROWS / 5), (ROWS * 0.0618) % 1],
    ids=["sum", "growth", "phase", "rotation"],
)
def test_signal_that_rises_is_kept(read, signal):
    assert np.array_equal(read(csv(T=signal, x=X))["T"], signal)


def test_doubts_about_time_are_warnings(read):
    uneven = np.cumsum(np.abs(Y))
    assert "may be time" in read(csv(a=uneven, x=X)).attrs["warnings"][0]
    assert "uneven steps" in read(csv(time=uneven, x=X)).attrs["warnings"][0]
    assert "backwards" in read(csv(time=-ROWS, x=X)).attrs["warnings"][0]
    assert list(read(csv(t=Y, x=X))) == ["t", "x"]


def test_columns_asked_for_are_kept_in_that_order(read):
    content = csv(time=ROWS, x=X, gain=2.5, y=["bad", *Y[1:]][::-1])
    for columns in (["gain", "time"], "gain, time", [2, 0], ["GAIN", np.int64(0)]):
        frame = read(content, columns)
        assert list(frame) == ["gain", "time"]
        assert frame.iloc[3].tolist() == [2.5, 3.0]
        assert set(frame.dtypes) == {np.dtype("float64")}


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        (["z"], "columns='z' is none of its 2 columns: 'x', 'site'"),
        ([2], "columns=2 is none"),
        ([], "one or more"),
        (["x", 0], "each once"),
        (["site"], "line 2, column 'site' holds the text 'Bern'"),
    ],
)
def test_bad_choice_of_columns(read, columns, message):
    with pytest.raises(ValueError, match=message):
        read(csv(x=X, site="Bern"), columns)


def test_repeated_names_are_told_apart(read):
    assert read("x,x\n1,5\n4,2\n3,3\n")["x.2"].tolist() == [5, 2, 3]


def test_nothing_left(read):
    with pytest.raises(ValueError, match="no column is left.*columns="):
        read(csv(time=ROWS, gain=2.5))


def test_mostly_failed_channel_is_not_dropped_in_silence(read):
    frame = read(csv(x=X, y=np.where(ROWS < 20, Y.astype(str), "ERR")))
    assert "'y' was left out as text, but it also holds numbers" in frame.attrs["warnings"][0]


@pytest.mark.parametrize("header", [True, False])
def test_channels_by_time_with_names_in_the_first_column(read, header):
    frame = read(pd.DataFrame({"x": X, "y": Y}).T.to_csv(header=header))
    assert (list(frame), frame["y"].tolist()) == (["x", "y"], Y.tolist())
    assert any(note.startswith("Transposed") for note in frame.attrs["notes"])
