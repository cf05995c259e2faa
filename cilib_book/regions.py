"""The paper's regions (a) and (b). It marks them by a letter alone, so the outlines are ours."""

import pandas as pd

DEFINITION = (
    "Region (a) is ε ≥ 0.16 + 0.2 (a − 1.4), above the empty belt. Region (b) is a ≥ 1.6 and "
    "|ε − (a − 1.6) / 2| ≤ 0.06, around the line that the paper gives."
)
OUTLINES = {
    "(a)": [(1.4, 0.16), (2, 0.28)],
    "(b)": [(2, 0.26), (1.6, 0.06), (1.6, -0.06), (2, 0.14)],
}


def by_region(scan: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Return the cells of each region that pass stage one."""
    cells = scan[scan["stage_one"]]
    a, epsilon = cells["a"], cells["epsilon"]
    return {
        "(a)": cells[(epsilon - 0.16 - 0.2 * (a - 1.4)).round(9) >= 0],
        "(b)": cells[(a >= 1.6) & ((epsilon - (a - 1.6) / 2).abs().round(9) <= 0.06)],
    }


def region_statistics(scan: pd.DataFrame) -> pd.DataFrame:
    """Summarise each region, a column for each."""
    return pd.DataFrame(
        {
            name: {
                "cells that pass stage one": len(cells),
                "median transition time (steps)": cells["mean_transition_time"].median(),
                "share with transition time over 5": (cells["mean_transition_time"] > 5).mean(),
                "share with transition time over 10": (cells["mean_transition_time"] > 10).mean(),
                "share passing Ljung–Box": (cells["p_ljung_box"] >= 0.05).mean(),
                "share passing Dickey–Fuller": (cells["p_adf"] <= 0.05).mean(),
                "share passing the runs test": (cells["p_runs"] >= 0.05).mean(),
                "share passing all three": cells["paper_procedure"].mean(),
                "share with D over 0.999": (cells["min_pc1"] > 0.999).mean(),
                "median Shannon variance (bits²)": cells["shannon_variance"].median(),
                "median permutation variance (bits²)": cells["permutation_variance"].median(),
            }
            for name, cells in by_region(scan).items()
        }
    ).rename_axis("region")
