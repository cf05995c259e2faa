"""A trajectory that moves among its ruins once the reader starts it."""

import json
from html import escape
from pathlib import Path

import numpy as np
from IPython.display import HTML, display

from cilib import plots
from cilib.report import state_name
from cilib_book.display import legend, slug
from cilib_book.motion import varied_stretch

N_STEPS = 600
_BACKDROP = 4000  # points


def animate(x: np.ndarray, labels: np.ndarray, start: int, label: str, caption: str) -> None:
    """Show a player for a varied stretch of the first two columns, over a sample of all rows."""
    display(HTML(player(x, labels, start, label, caption)))


def player(x: np.ndarray, labels: np.ndarray, start: int, label: str, caption: str) -> str:
    """Write the player as HTML that needs no other file. Steps are counted from ``start``."""
    plane = x[:, :2] if x.shape[1] > 1 else np.hstack([x, np.roll(x, -1)])
    scaled = (plane - plane.min()) / (np.ptp(plane) or 1)
    points = np.column_stack([np.round(1000 * scaled), labels]).astype(int)
    rows = varied_stretch(labels, N_STEPS)
    data = {
        "first": start + rows.start,
        "path": points[rows].tolist(),
        "backdrop": np.random.default_rng(0).permutation(points)[:_BACKDROP].tolist(),
        "states": {
            k: {"name": state_name(k), "color": plots.state_color(k)}
            for k in np.unique(labels).tolist()
        },
    }
    script = Path(__file__).with_suffix(".js").read_text("utf-8")
    name, alt = slug(label), escape(f"{label}: a dot that jumps among coloured patches.")
    return (
        f'<figure id="{name}" class="cilib-animation">'
        f'<canvas width="900" height="900" role="img" aria-label="{alt}" '
        'style="background: white; max-width: 100%; width: 450px"></canvas>'
        '<p><button type="button">Play</button> '
        f'<input type="range" value="0" max="{len(points[rows]) - 1}" aria-label="Step"> '
        "<span></span></p>"
        f"<figcaption>{legend(label, caption)}</figcaption></figure>"
        f"<script>{{{script}"
        f'play(document.getElementById("{name}"), {json.dumps(data)});}}</script>'
    )
