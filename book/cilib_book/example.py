"""The example recording: ``data/example.csv``, and the default of the notebook for users' data."""

from pathlib import Path

import numpy as np
import pandas as pd

import cilib


def write_example(folder: Path) -> Path:
    """Save three noisy coupled maps with a time column, semicolons and decimal commas."""
    x = cilib.gcm(epsilon=0.25, n_steps=8000, seed=0)
    x += np.random.default_rng(0).normal(0, 0.005, x.shape)
    table = pd.DataFrame(x, columns=["left", "middle", "right"])
    table.insert(0, "time (s)", np.arange(len(x)) / 250)
    file = folder / "example.csv"
    table.round(5).to_csv(file, sep=";", decimal=",", index=False, lineterminator="\n")
    return file
