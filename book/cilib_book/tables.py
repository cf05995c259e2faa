"""Parts of a result, arranged for reading."""

import pandas as pd

import cilib


def outcomes(tests: pd.DataFrame) -> pd.DataFrame:
    """Arrange a table of tests."""
    names = {"p_value": "p", "passed": "passed", "reason": "finding"}
    return tests[list(names)].rename(columns=names).rename_axis("test")


def criteria(result: cilib.Analysis) -> pd.DataFrame:
    """Arrange the criteria of the verdict."""
    rows = result.criteria
    needs = rows["relation"] + rows["threshold"].map("\N{NO-BREAK SPACE}{:.2g}".format)
    return rows.assign(needs=needs)[["value", "needs", "status", "meaning"]].rename_axis(
        "criterion"
    )


def summary(result: cilib.Analysis) -> pd.DataFrame:
    """Arrange the summary as one column."""
    return pd.Series(result.summary(), dtype=object).to_frame("value").rename_axis("entry")


def sizes(result: cilib.Analysis) -> pd.DataFrame:
    """Arrange the verdicts for other minimum cluster sizes."""
    names = ["clusters", "ruins", "share of noise", "paper's procedure", "verdict", "decided by"]
    return cilib.verdict_by_size(result).set_axis(names, axis=1).rename_axis("M")
