"""Find the states that hide in others: beside very different ones, two alike pass for one."""

import numpy as np

from cilib.base.checks import NOISE
from cilib.states.moments import mean_and_covariance, thickened
from cilib.states.refining import Partition, block_runs, refine
from cilib.states.soundness import is_sound

_STRETCH = 4  # widths, from which a new state is grown
_FEW_RUNS = 40  # with more, each state has windows enough to be dense on its own
_PATIENCE = 4  # tries in vain
_LEAST_GAIN = 0.3  # nats a row and lag


def subdivided(partition: Partition) -> Partition:
    """Let the stretches that fit their states worst found new ones, where those turn out sound."""
    if len(block_runs(partition.windows, partition.labels)[0]) > _FEW_RUNS:
        return partition
    sound, tried, failures = is_sound(partition).sum(), np.zeros(len(partition.labels), bool), 0
    while sound and failures < _PATIENCE and (stretch := _worst_stretch(partition, tried)):
        tried[stretch], labels, failures = True, partition.labels.copy(), failures + 1
        labels[stretch] = partition.model.n_states
        finer = refine(partition.windows, labels)
        more = finer is not None and finer.model.n_states > partition.model.n_states
        if finer and more and (now := is_sound(finer).sum()) > sound:
            partition, sound, failures = finer, now, 0
    return partition


def _worst_stretch(partition: Partition, tried: np.ndarray) -> slice | None:
    """Return the blocks, of one class, that would gain most from a Gaussian of their own."""
    windows, labels = partition.windows, partition.labels
    length = round(_STRETCH * windows.span)
    blocks = np.arange(0, len(labels) - length + 1, 2)[:, None] + np.arange(length)
    whole = np.ptp(labels[blocks], axis=1) + np.ptp(windows.piece[blocks], axis=1) == 0
    blocks = blocks[whole & ~tried[blocks].any(axis=1)]
    if not len(blocks):
        return None
    moments = windows.blocks[blocks].mean(axis=1)
    covariance = thickened(mean_and_covariance(moments)[1], windows.view.grain)
    own = -(np.linalg.slogdet(covariance)[1] + covariance.shape[1]) / 2
    gaussian = np.where(labels > NOISE, labels, partition.model.n_states)[blocks[:, 0]]
    gain = own - np.einsum("ij,ij->i", moments, partition.model.weights[gaussian])
    worst = blocks[gain.argmax()]
    enough = gain.max() >= _LEAST_GAIN * windows.view.n_lags
    return slice(worst[0], worst[-1] + 1) if enough else None
