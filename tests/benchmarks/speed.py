"""Measure cilib beside its peers, and print the tables of book/benchmarks.md in Markdown.

Name sections to run only those. ``largest`` needs 20 GB, and runs only when it is named.
"""

import argparse
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from functools import partial
from operator import itemgetter
from pathlib import Path

import numpy as np
import psutil
from threadpoolctl import threadpool_limits

import cilib
from cilib_book.stored import GRID

# Run in a process of its own, for its peak memory. It prints "ready" before the analysis.
ANALYSIS = """
import json, sys, time
import numpy as np, psutil, cilib

kind, n_rows, n_columns, repeats, options = json.loads(sys.argv[1])
cilib.analyze(cilib.gcm(n_steps=2000)).summary()
idle, rng = psutil.Process().memory_info().rss, np.random.default_rng(0)
x = cilib.gcm(n_steps=n_rows) if kind == "maps" else rng.normal(size=(n_rows, n_columns))
if kind == "mixed maps":
    maps = cilib.gcm(n_steps=n_rows)
    for column in x.T:
        column[:] = 0.05 * column + maps @ rng.normal(size=3)
print("ready", flush=True)
times = []
while len(times) < repeats and sum(times) < 2:
    start = time.perf_counter()
    result = cilib.analyze(x, **options)
    result.summary()
    times.append(time.perf_counter() - start)
    sampled = any("even sample" in note for note in result.notes)
    del result
peak = 1024 * next(int(line.split()[1]) for line in open("/proc/self/status") if "VmHWM" in line)
print(json.dumps({"time": min(times), "peak": peak, "added": peak - idle, "sampled": sampled}))
"""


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


def start_analysis(kind, n_rows, n_columns, repeats=1, **options):
    case = json.dumps([kind, n_rows, n_columns, repeats, options])
    process = subprocess.Popen(
        [sys.executable, "-c", ANALYSIS, case],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )
    if process.stdout.readline() != "ready\n":
        raise RuntimeError(process.stderr.read())
    return process


def measure_analysis(kind, n_rows, n_columns):
    output, errors = start_analysis(kind, n_rows, n_columns, repeats=7).communicate()
    if not output:
        raise RuntimeError(errors)
    return json.loads(output)


def entropies():
    import antropy
    from scipy.stats import entropy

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
    import hdbscan

    def peer(x):
        hdbscan.HDBSCAN(300, core_dist_n_jobs=1).fit(x)

    heading("Random cells of the grid", "Cells", "Their time a cell", "`cilib.scan`", "Ratio")
    race({"`hdbscan`": peer}, GRID.cells.sample(120, random_state=1))


def other_libraries():
    import fast_hdbscan
    import numba
    import quitefastmst
    import sklearn.cluster

    numba.set_num_threads(1)
    quitefastmst.omp_set_num_threads(1)
    peers = {
        "`fast_hdbscan`": lambda x: fast_hdbscan.HDBSCAN(min_cluster_size=300).fit(x),
        "scikit-learn": lambda x: sklearn.cluster.HDBSCAN(300, 301, copy=False).fit(x),
        "`quitefastmst` (the tree alone)": lambda x: quitefastmst.mst_euclid(x, M=300),
    }
    heading("Random cells of the grid", "Cells", "Their time a cell", "`cilib.scan`", "Ratio")
    race(peers, GRID.cells.sample(5, random_state=1))

    heading("Columns of 5,000 rows of noise", "`exact_spanning_tree`", "`quitefastmst`", "Ratio")
    for n in (5, 20, 100):
        x = np.random.default_rng(0).normal(size=(5000, n))
        with threadpool_limits(1):
            ours = seconds(partial(cilib.exact_spanning_tree, x, 300), 3)
            theirs = seconds(partial(quitefastmst.mst_euclid, x, M=300))
        row(str(n), f"{ours:.2f} s", f"{theirs:.2f} s", f"{theirs / ours:.0f}")


def race(peers, cells):
    orbits = [cilib.gcm(**cell) for cell in cells.to_dict("records")]
    scan = partial(cilib.scan, cilib.gcm, cells, n_jobs=1, progress=False)
    for warm_up in (scan, *(partial(peer, orbits[0][:1000]) for peer in peers.values())):
        warm_up()
    # The contestants take turns, since the speed of a shared machine drifts.
    scans, theirs = [], dict.fromkeys(peers, 0.0)
    with threadpool_limits(1):
        for i, x in enumerate(orbits):
            if i % 20 == 0:
                scans.append(seconds(scan))
            for name, peer in peers.items():
                theirs[name] += seconds(partial(peer, x))
    ours, n = np.mean(scans), len(cells)
    for name, total in theirs.items():
        row(name, str(n), f"{total / n:.2f} s", f"{ours / n:.3f} s", f"{total / ours:.0f}")


