"""Write a result as CSV and JSON."""

import json
import os
import platform
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd

from cilib import __version__
from cilib.analysis.result import Analysis

FORMAT = "cilib-result"
FORMAT_VERSION = 1

_LIBRARIES = ("numpy", "scipy", "pandas", "numba", "hdbscan", "scikit-learn", "statsmodels")


def save_result(
    result: Analysis, output_dir: str | os.PathLike, *, source: str = "", overwrite: bool = False
) -> list[Path]:
    """Write ``labels.csv``, ``visits.csv``, ``summary.csv`` and ``summary.json``.

    Parameters
    ----------
    result
        From :func:`~cilib.analyze`.
    output_dir
        The folder, which is created if need be.
    source
        Where the data came from, for the record.
    overwrite
        Whether files of these names with other contents may be replaced.

    Returns
    -------
    list of pathlib.Path
        The four files.

    Examples
    --------
    >>> import cilib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     [path.name for path in save_result(cilib.analyze(cilib.gcm()), folder)]
    ['labels.csv', 'visits.csv', 'summary.csv', 'summary.json']
    """
    about = {"format": FORMAT, "format_version": FORMAT_VERSION, "source": str(source)}
    groups = {
        "summary": result.summary(),
        "settings": asdict(result.settings),
        "versions": versions(),
    }
    record = about | groups | {
        "columns": result.names,
        "notes": result.notes,
        "warnings": result.warnings,
        "reason": result.judgement.reason,
        "criteria": [asdict(criterion) for criterion in result.judgement.criteria],
    }  # fmt: skip
    flat = about | {"columns": ", ".join(result.names)} | groups["summary"] | groups["settings"]
    flat |= {f"{name}_version": number for name, number in groups["versions"].items()}
    labels = pd.DataFrame(
        {
            "row": result.index,
            "cluster": result.clusters,
            "ruin": result.ruins,
            "label": result.labels,
        }
    )
    visits = result.visits.assign(start=lambda table: result.index[table["start"]])
    separator = (labels["row"] == -1) & pd.isna(result.x[:, 0])  # between trials; no row of a file
    contents = {
        "labels.csv": to_csv(labels[~separator]),
        "visits.csv": to_csv(visits),
        "summary.csv": to_csv(pd.DataFrame([flat])),
        "summary.json": json.dumps(record, indent=2, allow_nan=False, ensure_ascii=False) + "\n",
    }
    files = {Path(output_dir).expanduser() / name: text.encode() for name, text in contents.items()}
    try:
        for path, content in files.items():
            if not overwrite and path.exists() and path.read_bytes() != content:
                raise ValueError(
                    f"{str(path)!r} exists with other contents, so nothing was written: "
                    "choose another folder, or set overwrite=True."
                )
        for path, content in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
    except OSError as error:
        raise ValueError(f"cannot write to {str(output_dir)!r}: {error.strerror}.") from None
    return list(files)


def versions() -> dict[str, str]:
    """Return the versions of Python, cilib and the libraries that results depend on."""
    libraries = {name: version(name) for name in _LIBRARIES}
    return {"python": platform.python_version(), "cilib": __version__, **libraries}


def to_csv(table: pd.DataFrame) -> str:
    """Write a table without its index. Text that a spreadsheet would run gets a leading '."""

    def as_text(value: Any) -> Any:
        risky = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
        return "'" + value if risky else value

    safe = table.apply(lambda c: c if c.dtype.kind in "biufM" else c.map(as_text))
    return safe.rename(columns=as_text).to_csv(index=False, lineterminator="\n")
