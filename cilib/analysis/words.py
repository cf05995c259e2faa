"""The findings of an analysis in words, for the terminal and for notebooks."""

from html import escape

import pandas as pd

from cilib.analysis.findings import Findings
from cilib.base.checks import NOISE

_MOST_STATES = 12


def state_name(label: int) -> str:
    """Name a corrected label."""
    return "transition" if label == NOISE else f"ruin {label}"


def as_text(result: Findings) -> str:
    """Write the report as plain text. Control characters in users' names are spelled out."""
    blocks = []
    for title, lines in _sections(result).items():
        shown = ("".join(c if c.isprintable() else repr(c)[1:-1] for c in line) for line in lines)
        blocks.append("\n  ".join([title, *shown]))
    return "\n\n".join(blocks)


def as_html(result: Findings) -> str:
    """Write the report as HTML, in which users' names stay text."""
    blocks = (
        f"<p><strong>{escape(title)}</strong></p>"
        f"<ul>{''.join(f'<li>{escape(line)}</li>' for line in lines)}</ul>"
        for title, lines in _sections(result).items()
    )
    return f'<div class="cilib-report tex2jax_ignore mathjax_ignore">{"".join(blocks)}</div>'


def _sections(result: Findings) -> dict[str, list[str]]:
    sections = {
        "Data": [f"Rows: {len(result.x):,}. Columns: {len(result.names)}.", *result.notes],
        "Warnings": list(result.warnings),
        "States": _states(result),
        f"The paper's procedure: {'passed' if result.paper_procedure else 'not passed'}": (
            _procedure(result)
        ),
        f"Our verdict: {result.verdict}": _verdict(result),
    }
    return {title: lines for title, lines in sections.items() if lines}


def _states(result: Findings) -> list[str]:
    lines = [
        f"Clusters: {result.n_clusters} (min_cluster_size={result.settings.min_cluster_size}, "
        f"{result.settings.mst} tree). Ruins: {result.n_ruins}. "
        f"Switches between ruins: {result.n_switches:,}. "
        f"In the transition state: {result.noise_fraction:.1%} of the rows."
    ]
    times = result.residence_times
    for state in times.head(_MOST_STATES).itertuples():
        lines.append(
            f"{state_name(state.Index)}: visits {state.n_visits:,}, "
            f"mean length {state.mean:.1f}, median {state.median:g}"
        )
    return lines + ["… (the rest are in residence_times)"] * (len(times) > _MOST_STATES)


def _procedure(result: Findings) -> list[str]:
    stage = "Stage one (at least two ruins, 10% to 90% in the transition state): "
    if not result.stage_one:
        return [stage + "failed, so the tests are not applied."]
    return [stage + "passed."] + [
        f"{test.Index}: {'passed' if test.passed else 'not passed'}; {test.reason}"
        + ("." if pd.isna(test.p_value) else f" (p = {test.p_value:.3g}).")
        for test in result.tests.itertuples()
    ]


def _verdict(result: Findings) -> list[str]:
    lines = [result.judgement.reason]
    for c in result.judgement.criteria:
        value = "not measured" if c.value is None else f"{float(f'{c.value:.3g}'):g}"
        lines.append(f"{c.name}: {value} (needs {c.relation} {c.threshold:.2g}), {c.status}")
    return lines
