"""Score the states of cilib, hmmlearn and deeptime, and print the tables of book/benchmarks.md.

The other two libraries are told the true number of states. cilib is told nothing.
"""

import argparse
import logging
import time
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

import cilib
from cilib.systems.controls import find_family

SEEDS = range(100, 103)
DESIGN = [
    "maps interpolated",
    "maps beside white noise",
    "ten maps",
    "Aihara's network",
    "switching chimera",
    "Gissinger's flow",
    "maps on a drifting baseline",
    "three rhythms",
    "two resonances",
    "sleep stages",
    "three loudnesses",
    "four patterns of correlation",
]
HELD_OUT = [
    "seven maps",
    "fifteen maps",
    "travelling waves",
    "spiking assemblies",
    "three voices",
    "six basins",
    "ion channel",
    "whispered vowels",
]
LAG = 5  # rows, for TICA and the Markov model


def by_cilib(x, n_states):
    return cilib.analyze(x).states


def components(x):
    from sklearn.decomposition import PCA

    return PCA(min(x.shape[1], 12), random_state=0).fit_transform((x - x.mean(0)) / x.std(0))


def by_hmmlearn(x, n_states):
    from hmmlearn.hmm import GaussianHMM

    logging.getLogger("hmmlearn").setLevel(logging.ERROR)
    y = components(x)
    sticky = 1 + 100 * np.eye(n_states)
    model = GaussianHMM(n_states, "full", transmat_prior=sticky, n_iter=30, random_state=0)
    model.set_params(implementation="scaling" if n_states > 10 else "log")
    return model.fit(y).predict(y)


def by_deeptime(x, n_states):
    from deeptime.clustering import KMeans
    from deeptime.decomposition import TICA
    from deeptime.markov.msm import MaximumLikelihoodMSM

    y = components(x)
    slow = TICA(lagtime=LAG, dim=min(y.shape[1], 6)).fit_transform(y)
    cells = KMeans(max(100, 3 * n_states), max_iter=30, fixed_seed=1, n_jobs=1).fit_transform(slow)
    chain = MaximumLikelihoodMSM(lagtime=LAG).fit_fetch(cells)
    labels = np.full(cells.max() + 1, -1)
    labels[chain.count_model.state_symbols] = chain.pcca(n_states).assignments
    return labels[cells]


METHODS = {"cilib": by_cilib, "`hmmlearn`": by_hmmlearn, "`deeptime`": by_deeptime}


def simulated(title, seed):
    if title == "switching chimera":
        return cilib.switching_chimera(seed=seed)
    return find_family(title).simulate(seed)


def recorded(path):
    table = pd.read_csv(path)
    return cilib.Simulation(table.iloc[:, :-1].to_numpy(float), pd.factorize(table.iloc[:, -1])[0])


def scores(title, make):
    model, rows = make(), []
    # PCCA+ takes minutes for dozens of states, so the peers get at most 20.
    n_states = min(len(np.unique(model.states[model.states >= 0])), 20)
    for name, method in METHODS.items():
        start = time.perf_counter()
        try:
            with warnings.catch_warnings(action="ignore"):
                score = cilib.state_score(method(model.x, n_states), model.states)
        except (ValueError, RuntimeError):
            if method is by_cilib:
                raise
            score = np.nan
        rows.append((title, name, score, time.perf_counter() - start))
    return rows


def compare(heading, records):
    """Print each record's mean score. A run in which a library fails is left out of its mean."""
    runs = Parallel(-1)(delayed(scores)(*record) for record in records)
    table = pd.DataFrame(sum(runs, []), columns=["title", "method", "score", "time"])
    means = table.pivot_table("score", "title", "method", sort=False, dropna=False)[list(METHODS)]
    means.loc["**Mean**"] = means.mean()
    by_method = table.groupby("method", sort=False)
    means.loc["Seconds a record"] = by_method["time"].mean()
    print(f"\n| {heading} | {' | '.join(METHODS)} |\n{'| --- ' * 4}|")
    for title, row in means.iterrows():
        print(f"| {title} | {' | '.join(f'{value:.2f}' for value in row)} |", flush=True)
    if table["score"].isna().any():
        print("\nFailed runs:", dict(table[table["score"].isna()]["method"].value_counts()))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folder", nargs="?", type=Path, help="of CSV files whose last column is the true state"
    )
    folder = parser.parse_args().folder
    files = sorted(folder.glob("*.csv")) if folder else []
    if folder and not files:
        parser.error(f"{folder} holds no CSV file")
    if files:
        compare("Recording", [(path.stem, partial(recorded, path)) for path in files])
    for heading, titles in (("Used in the design", DESIGN), ("Held out", HELD_OUT)):
        compare(heading, [(t, partial(simulated, t, seed)) for t in titles for seed in SEEDS])
