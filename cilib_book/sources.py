"""Where the book's sources and data are: in a checkout, or inside the installed package."""

import os
from pathlib import Path

import pandas as pd

BUILDING = "CILIB_BOOK_ROOT"
"""The environment variable that holds the root of the book while it is being built."""

PARTS = ("_config.yml", "_toc.yml", "book", "notebooks", "data")


def shipped_root() -> Path:
    """Return the folder that holds the ``PARTS`` that came with this package."""
    package = Path(__file__).parent
    return package / "sources" if (package / "sources").is_dir() else package.parent


def data_path(name: str) -> Path:
    """Return the path of a data file, whatever the working folder."""
    return Path(os.environ.get(BUILDING) or shipped_root()) / "data" / name


def published(table: int) -> pd.DataFrame:
    """Read one of the paper's six tables."""
    return pd.read_csv(data_path(f"published/table_{table}.csv"), index_col=0)
