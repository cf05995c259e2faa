import shutil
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


@pytest.fixture(scope="module")
def browser():
    """Chromium, for tests marked ``site``. They run only on request, so they fail without it."""
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.fail("chromium is not on PATH: install it", pytrace=False)
    flags = ["--disable-quic", "--disable-background-networking", "--enable-unsafe-swiftshader"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=flags)


@pytest.fixture(scope="session")
def site(root):
    """The folder of the built site."""
    folder = root / "_build" / "html"
    if not (folder / "index.html").is_file():
        pytest.fail("the site is not built: run `make book`", pytrace=False)
    return folder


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
