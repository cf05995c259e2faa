"""The file that the notebook for users' data reads when it is given none."""

from pathlib import Path

import numpy as np
import pandas as pd

import cilib


def write_example(folder: Path) -> Path:
    """Save three noisy coupled maps with a time column, semicolons and decimal commas."""
    x = cilib.gcm(epsilon=0.25, n_steps=8000, seed=0)
    x += np.random.default_rng(0).normal(0, 0.005, x.shape)
    table = pd.DataFrame(x, columns=["left", "middle", "right"])
    table.insert(0, "time", np.arange(len(x)) / 250)
    table.round(5).to_csv(folder / "example.csv", sep=";", decimal=",", index=False)
    return folder / "example.csv"
