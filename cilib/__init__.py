"""Detect chaotic itinerancy in a trajectory. Start with :func:`analyze` and :func:`scan`."""

import sys as _sys
import typing as _typing

from cilib.base.moved import MovedModules as _MovedModules

__version__ = "0.2.0"

_sys.meta_path.append(_MovedModules())

# Editors and type checkers read these imports. At run time a name loads on first use, from the
# same list, so that the command line answers --help at once.
if _typing.TYPE_CHECKING:
    from cilib import plots as plots
    from cilib.analysis.export import save_result
    from cilib.analysis.pipeline import analyze, verdict_by_size
    from cilib.analysis.result import Analysis
    from cilib.analysis.settings import Settings
    from cilib.base.checks import GAP, NOISE
    from cilib.clustering.density import cluster, silhouette_scores
    from cilib.clustering.embedding import (
        choose_delay,
        delay_embed,
        join_trials,
        mutual_information,
    )
    from cilib.clustering.spanning_tree import SpanningTree, exact_spanning_tree
    from cilib.procedure.diagnostics import gcm_lyapunov, pair_distances, whiskers
    from cilib.procedure.entropy import (
        entropy_variance,
        local_permutation_entropy,
        local_shannon_entropy,
    )
    from cilib.procedure.randomness import (
        Outcome,
        augmented_dickey_fuller,
        ljung_box,
        obrien_dyck,
        runs_test,
        wald_wolfowitz,
    )
    from cilib.procedure.ruins import (
        correct_isolated,
        merge_clusters,
        pc1_shares,
        transition_matrix,
    )
    from cilib.procedure.uncertainty import residence_intervals, survival, switch_intervals
    from cilib.procedure.visits import find_visits, residence_times, switch_matrix
    from cilib.reading import read_trajectory
    from cilib.scanning.grids import entropy_sweep, scan
    from cilib.scanning.store import StoreError, load_scan
    from cilib.systems.controls import control
    from cilib.systems.maps import DivergenceError, gaussian_maps, gcm, iterate
    from cilib.systems.published import aihara_network, gissinger_flow, switching_chimera, ten_maps
    from cilib.systems.scoring import state_score
    from cilib.systems.simulation import Simulation
    from cilib.verdict import Criterion, Forecast, Judgement
else:
    _PUBLIC = {
        "base.checks": ["NOISE", "GAP"],
        "systems.maps": ["gcm", "gaussian_maps", "iterate", "DivergenceError"],
        "systems.controls": ["control"],
        "systems.published": ["ten_maps", "aihara_network", "switching_chimera", "gissinger_flow"],
        "systems.scoring": ["state_score"],
        "systems.simulation": ["Simulation"],
        "reading": ["read_trajectory"],
        "clustering.embedding": [
            "delay_embed",
            "choose_delay",
            "mutual_information",
            "join_trials",
        ],
        "procedure.entropy": [
            "local_shannon_entropy",
            "local_permutation_entropy",
            "entropy_variance",
        ],
        "clustering.spanning_tree": ["exact_spanning_tree", "SpanningTree"],
        "clustering.density": ["cluster", "silhouette_scores"],
        "procedure.ruins": [
            "transition_matrix",
            "merge_clusters",
            "correct_isolated",
            "pc1_shares",
        ],
        "procedure.visits": ["find_visits", "residence_times", "switch_matrix"],
        "procedure.randomness": [
            "ljung_box",
            "augmented_dickey_fuller",
            "runs_test",
            "wald_wolfowitz",
            "obrien_dyck",
            "Outcome",
        ],
        "procedure.uncertainty": ["residence_intervals", "switch_intervals", "survival"],
        "procedure.diagnostics": ["pair_distances", "gcm_lyapunov", "whiskers"],
        "verdict": ["Judgement", "Criterion", "Forecast"],
        "analysis.settings": ["Settings"],
        "analysis.result": ["Analysis"],
        "analysis.pipeline": ["analyze", "verdict_by_size"],
        "analysis.export": ["save_result"],
        "scanning.store": ["load_scan", "StoreError"],
        "scanning.grids": ["scan", "entropy_sweep"],
    }
    _HOME = {name: module for module, names in _PUBLIC.items() for name in names}

    def __getattr__(name: str) -> _typing.Any:
        from importlib import import_module, util

        if name in _HOME:
            return getattr(import_module(f"cilib.{_HOME[name]}"), name)
        if name.isidentifier() and util.find_spec(f"cilib.{name}"):
            return import_module(f"cilib.{name}")
        raise AttributeError(f"module 'cilib' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "plots", "__version__"]


__all__ = [
    "Analysis",
    "Criterion",
    "DivergenceError",
    "Forecast",
    "GAP",
    "Judgement",
    "NOISE",
    "Outcome",
    "Settings",
    "Simulation",
    "SpanningTree",
    "StoreError",
    "aihara_network",
    "analyze",
    "augmented_dickey_fuller",
    "choose_delay",
    "cluster",
    "control",
    "correct_isolated",
    "delay_embed",
    "entropy_sweep",
    "entropy_variance",
    "exact_spanning_tree",
    "find_visits",
    "gaussian_maps",
    "gcm",
    "gcm_lyapunov",
    "gissinger_flow",
    "iterate",
    "join_trials",
    "ljung_box",
    "load_scan",
    "local_permutation_entropy",
    "local_shannon_entropy",
    "merge_clusters",
    "mutual_information",
    "obrien_dyck",
    "pair_distances",
    "pc1_shares",
    "read_trajectory",
    "residence_intervals",
    "residence_times",
    "runs_test",
    "save_result",
    "scan",
    "silhouette_scores",
    "state_score",
    "survival",
    "switch_intervals",
    "switch_matrix",
    "switching_chimera",
    "ten_maps",
    "transition_matrix",
    "verdict_by_size",
    "wald_wolfowitz",
    "whiskers",
]
