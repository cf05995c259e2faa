"""Flows, integrated with fixed Runge–Kutta steps.

Those use only + and ×, so every machine gets the same orbit.
"""

from enum import IntEnum

import numpy as np

from cilib.base.checks import Floats
from cilib.base.compiling import kernel, subroutine

_LONGEST_STEP = 0.025
_TRANSIENT = 20_000  # steps


class Flow(IntEnum):
    """The equations to integrate. A number, since a kernel that takes a function is not cached."""

    ROESSLER = 0  # a = b = 0.2, c = 5.7
    LORENZ_96 = 1  # forcing 8, with four or more coordinates
    GISSINGER = 2  # μ = 0.119, ν = 0.1, Γ = 0.9
    RIKITAKE = 3  # μ = 2, a = 5


def integrate(
    flow: Flow, start: Floats, interval: float, n_rows: int, n_dropped: int = _TRANSIENT
) -> Floats:
    """Return ``n_rows`` states that are ``interval`` apart in time, after ``n_dropped`` steps."""
    stride = max(round(interval / _LONGEST_STEP), 1)
    out, work = np.empty((n_rows, len(start))), np.empty((5, len(start)))
    _runge_kutta(flow.value, start.copy(), interval / stride, stride, n_dropped, work, out)
    return out


@subroutine
def _velocity(flow: int, x: Floats, out: Floats) -> None:
    if flow == Flow.ROESSLER.value:
        out[0], out[1], out[2] = -x[1] - x[2], x[0] + 0.2 * x[1], 0.2 + x[2] * (x[0] - 5.7)
    elif flow == Flow.GISSINGER.value:
        q, d, v = x[0], x[1], x[2]
        out[0], out[1], out[2] = 0.119 * q - v * d, -0.1 * d + v * q, 0.9 - v + q * d
    elif flow == Flow.RIKITAKE.value:
        out[0], out[1] = x[2] * x[1] - 2 * x[0], (x[2] - 5) * x[0] - 2 * x[1]
        out[2] = 1 - x[0] * x[1]
    else:
        for i in range(len(x)):
            out[i] = (x[(i + 1) % len(x)] - x[i - 2]) * x[i - 1] - x[i] + 8


@kernel
def _runge_kutta(
    flow: int, x: Floats, step: float, stride: int, n_dropped: int, work: Floats, out: Floats
) -> None:
    slopes, trial = work[:4], work[4]
    for count in range(-n_dropped, len(out) * stride):
        if count >= 0 and count % stride == 0:
            for i in range(len(x)):
                out[count // stride, i] = x[i]
        _velocity(flow, x, slopes[0])
        for stage in range(1, 4):
            for i in range(len(x)):
                trial[i] = x[i] + (step if stage == 3 else step / 2) * slopes[stage - 1, i]
            _velocity(flow, trial, slopes[stage])
        for i in range(len(x)):
            x[i] += step / 6 * (slopes[0, i] + 2 * slopes[1, i] + 2 * slopes[2, i] + slopes[3, i])
