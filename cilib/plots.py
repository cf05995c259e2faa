"""Plots of trajectories and results. Each draws on ``ax``, or on a new figure, and returns it.

A ruin has one colour in all of them, from a palette for colour-blind readers.
"""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from cilib.analysis.words import state_name
from cilib.base.checks import NOISE, as_labels, as_trajectory
from cilib.procedure.uncertainty import survival
from cilib.procedure.visits import find_visits, switch_matrix

_GREY = "#a8a8a8"
_COLORS = [to_hex(sns.color_palette("colorblind")[i]) for i in (0, 1, 2, 4, 3, 9, 5, 8, 6)]
_MOST_IN_LEGEND = 10


def state_color(label: int) -> str:
    """Return the colour of a ruin, or grey for the transition state. Nine colours repeat.

    >>> state_color(-1)
    '#a8a8a8'
    """
    return _GREY if label <= NOISE else _COLORS[label % len(_COLORS)]


def as_literal(text: object) -> str:
    r"""Keep Matplotlib from reading a name as a formula.

    >>> print(as_literal("cost in $"))
    cost in \$
    """
    return str(text).replace("$", r"\$")


def series(
    values: ArrayLike, start: int = 0, name: str = "x", ax: Axes | None = None, **style: Any
) -> Axes:
    """Plot ``values``, shape (rows,), against the steps counted from ``start``.

    ``name`` labels the vertical axis, and ``style`` goes to Matplotlib's ``plot``.
    """
    ax, values = _axes(ax), np.asarray(values)
    style = {"lw": 0.5, "color": "0.2", **style}
    ax.plot(start + np.arange(len(values)), values, **style)
    ax.set(xlabel="step", ylabel=as_literal(name), xlim=(start, start + max(len(values) - 1, 1)))
    return ax


