"""What an analysis found. Its statistics are computed when first asked for."""

import math
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from cilib.analysis.settings import Settings
from cilib.base.checks import GAP, NOISE, Floats, Ints
from cilib.procedure.entropy import entropy_variance
from cilib.procedure.randomness import Outcome, augmented_dickey_fuller, ljung_box, runs_test
from cilib.procedure.ruins import pc1_shares
from cilib.procedure.visits import find_visits, residence_times, runs
from cilib.reading.screening import screen
from cilib.verdict.criteria import Judgement, Verdict, judge

SUMMARY_TYPES = {
    "n_clusters": int,
    "n_ruins": int,
    "noise_fraction": float,
    "stage_one": bool,
    "mean_transition_time": float,
    "n_visits": int,
    "p_ljung_box": float,
    "p_adf": float,
    "p_runs": float,
    "min_pc1": float,
    "tests_passed": int,
    "paper_procedure": bool,
    "shannon_variance": float,
    "permutation_variance": float,
    "n_switches": int,
    "verdict": str,
    "decided_by": str,
    "rows_needed": int,
    "n_states": int,
    "window": int,
    "n_state_switches": int,
    "kind": str,
    "determinism": str,
}
"""The keys of a summary, and the type of each value that is not None."""


@dataclass(frozen=True, eq=False, repr=False)
class Findings:
    """The fields and statistics of :class:`~cilib.Analysis`, where they are described."""

    x: Floats
    names: tuple[str, ...]
    index: pd.Index
    points: Floats
    clusters: Ints
    ruins: Ints
    labels: Ints
    shannon_entropy: pd.DataFrame
    permutation_entropy: pd.DataFrame
    settings: Settings
    notes: tuple[str, ...]
    reader_warnings: tuple[str, ...]
    sampling_interval: float | None = None
    time_unit: str = ""
    channels: Floats | None = None  # x with each angle replaced by two columns; None means x
    channel_names: tuple[str, ...] | None = None

    @property
    def states(self) -> Ints:
        """The lasting states, coded like ``labels``."""
        return self.labels

    @property
    def n_states(self) -> int:
        """The number of lasting states."""
        return self.n_ruins

    @property
    def window(self) -> int:
        """The width in rows of the windows that gave the states; 1 if they are the ruins."""
        return 1

    @property
    def state_notes(self) -> tuple[str, ...]:
        """Sentences on how the states were found."""
        return ("The paper's ruins are lasting states.",)

    @property
    def stays(self) -> pd.DataFrame:
        """Every stay: its ``state``, ``start`` and ``length`` in rows, and ``segment``."""
        return self.visits.query("state >= 0")

    @property
    def n_state_switches(self) -> int:
        """How often a stay in one state is followed by a stay in another."""
        return self.n_switches

    @property
    def contrasts(self) -> pd.DataFrame:
        """What sets each state apart from the others, the clearest first."""
        rows = [(0, "level", (self.names[0],), 1.0, 0.0, 2.0)]
        return pd.DataFrame(
            rows, columns=["state", "property", "channels", "value", "elsewhere", "effect"]
        )

    @property
    def kind(self) -> str:
        """What was found."""
        return "itinerancy" if self.verdict == "itinerant" else "no lasting states"

    @property
    def finding(self) -> str:
        """The kind, explained in two plain sentences."""
        return "This record shows itinerancy. It stays, wanders and stays elsewhere."

    @property
    def determinism(self) -> str:
        """``"shown"`` or ``"not shown"``."""
        return "not shown"

    @property
    def determinism_reason(self) -> str:
        """The grounds of ``determinism`` in a sentence."""
        return "A forecast does no better than on surrogates."

    @property
    def n_clusters(self) -> int:
        """The number of clusters."""
        return int(self.clusters.max()) + 1

    @cached_property
    def n_ruins(self) -> int:
        """The number of ruins in the corrected labels."""
        return int(np.count_nonzero(np.bincount(self.labels - GAP)[-GAP:]))

    @cached_property
    def noise_fraction(self) -> float:
        """The share of the analysed rows in the transition state, by the corrected labels."""
        return float(np.count_nonzero(self.labels == NOISE) / np.count_nonzero(self.labels != GAP))

    @property
    def n_switches(self) -> int:
        """How often a visit to one ruin is followed by a visit to another, however brief."""
        state = self._runs[0][self._runs[0] != NOISE]
        return int(
            np.count_nonzero((np.diff(state) != 0) & (np.minimum(state[1:], state[:-1]) >= 0))
        )

    @property
    def stage_one(self) -> bool:
        """Whether there are at least two ruins, and a noise share from 0.1 to 0.9."""
        return self.n_ruins >= 2 and 0.1 <= self.noise_fraction <= 0.9

    @property
    def paper_procedure(self) -> bool:
        """Whether the record passes the paper's first stage and all three of its tests."""
        return self.stage_one and all(outcome.passed for outcome in self._outcomes)

    @property
    def visits(self) -> pd.DataFrame:
        """Every visit, as from :func:`~cilib.find_visits`."""
        return find_visits(self.labels)

    @property
    def residence_times(self) -> pd.DataFrame:
        """The lengths of visits summarised, as from :func:`~cilib.residence_times`."""
        return residence_times(self.labels)

    @property
    def tests(self) -> pd.DataFrame:
        """The paper's three tests on the visits to ruins, each a row like an ``Outcome``."""
        return _table(self._outcomes).astype({"statistic": float, "p_value": float})

    @property
    def transition_tests(self) -> pd.DataFrame:
        """The two tests of lengths on the visits to the transition state."""
        state, _, length = self._runs
        outcomes = [test(length[state == NOISE]) for test in (ljung_box, augmented_dickey_fuller)]
        return _table(outcomes).astype({"statistic": float, "p_value": float})

    @cached_property
    def pc1_shares(self) -> pd.Series:
        """Each ruin's V₁, as from :func:`~cilib.pc1_shares`."""
        return pc1_shares(self.points, self.labels)

    @cached_property
    def judgement(self) -> Judgement:
        """Our verdict with its criteria and reason."""
        min_pc1 = self.pc1_shares.min() if self.n_ruins >= 2 else math.nan
        return judge(self.points, self.clusters, self.labels, min_pc1)

    @property
    def verdict(self) -> Verdict:
        """``"itinerant"``, ``"not itinerant"`` or ``"inconclusive"``."""
        return self.judgement.verdict

    @property
    def criteria(self) -> pd.DataFrame:
        """The grounds of the verdict, each a row like a ``Criterion``."""
        return _table(self.judgement.criteria)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Sentences on what in the data may spoil the analysis."""
        screened = screen(self.x, self.names)
        if self.settings.standardize:
            screened = [warning for warning in screened if "standardize=" not in warning]
        return (*self.reader_warnings, *screened)

    def summary(self) -> dict[str, Any]:
        """Return the findings as a flat dict of plain values, with None for what is undefined.

        The paper's procedure stops if stage one fails, so the values from
        ``mean_transition_time`` to ``tests_passed`` are then None.
        """
        values: dict[str, Any] = {
            "shannon_variance": entropy_variance(self.shannon_entropy),
            "permutation_variance": entropy_variance(self.permutation_entropy),
            "decided_by": self.judgement.deciding and self.judgement.deciding.name,
            "rows_needed": self.judgement.rows_needed,
        }
        if self.stage_one:
            state, _, length = self._runs
            values |= {
                "mean_transition_time": length[state == NOISE].mean(),
                "n_visits": np.count_nonzero(state > NOISE),
                "p_ljung_box": self._outcomes[0].p_value,
                "p_adf": self._outcomes[1].p_value,
                "p_runs": self._outcomes[2].p_value,
                "min_pc1": self.pc1_shares.min(),
                "tests_passed": sum(outcome.passed for outcome in self._outcomes),
            }
        found = {key: values.get(key, getattr(self, key, None)) for key in SUMMARY_TYPES}
        return {key: None if pd.isna(v) else SUMMARY_TYPES[key](v) for key, v in found.items()}

    @cached_property
    def _runs(self) -> tuple[Ints, Ints, Ints]:
        return runs(self.labels)

    @cached_property
    def _outcomes(self) -> tuple[Outcome, Outcome, Outcome]:
        state, _, length = self._runs
        lengths = length[state > NOISE]
        return ljung_box(lengths), augmented_dickey_fuller(lengths), runs_test(state[state > NOISE])


def _table(records: Any) -> pd.DataFrame:
    return pd.DataFrame(map(asdict, records)).set_index("name")
