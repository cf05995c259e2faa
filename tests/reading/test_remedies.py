"""Every option that a message suggests works on the file that got the message."""

import ast
import io
import re

import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat

X = np.random.default_rng(0).normal(size=(120, 3)).round(4)
TABLE = pd.DataFrame(X, columns=["a", "b", "c"])
OPTION = re.compile(r"\b(\w+)=('[^']*'|True|False|\[\.\.\.\]|NAME)")
PLACEHOLDERS = {"[...]": "[0]", "NAME": "'run'"}


def saved(save, *args, **arrays):
    file = io.BytesIO()
    save(file, *args, **arrays)
    return file.getvalue()


def csv(table=TABLE, **columns):
    return table.assign(**columns).to_csv(index=False)


FILES = {
    "missing value": csv(b=TABLE["b"].mask(TABLE["b"] > 1)),
    "missing in the only column": "a\n1\nNaN\n3\n2\n",
    "blank line": "a\n1\n\n3\n2\n",
    "time starts again": csv(run=np.repeat([1, 2], 60), time=np.r_[0:60, 0:60]),
    "may be time": csv(b=np.abs(X[:, 1]).cumsum()),
    "nothing left": csv(TABLE * 0),
    "one number or two": "12,5\n3,25\n7,5\n",
    "decimals or thousands": "a\tb\n1,234\t5\n987\t6\n",
    "decimals or fields": "-0,5,1\n3,05,2\n7,5,9\n",
    "too few names": "Run,third\n" + TABLE.to_csv(index=False, header=False),
    "odd separator": csv().replace(",", ":"),
    "numbers among the names": "a,0.5\n1.5,2\n5.5,3\n2.5,8\n",
    "name or damaged number": "about 0.5\n0.1\n0.3\n0.2\n",
    "numbered names": pd.DataFrame(X).to_csv(index=False),
    "code page": csv().replace("b", "ток").encode("cp1251"),
    "nearly square": saved(np.save, X[:5].T),
    "few rows": csv(TABLE[:2]),
    "too wide": saved(np.save, np.resize(X, (200, 1100))),
    "order of axes": saved(np.save, X.reshape(4, 30, 3)),
    "time last": saved(np.save, X.reshape(4, 3, 30)),
    "time first": saved(np.save, X.reshape(30, 3, 4)),
    "several matrices": saved(np.savez, left=X, right=2 * X[:50]),
    "several vectors": saved(np.savez, u=X[:, 0], v=X[:, 1], p=[1.0, 2.0]),
    "matrix and vectors": saved(savemat, {"m": X, "u": X[:, 0], "v": X[:, 1], "w": X[:9, :2]}),
    "four axes": saved(np.savez, field=np.ones((9, 9, 9, 9)), x=X),
    "numbered arrays": saved(np.savez, X, X[:50]),
    "square trials": saved(np.savez, X.reshape(20, 18), X.reshape(20, 18)),
}


@pytest.mark.parametrize("trouble", FILES)
def test_each_suggested_option_works(read, trouble):
    try:
        messages = read(FILES[trouble]).attrs["warnings"]
    except ValueError as error:
        messages = [str(error)]
    suggested = [(message, *pair) for message in messages for pair in OPTION.findall(message)]
    assert suggested
    for message, name, value in suggested:
        frame = read(FILES[trouble], **{name: ast.literal_eval(PLACEHOLDERS.get(value, value))})
        assert message not in frame.attrs["warnings"]
