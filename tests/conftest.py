from pathlib import Path

import matplotlib
import pandas as pd
import pytest
from hypothesis import settings

import cilib

matplotlib.use("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[1]


@pytest.fixture(scope="session")
def reference(root):
    return lambda name: pd.read_csv(root / "tests" / "reference" / f"{name}.csv")


@pytest.fixture(scope="session")
def paper():
    """The paper's trajectory, analysed with the paper's settings."""
    return cilib.analyze(cilib.gcm(), mst="approximate")


@pytest.fixture(scope="session")
def exact():
    return cilib.analyze(cilib.gcm())
