"""What an analysis found. Its statistics are computed when first asked for."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from cilib.analysis.settings import Settings
from cilib.base.checks import GAP, NOISE, Floats, Ints
from cilib.base.progress import progress
from cilib.procedure.entropy import entropy_variance
from cilib.procedure.randomness import Outcome, augmented_dickey_fuller, ljung_box, runs_test
from cilib.procedure.ruins import pc1_shares
from cilib.procedure.visits import find_visits, residence_times, runs
from cilib.reading.screening import screen
from cilib.states.contrasts import state_contrasts
from cilib.states.ruins import Ruins
from cilib.states.search import States, find_states
from cilib.verdict.criteria import judge_states
from cilib.verdict.determinism import Determinism, Forecast, forecast
from cilib.verdict.judgement import Judgement, Kind, Verdict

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
        """The lasting states that the verdict judges, with shape (rows,), coded like ``labels``."""
        return self._states.labels

    @cached_property
    def n_states(self) -> int:
        """The number of lasting states."""
        return self._states.count

    @property
    def window(self) -> int:
        """The width in rows of the windows that gave the states; 1 if they are the paper's ruins.

        Without states it is the narrowest width that is tried.
        """
        return self._states.window

    @property
    def state_notes(self) -> tuple[str, ...]:
        """Sentences on how the states were found, or why there are none."""
        return self._states.notes

    @property
    def stays(self) -> pd.DataFrame:
        """Every stay, with its ``state``, ``start`` and ``length`` in rows, and ``segment``.

        A stay lasts from the arrival in a state until it is left for another.
        """
        stays = self._states.stays
        columns = {"state": stays.ruin, "start": stays.start, "length": stays.stop - stays.start}
        return pd.DataFrame(columns | {"segment": self._states.coordinates.segment[stays.start]})

    @property
    def n_state_switches(self) -> int:
        """The number of switches, in which a stay is followed by a stay in another state."""
        return int(self._states.stays.switched.sum())

    @cached_property
    def contrasts(self) -> pd.DataFrame:
        """What sets each state apart, in up to three rows for each, the clearest first.

        A row gives a ``property`` (level, amplitude, synchrony or rhythm) of some ``channels``:
        its ``value`` in the ``state`` and ``elsewhere``, and the ``effect`` in standard
        deviations. Synchrony is a correlation, and rhythm that of a channel with its own past.
        """
        names, delay = self.channel_names or self.names, self._states.coordinates.delay
        return state_contrasts(self._channels, names, self.states, delay)

    @property
    def kind(self) -> Kind:
        """What was found. Only ``"itinerancy"`` has the verdict ``"itinerant"``.

        The others are ``"metastable switching"``, ``"regular tour"``, ``"bursts from one state"``,
        ``"drift"``, ``"no lasting states"``, and ``"unresolved"``, which is ``"inconclusive"``.
        """
        return self.judgement.kind

    @property
    def finding(self) -> str:
        """The kind, explained in two plain sentences."""
        return self.judgement.finding

    @cached_property
    def forecast(self) -> Forecast:
        """The test behind ``determinism``."""
        return forecast(self._states)

    @property
    def determinism(self) -> Determinism:
        """``"shown"`` or ``"not shown"``, which is no proof of noise. The verdict ignores it."""
        return self.forecast.determinism

    @property
    def determinism_reason(self) -> str:
        """The grounds of ``determinism`` in a sentence."""
        return self.forecast.reason

    @property
    def n_clusters(self) -> int:
        """The number of clusters."""
        return int(self.clusters.max()) + 1

    @cached_property
    def n_ruins(self) -> int:
        """The number of ruins in the corrected labels."""
        return len(np.unique(self._runs[0][self._runs[0] > NOISE]))

    @cached_property
    def noise_fraction(self) -> float:
        """The share of the analysed rows in the transition state, by the corrected labels."""
        return float(np.count_nonzero(self.labels == NOISE) / np.count_nonzero(self.labels != GAP))

    @property
    def n_switches(self) -> int:
        """The changes of ruin, in which a visit, however brief, follows one to another ruin."""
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
        return judge_states(self._states)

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
        options = self.settings
        screened = screen(
            self.x, self.names, periodic=options.periodic, standardize=options.standardize
        )
        return (*self.reader_warnings, *screened)

    def summary(self) -> dict[str, Any]:
        """Return the findings as a flat dict of plain values, with None for what is undefined.

        The paper's procedure stops if stage one fails, so the values from
        ``mean_transition_time`` to ``tests_passed`` are then None.
        """
        values: dict[str, Any] = {
            "shannon_variance": entropy_variance(self.shannon_entropy.to_numpy()),
            "permutation_variance": entropy_variance(self.permutation_entropy.to_numpy()),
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

    @property
    def _channels(self) -> Floats:
        return self.x if self.channels is None else self.channels

    @cached_property
    def _states(self) -> States:
        embedded = (self.settings.dimension or 1) > 1
        ruins = Ruins(self.points, self.clusters, self.labels, embedded)
        with progress("finding states"):
            return find_states(self._channels, ruins, self.settings.window)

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