def workers():
    cells = GRID.cells.sample(600, random_state=2)
    scan = partial(cilib.scan, cilib.gcm, progress=False)
    start = seconds(partial(scan, cells[:20], n_jobs=2))
    # One worker and two take turns, since the speed of a shared machine drifts.
    turns = [[seconds(partial(scan, cells[i::2], n_jobs=n)) for n in (1, 2)] for i in range(2)]
    one, two = np.sum(turns, axis=0)
    memory = max((child.memory_info().rss for child in psutil.Process().children()), default=np.nan)
    heading(f"A scan of {len(cells):,} random cells", "Measured")
    row("Two workers against one", f"{one / two:.2f} times as fast")
    row("Starting the workers, once", f"{start:.1f} s")
    row("Memory of a worker", f"{memory / 1e6:.0f} MB")


def growth():
    heading("Record", "Rows", "Time", "Ratio", "Peak memory", "Ratio of added memory", "Clustered")
    for kind, n_columns, n_rows in [
        ("maps", 3, 20_000),
        ("maps", 3, 100_000),
        ("noise", 1, 20_000),
        ("noise", 4, 20_000),
        ("noise", 8, 2_000),
        ("noise", 8, 20_000),
        ("noise", 16, 2_000),
        ("noise", 16, 3_000),
        ("noise", 64, 2_000),
        ("noise", 64, 5_000),
        ("noise", 500, 2_000),
        ("mixed maps", 64, 100_000),
    ]:
        # The two take turns and each keeps its best, since the speed of a shared machine drifts.
        turns, start = [], time.perf_counter()
        while len(turns) < 3 and time.perf_counter() - start < 20:
            turns.append([measure_analysis(kind, n, n_columns) for n in (n_rows, 10 * n_rows)])
        short, long = (min(runs, key=itemgetter("time")) for runs in zip(*turns, strict=True))
        row(
            f"{kind} × {n_columns}",
            f"{n_rows:,} → {10 * n_rows:,}",
            f"{short['time']:.2f} → {long['time']:.2f} s",
            f"{long['time'] / short['time']:.1f}",
            f"{long['peak'] / 1e9:.2f} GB",
            f"{long['added'] / short['added']:.1f}",
            " → ".join("a sample" if case["sampled"] else "all" for case in (short, long)),
        )


def largest():
    heading("The largest input: mixed maps", "Time", "Peak memory")
    for n_rows, n_columns in [(5_000_000, 100), (500_000, 1000)]:
        case = measure_analysis("mixed maps", n_rows, n_columns)
        row(f"{n_rows:,} × {n_columns:,}", f"{case['time']:.0f} s", f"{case['peak'] / 1e9:.1f} GB")


def waiting():
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "maps.csv")
        np.savetxt(file, cilib.gcm(), delimiter=",", header="a,b,c", comments="")
        environment = os.environ | {"NUMBA_CACHE_DIR": folder}  # as empty as after installing
        run = partial(subprocess.run, env=environment, check=True, capture_output=True)
        imports = partial(run, [sys.executable, "-c", "import numba, pandas, scipy.special"])
        analyze = partial(run, [Path(sys.executable).with_name("cilib"), "analyze", file])
        first = seconds(analyze)
        baseline, later = np.median([[seconds(imports), seconds(analyze)] for _ in range(5)], 0)
    heading("Command", "Time", "Ratio")
    row('`python -c "import numba, pandas, scipy.special"`', f"{baseline:.2f} s", "1")
    row("`cilib analyze`, the first time", f"{first:.1f} s", f"{first / baseline:.1f}")
    row("`cilib analyze`, later", f"{later:.2f} s", f"{later / baseline:.1f}")


def interrupts():
    heading("Ctrl-C after two seconds", "Stops within")
    for label, case, options in [
        ("500,000 × 64", ("mixed maps", 500_000, 64), {}),
        ("100,000 × 64, `subsample=False`", ("noise", 100_000, 64), {"subsample": False}),
        ('20,000 × 64, `mst="approximate"`', ("noise", 20_000, 64), {"mst": "approximate"}),
    ]:
        process = start_analysis(*case, **options)
        time.sleep(2)
        process.send_signal(signal.SIGINT)
        row(label, f"{seconds(process.communicate):.1f} s")


if __name__ == "__main__":
    usual = [entropies, scan_cells, other_libraries, workers, growth, waiting, interrupts]
    sections = {section.__name__: section for section in [*usual, largest]}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("section", nargs="*", help=", ".join(sections))
    names = parser.parse_args().section
    if unknown := set(names) - set(sections):
        parser.error(f"no section is called {' or '.join(unknown)}")
    for section in [sections[name] for name in names] or usual:
        section()
