"""How rounding fuses identical maps, and what that does to the phase diagram."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure

import cilib
from cilib_book import stored

_ZERO = 1e-18  # where a distance of 0 is drawn


def distances(records: dict[str, np.ndarray], n_steps: int = 4000) -> Figure:
    """Draw the distance within each pair of maps, as its greatest in every ten steps."""
    fig, axes = plt.subplots(len(records), sharex=True, sharey=True, figsize=(7.5, 4))
    for ax, (title, x) in zip(axes, records.items(), strict=True):
        i, j = np.triu_indices(x.shape[1], 1)
        apart = np.abs(x[:n_steps, i] - x[:n_steps, j]).reshape(-1, 10, len(i)).max(axis=1)
        ax.semilogy(np.arange(0, n_steps, 10), apart.clip(_ZERO), lw=0.9)
        ax.set_yticks([_ZERO, 1e-12, 1e-6, 1], ["0", "$10^{-12}$", "$10^{-6}$", "1"])
        ax.set_title(title, loc="left")
        ax.set(ylabel="distance", xlim=(0, n_steps))
    axes[-1].set_xlabel("step")
    return fig


def effect_on_the_plane() -> str:
    """Compare what noise changes with what another start does, on a sample of the paper's grid."""
    tries = stored.NOISY.load().set_index(["a", "epsilon"])
    noisy, restarted = tries.query("noise > 0"), tries.query("noise == 0")
    plain = stored.GRID.load().set_index(["a", "epsilon"]).loc[noisy.index]
    size = noisy["noise"].iloc[0]
    fused = np.array([_closest(a, epsilon, 0) == 0 for a, epsilon in plain.index])
    parted = fused.copy()
    parted[fused] = [_closest(a, epsilon, size) > 1e-3 for a, epsilon in plain.index[fused]]

    def changed(column: str) -> str:
        by_noise, by_start = ((other[column] != plain[column]) for other in (noisy, restarted))
        return (
            f"in {by_noise.sum()} cells, of which {by_noise[parted].sum()} were parted, while "
            f"merely starting elsewhere changes it in {by_start.sum()}"
        )

    return (
        f"Three maps can fuse too. Of {len(plain):,} random cells of the paper's grid, "
        f"{fused.sum()} have fused maps. Most are truly synchronised, but in {parted.sum()} noise "
        f"of {size:g} parts them again. Noise changes the outcome of the paper's procedure "
        f"{changed('paper_procedure')}. It changes our verdict {changed('verdict')}."
    )


def _closest(a: float, epsilon: float, noise: float) -> float:
    """Return how far the closest pair of maps ever parts, in the second half of a cell's record."""
    x = cilib.gcm(a, epsilon, n_steps=10_000, n_transient=30_000, seed=1, noise=noise).T
    return float(min(np.abs(x[i] - x[i - 1]).max() for i in range(3)))
