"""One quiet state, which bursts of far wider motion interrupt."""

import numpy as np

from cilib.base.checks import NOISE
from cilib.states.moments import View
from cilib.states.refining import Partition, block_runs, fit, refine
from cilib.states.soundness import is_sound
from cilib.states.widths import ladder
from cilib.states.windows import cut_windows, window_features

_FAR_WIDER = np.log(2)  # than the state, in a mean direction
_FAR_WIDER_THAN_A_STATE = np.log(5)
_LEAST_BURSTS = 6
_WIDTHS = 3  # that are tried


def find_bursts(view: View, widest: float) -> Partition | None:
    """Grow one state from the most alike windows, and keep it if what is left are bursts."""
    for width in list(ladder(view, widest))[: 2 * _WIDTHS : 2]:
        windows = cut_windows(view, width)
        if len(windows.moments) < 8 * _LEAST_BURSTS:
            break
        features = window_features(windows.moments)
        sample = features[:: len(features) // 200 + 1]
        distances = np.sort(((sample[:, None] - sample) ** 2).sum(axis=2))
        centre = sample[distances[:, len(sample) // 4].argmin()]
        offsets = ((features - centre) ** 2).sum(axis=1)
        labels = np.full(len(windows.blocks), NOISE)
        labels[windows.middle[offsets <= np.quantile(offsets, 0.25)]] = 0
        partition = refine(windows, labels, least_states=1)
        if partition and _has_bursts(partition, _FAR_WIDER) and is_sound(partition)[0]:
            return partition
    return None


def as_bursts(partition: Partition) -> Partition:
    """Of two states, let one be bursts if it is the rarer and very much the wider."""
    if partition.model.n_states == 2:
        quiet = partition.labels == partition.volume[:2].argmin()
        single = fit(partition.windows, np.where(quiet, 0, NOISE), 1)
        if quiet.mean() > 2 / 3 and _has_bursts(single, _FAR_WIDER_THAN_A_STATE):
            return single
    return partition


def _has_bursts(partition: Partition, wider: float) -> bool:
    state = block_runs(partition.windows, partition.labels)[0]
    often = np.count_nonzero(state == NOISE) >= _LEAST_BURSTS
    mostly_quiet = np.mean(partition.labels == NOISE) < 0.6
    return bool(often and mostly_quiet and partition.volume[1] - partition.volume[0] >= wider)
