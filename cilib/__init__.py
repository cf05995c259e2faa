"""Detect chaotic itinerancy in a trajectory. Start with :func:`analyze` and :func:`scan`."""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

# Names load on first use, so that the command line answers --help at once.
_PUBLIC = {
    "checks": ["NOISE", "GAP"],
    "systems": ["gcm", "gaussian_maps", "iterate", "DivergenceError"],
    "controls": ["control"],
    "reading": ["read_trajectory"],
    "embedding": ["delay_embed", "choose_delay", "mutual_information", "join_trials"],
    "entropy": ["local_shannon_entropy", "local_permutation_entropy", "entropy_variance"],
    "spanning_tree": ["exact_spanning_tree", "SpanningTree"],
    "clustering": ["cluster", "silhouette_scores"],
    "ruins": ["transition_matrix", "merge_clusters", "correct_isolated", "pc1_shares"],
    "visits": ["find_visits", "residence_times", "switch_matrix"],
    "randomness": [
        "ljung_box",
        "augmented_dickey_fuller",
        "runs_test",
        "wald_wolfowitz",
        "obrien_dyck",
        "Outcome",
    ],
    "uncertainty": ["residence_intervals", "switch_intervals", "survival"],
    "diagnostics": ["pair_distances", "gcm_lyapunov", "whiskers"],
    "verdict": ["Judgement", "Criterion"],
    "settings": ["Settings"],
    "result": ["Analysis"],
    "analysis": ["analyze", "verdict_by_size"],
    "export": ["save_result"],
    "store": ["load_scan", "StoreError"],
    "scanning": ["scan", "entropy_sweep"],
}
_HOME = {name: module for module, names in _PUBLIC.items() for name in names}
__all__ = list(_HOME)


def __getattr__(name: str) -> Any:
    if name in _HOME:
        return getattr(import_module(f"cilib.{_HOME[name]}"), name)
    if name in _PUBLIC or name == "plots":
        return import_module(f"cilib.{name}")
    raise AttributeError(f"module 'cilib' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "plots", "__version__"]
