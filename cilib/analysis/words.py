"""The findings of an analysis in words, for the terminal, for notebooks and for the web page."""

from html import escape
from typing import Any

import pandas as pd

from cilib.analysis.findings import Findings
from cilib.analysis.phrases import contrast_phrase, duration, number, printable, state_name
from cilib.base.checks import GAP, NOISE

_MOST_STATES = 12


def as_text(result: Findings) -> str:
    """Write the report as plain text. Control characters in users' names are spelled out."""
    blocks = (
        "\n  ".join([title, *map(printable, lines)]) for title, lines in _sections(result).items()
    )
    return "\n\n".join([printable(result.finding), *blocks])


def as_html(result: Findings) -> str:
    """Write the report as HTML, in which users' names stay text."""
    blocks = "".join(
        f"<p><strong>{escape(title)}</strong></p>{html_list(lines)}"
        for title, lines in _sections(result).items()
    )
    return (
        '<div class="cilib-report tex2jax_ignore mathjax_ignore">'
        f"<p>{html_text(result.finding)}</p>{blocks}</div>"
    )


def html_text(text: object) -> str:
    """Write any value as HTML that shows it, and does nothing else."""
    return escape(printable(text), quote=False)


def html_list(lines: list[str] | tuple[str, ...]) -> str:
    """Write sentences as an HTML list."""
    return f"<ul>{''.join(f'<li>{html_text(line)}</li>' for line in lines)}</ul>"


def data_lines(result: Findings) -> list[str]:
    """Say what was read, and what was done to it."""
    size = f"Rows: {len(result.x):,}. Columns: {len(result.names)}."
    if (interval := result.sampling_interval) is not None:
        unit = result.time_unit or "units of time"
        size += (
            f" A row every {number(interval, 6)} {unit}, "
            f"and {number(len(result.x) * interval, 4)} {unit} in all."
        )
    return [size, *result.notes]


def state_lines(result: Findings) -> list[str]:
    """Count the states and the switches, and say how they were found."""
    counts = f"Lasting states: {result.n_states}."
    if result.n_states:
        share = (result.states == NOISE).sum() / (result.states != GAP).sum()
        counts += f" Switches: {result.n_state_switches:,}. In no state: {share:.1%} of the rows."
    lines = [counts, *result.state_notes]
    if result.n_states and result.window > 1 and result.sampling_interval is not None:
        lines.append(f"A window is {_duration(result.window, result)}.")
    return lines


def state_table(result: Findings) -> pd.DataFrame:
    """Describe each state in words: its share of the rows, its stays, and what sets it apart."""
    shares = pd.Series(result.states[result.states != GAP]).value_counts(normalize=True)
    contrasts = result.contrasts
    rows = [
        (
            state,
            f"{shares[state]:.1%}",
            f"{len(lengths):,}",
            _duration(lengths.mean(), result),
            "; ".join(map(_contrast, contrasts[contrasts["state"] == state].itertuples())),
        )
        for state, lengths in result.stays.groupby("state")["length"]
    ]
    columns = ["state", "share of rows", "stays", "mean stay", "set apart by"]
    return pd.DataFrame(rows, columns=columns).set_index("state")


def criterion_table(result: Findings) -> pd.DataFrame:
    """Give each criterion of the verdict in words."""
    rows = [
        (
            c.name,
            "not measured" if c.value is None else number(c.value),
            f"{c.relation} {number(c.threshold)}",
            c.status,
            c.meaning,
        )
        for c in result.judgement.criteria
    ]
    columns = ["criterion", "value", "needs", "status", "meaning"]
    return pd.DataFrame(rows, columns=columns).set_index("criterion")


def verdict_lines(result: Findings) -> list[str]:
    """Give the reason for the verdict, and beside it the evidence of determinism."""
    lines = [result.judgement.reason]
    if (needed := result.judgement.rows_needed) and result.sampling_interval is not None:
        lines.append(f"The record needs about {_duration(needed, result)}.")
    return [*lines, f"Determinism: {result.determinism}. {result.determinism_reason}"]


def procedure_title(result: Findings) -> str:
    """Say whether the paper's procedure is passed."""
    return f"The paper's procedure: {'passed' if result.paper_procedure else 'not passed'}"


def procedure_lines(result: Findings) -> list[str]:
    """Give the paper's ruins, the visits to them, and its two stages."""
    lines = [
        f"Clusters: {result.n_clusters} (min_cluster_size={result.settings.min_cluster_size}, "
        f"{result.settings.mst} tree). Ruins: {result.n_ruins}. "
        f"Changes of ruin: {result.n_switches:,}. "
        f"In the transition state: {result.noise_fraction:.1%} of the rows."
    ]
    times = result.residence_times
    for own in times.head(_MOST_STATES).itertuples():
        lines.append(
            f"{state_name(own.Index)}: visits {own.n_visits:,}, mean length "
            f"{_duration(own.mean, result)}, median {_duration(own.median, result)}"
        )
    if len(times) > _MOST_STATES:
        lines.append("… (the rest are in residence_times)")

    stage = "Stage one (at least two ruins, 10% to 90% in the transition state): "
    if not result.stage_one:
        return [*lines, stage + "failed, so the tests are not applied."]
    tests = (
        f"{test.Index}: {'passed' if test.passed else 'not passed'}; {test.reason}"
        + ("." if pd.isna(test.p_value) else f" (p = {test.p_value:.3g}).")
        for test in result.tests.itertuples()
    )
    return [*lines, stage + "passed.", *tests]


def _sections(result: Findings) -> dict[str, list[str]]:
    criteria = (
        f"{c.Index}: {c.value} (needs {c.needs}), {c.status}"
        for c in criterion_table(result).itertuples()
    )
    sections = {
        "Warnings": list(result.warnings),
        "States": [*state_lines(result), *_each_state(result)],
        f"Our verdict: {result.verdict}": [*verdict_lines(result), *criteria],
        procedure_title(result): procedure_lines(result),
        "Data": data_lines(result),
    }
    return {title: lines for title, lines in sections.items() if lines}


def _each_state(result: Findings) -> list[str]:
    table, lines = state_table(result), []
    for state, share, n_stays, mean, apart in table.head(_MOST_STATES).itertuples():
        line = f"state {state}: {share} of the rows, stays {n_stays}, mean stay {mean}"
        lines.append(f"{line}; {apart}" if apart else line)
    if len(table) > _MOST_STATES:
        lines.append("… (the rest are in stays and contrasts)")
    return lines


def _contrast(row: Any) -> str:
    """Give a contrast with enough digits to tell its two values apart."""
    differing = (d for d in range(3, 10) if number(row.value, d) != number(row.elsewhere, d))
    digits = next(differing, 3)
    values = f"{number(row.value, digits)} against {number(row.elsewhere, digits)} elsewhere"
    measure = {"synchrony": "correlation ", "rhythm": "autocorrelation "}.get(row.property, "")
    return f"{contrast_phrase(row)} ({measure}{values})"


def _duration(rows: float, result: Findings) -> str:
    return duration(rows, result.sampling_interval, result.time_unit)
