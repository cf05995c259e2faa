"""The paper's claims on its method in general."""

import numpy as np

import cilib
from cilib.systems.controls import NOT_ITINERANT
from cilib_book import stored
from cilib_book.claims.rows import Chapter, Claims


def method(alarms: dict[str, int]) -> Claims:
    """Check what the paper says of its method in general, given the :func:`false_alarms`."""
    row = Chapter("08_other_systems")
    five = cilib.analyze(cilib.gcm(2, 0.234, 5))
    yield row(
        "N = 5 at ε = 0.234 is itinerant", "yes",
        f"{_both(five)} (runs test: p = {five.summary()['p_runs']:.0e})",
        five.paper_procedure, five.verdict == "itinerant",
    )  # fmt: skip
    gaussian = cilib.analyze(cilib.gaussian_maps(n_steps=100_000))
    yield row(
        "Two Gaussian maps are itinerant", "yes, citing others",
        f"{_both(gaussian)} (stage one: {gaussian.noise_fraction:.0%} noise)",
        gaussian.paper_procedure, gaussian.verdict == "itinerant",
    )  # fmt: skip
    x = cilib.gcm(2, 0.21, 10)
    plain, ten = cilib.analyze(x), cilib.analyze(np.sort(x, axis=1))
    many = cilib.analyze(cilib.gcm(2, 0.21, 100), n_components=5, entropy_columns=[0])
    yield row(
        "The method works in any dimension", "in principle",
        f"our verdict at N = 10 is “{plain.verdict}”, and with sorted maps “{ten.verdict}”; ruins "
        f"found at N = 100: {many.n_ruins}",
        many.n_ruins >= 2, ten.verdict == "itinerant",
    )  # fmt: skip
    yield Chapter("verdict")(
        "Stage one and the three tests confirm itinerancy", "yes",
        f"{alarms['paper_alarms']} of {alarms['controls']:,} records without it pass too",
        alarms["paper_alarms"] <= 0.05 * alarms["controls"],
    )  # fmt: skip


def _both(result: cilib.Analysis) -> str:
    passes = "passes" if result.paper_procedure else "fails"
    return f"{result.verdict} by our verdict; it {passes} the paper's procedure"


def false_alarms() -> dict[str, int]:
    """Count the records without itinerancy in the calibration, and those accepted each way."""
    records = stored.CALIBRATION.load()
    records = records[records["family"].isin(list(NOT_ITINERANT))]
    return {
        "controls": len(records),
        "paper_alarms": int(records["paper_procedure"].sum()),
        "our_alarms": int((records["verdict"] == "itinerant").sum()),
    }
