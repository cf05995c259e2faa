import gzip
import io
import pickle

import h5py
import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy.io import savemat

from cilib.reading import read_trajectory

X = np.random.default_rng(0).normal(size=(40, 3))


def saved(save, *args, **options):
    file = io.BytesIO()
    save(file, *args, **options)
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


FORMS = {
    "npy": saved(np.save, X),
    "big-endian, column by column": saved(np.save, np.asfortranarray(X).astype(">f8")),
    "channels by time": saved(np.save, X.T),
    "records": saved(np.save, pd.DataFrame(X).assign(w=1).to_records(index=False)),
    "npz with a scalar": saved(np.savez_compressed, x=X, rate=256),
    "npz of vectors": saved(np.savez, t=np.arange(40), x=X[:, 0], y=X[:, 1], z=X[:, 2]),
    "mat": saved(savemat, {"x": X, "rate": 256, "who": "someone"}),
    "mat 4": saved(savemat, {"x": X}, format="4"),
    "mat of row vectors": saved(savemat, dict(zip("xyz", X.T, strict=True))),
    "mat struct": saved(savemat, {"run": {"x": X, "rate": 256}}),
}


@pytest.mark.parametrize("form", FORMS)
def test_arrays_are_read_exactly(read, form):
    assert np.array_equal(read(FORMS[form], name="data.mat"), X)


def test_matlab_7_3_has_its_axes_reversed(tmp_path):
    path = tmp_path / "data.mat"
    with h5py.File(path, "w", userblock_size=512) as file:
        file.create_dataset("x", data=X[:6].T).attrs["MATLAB_class"] = np.bytes_("double")
        file.create_dataset("who", data=[[72], [105]]).attrs["MATLAB_class"] = np.bytes_("char")
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")
    assert np.array_equal(read_trajectory(path), X[:6])


def test_key_chooses_among_arrays(read):
    content = saved(np.savez, a=X, b=2 * X)
    with pytest.raises(ValueError, match="several arrays.*key='a'"):
        read(content)
    with pytest.raises(ValueError, match="key='c' is none of its arrays: 'a'"):
        read(content, key="c")
    assert np.array_equal(read(content, key="b"), 2 * X)


def test_nearly_square_array_needs_transpose(read):
    content = saved(np.save, X[:5].T)
    with pytest.raises(ValueError, match="transpose=True"):
        read(content)
    assert np.array_equal(read(content, transpose=True), X[:5])
    assert np.array_equal(read(content, transpose=False), X[:5].T)


def test_three_axes_are_trials(read):
    trials, expected = X.reshape(2, 20, 3), np.insert(X, 20, np.nan, axis=0)
    assert np.array_equal(read(saved(np.save, trials)), expected, equal_nan=True)
    swapped = saved(np.save, trials.swapaxes(1, 2))
    with pytest.raises(ValueError, match="transpose=True for trials × channels × time"):
        read(swapped)
    assert np.array_equal(read(swapped, transpose=True), expected, equal_nan=True)


def header_only(shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    return saved(np.lib.format.write_array_header_1_0, header)


REFUSED = {
    "never loaded": saved(np.save, np.array([{}, []], dtype=object)),
    "no array of numbers": saved(np.savez, x=np.array([{}, []], dtype=object)),
    "a pickle": pickle.dumps(X),
    "complex numbers": saved(np.save, X * 1j),
    "holds complex": saved(savemat, {"x": X * 1j}),
    "compressed": gzip.compress(FORMS["npy"]),
    "damaged": FORMS["npz with a scalar"][:-30],
    "cut short": FORMS["npy"][:-30],
    "damaged or": FORMS["mat"][:300],
    "limits are 5,000,000 rows": header_only((6_000_000, 3)),
    "2,000 channels": header_only((20_000, 2_000)),
    "has shape": saved(np.save, 1.0),
    r"row 1 \(counted from 0\), column 'x1'": saved(np.save, [1, np.nan, 3, 2]),
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals(read, message):
    with pytest.raises(ValueError, match=message):
        read(REFUSED[message])


def test_sheet_with_a_title_and_an_offset(read):
    rows = [["Run 3"], [], [None, "time", "x", "y"], [None, 0, 0.1, "5"], [None, 1, 1 / 3, -2]]
    frame = read(workbook(data=[*rows, [], [None, 2, 0.2, 1e-30]], about=[["no numbers"]]))
    assert frame.to_dict("list") == {"x": [0.1, 1 / 3, 0.2], "y": [5, -2, 1e-30]}
    assert list(frame.attrs["left_out"]) == ["time"]


def test_key_chooses_among_sheets(read):
    content = workbook(a=[[1], [5], [2]], b=[["y"], [0.5], ["0,25"], [None], [4]])
    with pytest.raises(ValueError, match="several sheets.*key='a'"):
        read(content)
    assert np.array_equal(read(content, key="b", gaps="split")["y"], [0.5, 0.25, np.nan, 4], True)


def test_missing_cell_in_a_sheet(read):
    with pytest.raises(ValueError, match="missing in row 3, column 'y'"):
        read(workbook(a=[["x", "y"], [1, 2], [5], [2, 7], [3, 1]]))
