"""Measure cilib beside its peers, in one run, and print the tables of book/benchmarks.md."""

import os

for variable in ("OMP", "OPENBLAS", "MKL", "NUMBA"):
    os.environ[f"{variable}_NUM_THREADS"] = "1"

import subprocess
import sys
import time
from functools import partial

import antropy
import fast_hdbscan
import hdbscan
import numpy as np
import psutil
import quitefastmst
import sklearn.cluster
from scipy.stats import entropy

import cilib
from cilib.analysis import findings as result
from cilib_book.stored import GRID


def seconds(work, repeats=1):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def heading(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))


def entropies():
    x = cilib.gcm()

    def each_window():
        for column in x.T.copy():
            edges = np.histogram_bin_edges(column, 100)
            counts = []
            for i in range(len(column) - 200):
                counts.append(np.histogram(column[i : i + 201], edges)[0])
                antropy.perm_entropy(column[i : i + 201], order=3)
            entropy(counts, base=2, axis=1)

    ours = seconds(lambda: (cilib.local_shannon_entropy(x), cilib.local_permutation_entropy(x)), 20)
    theirs = seconds(each_window)
    heading("Both entropies, 20,000 × 3", "Time", "Ratio")
    row("cilib", f"{ours * 1e3:.2f} ms", "1")
    row(
        "`numpy.histogram` and `antropy` on each window", f"{theirs:.1f} s", f"{theirs / ours:,.0f}"
    )


def scan_cells():
    cells = GRID.cells.sample(40, random_state=1)
    orbits = [cilib.gcm(**cell) for cell in cells.to_dict("records")]
    peers = {
        "`hdbscan`": lambda x: hdbscan.HDBSCAN(300, core_dist_n_jobs=1).fit(x),
        "`fast_hdbscan`": lambda x: fast_hdbscan.HDBSCAN(min_cluster_size=300).fit(x),
        "scikit-learn": lambda x: sklearn.cluster.HDBSCAN(300, 301, copy=False).fit(x),
        "`quitefastmst` (the tree alone)": lambda x: quitefastmst.mst_euclid(x, M=300),
    }
    scan = partial(cilib.scan, cilib.gcm, cells, n_jobs=1)
    for warm_up in (scan, *(partial(peer, orbits[0][:1000]) for peer in peers.values())):
        warm_up()
    # The contestants take turns, since the speed of a shared machine drifts.
    scans, theirs = [], dict.fromkeys(peers, 0.0)
    for i, x in enumerate(orbits):
        if i % 4 == 0:
            scans.append(seconds(scan))
        for name, peer in peers.items():
            theirs[name] += seconds(partial(peer, x))
    ours = np.mean(scans)
    heading(f"{len(cells)} random cells of the grid", "Time a cell", "Ratio")
    row("`cilib.scan` (the whole method)", f"{ours / len(cells):.3f} s", "1")
    for name, total in theirs.items():
        row(name, f"{total / len(cells):.2f} s", f"{total / ours:.0f}")


def workers():
    cells = GRID.cells.sample(2000, random_state=2)
    start = seconds(lambda: cilib.scan(cilib.gcm, cells[:20], n_jobs=2))
    # One worker and two take turns, since the speed of a shared machine drifts.
    one, two = np.sum(
        [
            [seconds(partial(cilib.scan, cilib.gcm, cells[i::5], n_jobs=n)) for n in (1, 2)]
            for i in range(5)
        ],
        axis=0,
    )
    memory = max(child.memory_info().rss for child in psutil.Process().children())
    judge, judging = result.judge, []

    def timed(*arguments):
        start = time.perf_counter()
        judgement = judge(*arguments)
        judging.append(time.perf_counter() - start)
        return judgement

    result.judge = timed
    whole = seconds(lambda: cilib.scan(cilib.gcm, cells[::2], n_jobs=1))
    result.judge = judge
    heading(f"A scan of {len(cells):,} random cells", "Measured")
    row("Two workers against one", f"{one / two:.2f} times as fast")
    row("Starting the workers, once", f"{start:.1f} s")
    row("Memory of a worker", f"{memory / 1e6:.0f} MB")
    row("Time that the verdict adds", f"{sum(judging) / (whole - sum(judging)):.1%}")


def long_records():
    code = """
import sys, time, cilib
x, times = cilib.gcm(n_steps=int(sys.argv[1])), []
for _ in range(6):
    start = time.perf_counter()
    summary = cilib.analyze(x).summary()
    times.append(time.perf_counter() - start)
peak = next(line for line in open("/proc/self/status") if "VmHWM" in line).split()[1]
print(min(times), int(peak) / 1e3, summary["n_ruins"])
"""
    heading("Rows for `analyze`", "Time", "Ratio", "Peak memory of the process", "Ruins")
    first = None
    for n in (20_000, 200_000, 1_000_000):
        time_, peak, ruins = map(
            float, subprocess.check_output([sys.executable, "-c", code, str(n)]).split()
        )
        first = first or time_
        row(f"{n:,}", f"{time_:.3f} s", f"{time_ / first:.1f}", f"{peak:.0f} MB", f"{ruins:.0f}")


def dimensions():
    heading("Columns of 20,000 rows of noise", "`cilib.analyze`", "`quitefastmst`")
    for n in (5, 20, 100):
        x = np.random.default_rng(0).normal(size=(20_000, n))
        ours = seconds(lambda: cilib.analyze(x).summary())  # noqa: B023
        theirs = seconds(lambda: quitefastmst.mst_euclid(x, M=300))  # noqa: B023
        row(str(n), f"{ours:.1f} s", f"{theirs:.1f} s")


if __name__ == "__main__":
    for benchmark in (entropies, scan_cells, workers, long_records, dimensions):
        if benchmark.__name__ in sys.argv[1:] or not sys.argv[1:]:
            benchmark()