def timeline(labels: ArrayLike, start: int = 0, ax: Axes | None = None) -> Axes:
    """Draw the visits in ``labels``, shape (rows,), with a line for each state."""
    ax, visits = _axes(ax), find_visits(labels)
    for state, own in visits.groupby("state"):
        spans = list(zip(own["start"] + start - 0.5, own["length"], strict=True))
        ax.broken_barh(spans, (state - 0.4, 0.8), color=state_color(state), lw=0.3)
    states = range(NOISE, max(as_labels(labels).max(), NOISE) + 1)
    shown = states[:: len(states) // _MOST_IN_LEGEND + 1]
    ax.set_yticks(shown, [state_name(state) for state in shown])
    ax.set(xlabel="step", ylabel="state", ylim=(NOISE - 0.6, states[-1] + 0.6))
    ax.set_xlim(start, start + max(np.size(labels) - 1, 1))
    return ax


def phase_space(
    x: ArrayLike,
    labels: ArrayLike | None = None,
    names: tuple[str, str] = ("x(1)", "x(2)"),
    ax: Axes | None = None,
) -> Axes:
    """Plot the first two columns of ``x``, shape (rows, columns), coloured by any ``labels``.

    A single column is plotted against its next value.
    """
    ax, x = _axes(ax), as_trajectory(x, "split")
    if x.shape[1] == 1:
        x, names = np.hstack([x, np.roll(x, -1)]), (names[0], f"next {names[0]}")
    spots = np.unique((x[:2000, :2] / (np.nanstd(x) or 1)).round(2), axis=0)
    few = len(spots) < 50  # a periodic orbit needs big dots
    style: dict[str, Any] = {
        "ls": "",
        "marker": ".",
        "ms": 9 if few else 2.2,
        "mew": 0,
        "rasterized": True,
    }
    if labels is None:
        ax.plot(x[:, 0], x[:, 1], color="0.15", alpha=0.6, **style)
    else:
        labels = as_labels(labels, len(x))
        states = np.unique(labels[labels >= NOISE])
        for state in states:
            ax.plot(*x[labels == state, :2].T, color=state_color(state), **style)
        if len(states) <= _MOST_IN_LEGEND:
            keys = [Line2D([], [], ls="", marker="o", color=state_color(s)) for s in states]
            ax.legend(keys, map(state_name, states), loc="center left", bbox_to_anchor=(1, 0.5))
    ax.set(xlabel=as_literal(names[0]), ylabel=as_literal(names[1]))
    return ax


def survival_curves(labels: ArrayLike, ax: Axes | None = None) -> Axes:
    """Plot :func:`~cilib.survival` of ``labels``, shape (rows,), on logarithmic axes."""
    ax, curves = _axes(ax), survival(labels).groupby("state")
    for state, curve in curves:
        style: dict[str, Any] = {
            "color": state_color(state),
            "marker": ".",
            "ms": 3,
            "label": state_name(state),
        }
        ax.step(curve["length"], curve["share"], where="pre", **style)
    ax.set(xscale="log", yscale="log", xlabel="length of a visit (steps)")
    ax.set_ylabel("share of visits at least this long")
    if len(curves) <= _MOST_IN_LEGEND:
        ax.legend()
    return ax


def switch_diagram(labels: ArrayLike, ax: Axes | None = None) -> Axes:
    """Draw :func:`~cilib.switch_matrix` of ``labels``, shape (rows,), as arrows between ruins."""
    ax, counts = _axes(ax), switch_matrix(labels).to_numpy()
    n = len(counts)
    angles = np.pi / 2 + 2 * np.pi * np.arange(n) / max(n, 1) + (n == 2) * np.pi / 2
    places = np.column_stack([np.cos(angles), np.sin(angles)])
    switches = counts - np.diag(np.diag(counts))
    centred: dict[str, Any] = {"ha": "center", "va": "center"}
    for i, j in np.argwhere(switches):
        arrow = {
            "arrowstyle": "-|>",
            "color": state_color(i),
            "lw": 0.7 + 2.5 * switches[i, j] / switches.max(),
            "connectionstyle": "arc3,rad=0.18",
            "shrinkA": 19,
            "shrinkB": 19,
        }
        ax.annotate("", places[j], places[i], arrowprops=arrow)
        if n <= 5:
            dx, dy = places[j] - places[i]
            middle = (places[i] + places[j]) / 2 + 0.09 * np.array([dy, -dx])
            box = {"color": "white", "pad": 1}
            ax.text(middle[0], middle[1], str(counts[i, j]), bbox=box, **centred)
    for i, (x, y) in enumerate(places):
        ax.plot(x, y, "o", ms=32 if n <= 12 else 16, mfc="white", mec=state_color(i), mew=3)
        ax.text(x, y, str(i), weight="bold", **centred)
        if n <= 12:
            ax.text(
                1.15 * x, y + (0.36 if y > 0.1 else -0.38), f"returns: {counts[i, i]}", **centred
            )
    if not n:
        ax.text(0, 0, "no ruins", **centred)
    ax.set(xlim=(-1.6, 1.6), ylim=(-1.5, 1.5), aspect="equal")
    ax.set_axis_off()
    return ax


def scan_map(
    table: pd.DataFrame,
    value: str,
    x: str = "a",
    y: str = "epsilon",
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Colour the plane of two parameters of a :func:`~cilib.scan` by the column ``value``.

    Cells that differ in other parameters, such as the seed, are averaged. NaN stays blank.
    ``style`` goes to ``pcolormesh``, whose result is ``ax.collections[-1]``, for a colour bar.
    """
    ax, plane = _axes(ax), table.groupby([y, x])[value].mean().unstack()
    ax.pcolormesh(plane.columns, plane.index, plane.to_numpy(float), shading="nearest", **style)
    ax.set(xlabel=as_literal(x), ylabel=as_literal(y))
    return ax


def _axes(ax: Axes | None) -> Axes:
    return plt.subplots()[1] if ax is None else ax
