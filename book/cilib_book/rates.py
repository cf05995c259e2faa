"""How often the verdict is right on the stored calibrations."""

import re

import pandas as pd
from scipy.stats import binomtest

from cilib.systems.controls import find_family
from cilib_book import stored

# Families whose wandering or whole motion is drawn at random, by words in their titles.
_RANDOM = re.compile(
    r"blobs|shuffled|random phases|levels|loudnesses|correlation|well|staircase|assemblies|channel$"
    r"|resonances|sleep|vowels|narrow|(white|pink|slow|autocorrelated) noise|drift$|jump"
)
_MAPS = re.compile(r"^maps, N=3|^maps with noise")


def load() -> dict[str, pd.DataFrame]:
    """Load the three groups, with each record's ``truth`` and whether the verdict is ``right``."""
    scans = {
        "basic": stored.CALIBRATION,
        "further": stored.FURTHER_CALIBRATION,
        "held out": stored.HELD_OUT_CALIBRATION,
    }
    groups = {name: scan.load() for name, scan in scans.items()}
    for records in groups.values():
        itinerant = records["family"].map(lambda title: find_family(title).itinerant)
        records["truth"] = itinerant.map({True: "itinerant", False: "not itinerant"})
        records["right"] = records["truth"] == records["verdict"]
    return groups


def counts(records: pd.DataFrame) -> dict[str, int]:
    """Count the itinerant records and the others, and the verdicts on each."""
    yes, no = (
        records["verdict"][records["truth"] == truth] for truth in ("itinerant", "not itinerant")
    )
    return {
        "positives": len(yes),
        "found": int((yes == "itinerant").sum()),
        "denied": int((yes == "not itinerant").sum()),
        "others": len(no),
        "accepted": int((no == "itinerant").sum()),
        "inconclusive": int((no == "inconclusive").sum()),
    }


def overview(groups: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """Give each group's rates, with exact binomial intervals."""
    rows = {
        "itinerant, found": ("found", "positives"),
        "itinerant, denied": ("denied", "positives"),
        "others, accepted": ("accepted", "others"),
        "others, inconclusive": ("inconclusive", "others"),
    }
    tallies = {name: counts(records) for name, records in groups.items()}
    columns = {name: [_rate(n[k], n[of]) for k, of in rows.values()] for name, n in tallies.items()}
    return pd.DataFrame(columns, index=list(rows)).rename_axis("records")


def by_family(records: pd.DataFrame) -> pd.DataFrame:
    """Count each family's right, inconclusive and wrong verdicts."""
    families = records.assign(open=records["verdict"] == "inconclusive").groupby(
        "family", sort=False
    )
    right, undecided = families["right"].sum(), families["open"].sum()
    columns = {
        "itinerant": families["truth"].first() == "itinerant",
        "records": families.size(),
        "right": right,
        "inconclusive": undecided,
        "wrong": families.size() - right - undecided,
        "kind": families["kind"].agg(lambda kinds: kinds.mode()[0]),
    }
    return pd.DataFrame(columns)


def is_random(title: str) -> bool:
    """Whether a family has no deterministic chaos in it."""
    return bool(_RANDOM.search(title)) and (
        not re.match("maps|Gissinger|Rössler|Mackey", title) or "random phases" in title
    )


def determinism(records: pd.DataFrame) -> pd.DataFrame:
    """Count the records in which determinism is shown."""
    titles = records["family"]
    parts = {
        "the paper's three maps, also with 10% noise": titles.str.contains(_MAPS),
        "the flows of Rössler, Lorenz-96 and Gissinger": titles.str.match("Röss|Lorenz|Giss"),
        "ten maps, and Aihara's network": titles.isin(["ten maps", "Aihara's network"]),
        "random records": titles.map(is_random),
    }
    shown = records["determinism"] == "shown"
    rows = {name: (part.sum(), shown[part].sum()) for name, part in parts.items()}
    return pd.DataFrame(rows, index=["records", "shown"]).T.rename_axis("families")


def _rate(count: int, total: int) -> str:
    low, high = binomtest(count, total).proportion_ci()
    return f"{count:,} of {total:,} ({100 * low:.1f}–{high:.1%})"
