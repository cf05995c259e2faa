# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Your own recording
#
# This notebook turns a file into a report. Without one it takes an example: three coupled maps with
# a little noise. The last section shows how to run it on your own file.

# %% jupyter={"source_hidden": true} tags=["parameters", "hide-input"]
path: str = ""  # the file to read; empty for the example
columns: list[str] = []  # their names; empty for all signals
output_dir: str = ""  # a folder for the exported files, if any
report: str = ""  # a file for the report as one web page, if any
overwrite: bool = False  # whether other results may be replaced
gaps: str = "error"  # error refuses missing values, split splits there
trials: str = ""  # the column that tells trials apart
delimiter: str = ""  # separator of fields; empty detects it
decimal: str = ""  # decimal mark; empty detects it
encoding: str = ""  # of the text; empty detects it
header: str = ""  # true if the first row holds names; empty detects it
key: str = ""  # the array or sheet, in a file that holds several
transpose: str = ""  # true if rows are channels; empty detects it
axes: str = ""  # the order of an array's axes: channels,time,trials
sampling_interval: float = 0.0  # from row to row; 0 takes the file's
time_unit: str = ""  # of that interval; empty takes the file's, or s
periodic: str = ""  # the angles: true, a period, or names such as phi,psi
missing: list[float] = []  # values that mark missing data: -999
window: int = 0  # rows in a window for the states; 0 chooses it
standardize: bool = False  # scale each column to unit variance
min_cluster_size: int = 0  # M; 0 takes 1.5% of the rows
mst: str = "exact"  # spanning tree: exact, or the paper's approximate
subsample: bool = True  # cluster a sample of a very costly record
dimension: int = 0  # of the embedding; 0 takes 3 for one channel
delay: int = 0  # in rows; 0 chooses it
n_components: int = 0  # principal components to cluster; 0 keeps all
radius: int = 0  # L of the entropies; 0 takes 100
bins: int = 100  # of the Shannon entropy
order: int = 3  # d of the permutation entropy
entropy_columns: list[str] = []  # for the entropies; empty for all

# %% jupyter={"source_hidden": true} tags=["hide-input"]
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
from IPython.display import HTML, display

import cilib
from cilib import plots
from cilib.analysis import words
from cilib.report import check_report_path, save_report, state_name
from cilib_book import tables
from cilib_book.display import figure, quote, say, table
from cilib_book.example import write_example
from cilib_book.parameters import convert, convert_parameters

angles, periodic = periodic, ""  # kept as it came: analyze takes many forms
convert_parameters(globals())

# An empty or zero parameter leaves the choice to cilib.
reading = {"columns": columns, "gaps": gaps, "trials": trials, "delimiter": delimiter}
reading |= {"decimal": decimal, "encoding": encoding, "key": key, "axes": axes}
reading |= {"header": header, "transpose": transpose}
reading = {name: value for name, value in reading.items() if value}
for name in reading.keys() & {"header", "transpose"}:
    reading[name] = convert(reading[name], bool, name)
options = {"min_cluster_size": min_cluster_size, "mst": mst, "standardize": standardize}
options |= {"dimension": dimension, "delay": delay, "n_components": n_components}
options |= {"radius": radius, "bins": bins, "order": order, "entropy_columns": entropy_columns}
options |= {"sampling_interval": sampling_interval, "time_unit": time_unit}
options |= {"window": window, "missing": missing}
options = {name: value for name, value in options.items() if value}
options |= {"subsample": subsample, "periodic": None if angles == "" else angles}
if report:
    check_report_path(report, source=path, overwrite=overwrite)

with tempfile.TemporaryDirectory() as scratch:
    data = cilib.read_trajectory(path or write_example(Path(scratch)), **reading)
result = cilib.analyze(data, **options)
interval, unit = result.sampling_interval, result.time_unit

display(
    HTML(f"<p><strong>{result.kind.capitalize()}.</strong> {words.html_text(result.finding)}</p>")
)
say(f"The verdict is **{result.verdict}**, and determinism is **{result.determinism}**.")
if result.warnings:
    quote([f"Warning: {warning}" for warning in result.warnings])

# %% [markdown]
# ## The states

# %% jupyter={"source_hidden": true} tags=["hide-input"]
fig = plots.overview(result)
figure(
    fig,
    "The record",
    f"{len(fig.axes) - 1} of {len(result.names)} channels, above the state of each row.",
    "Channels over time, above a timeline of the states.",
)
quote(words.state_lines(result))
if result.n_states:
    table(tables.states(result), "The states", "A stay lasts until the state is left for another.")
if len(result.contrasts):
    fig, ax = plt.subplots(figsize=(7.5, 0.8 + 0.26 * min(len(result.contrasts), 18)))
    plots.state_contrasts(result, ax)
    figure(
        fig,
        "What sets the states apart",
        "Each state is compared with the others. A longer bar is a clearer difference.",
        "Bars for the levels, amplitudes and synchronies that differ most between the states.",
    )

# %% [markdown]
# ## The grounds of the verdict
#
# The criteria are [explained and calibrated in their own chapter](verdict.py).

# %% jupyter={"source_hidden": true} tags=["hide-input"]
quote(words.verdict_lines(result))
table(tables.criteria(result), "Grounds of the verdict", "Each criterion with its threshold.")
table(tables.sizes(result), "The verdict for other sizes", "M is the minimum cluster size.", ".2f")

# %% [markdown]
# ## The paper's procedure
#
# The paper first looks for stretches of low entropy between bursts of high entropy
# ([chapters 3](03_shannon_entropy.py) and [4](04_permutation_entropy.py)), and then for attractor
# ruins: dense places among the rows ([chapter 5](05_clustering.py)).

# %% jupyter={"source_hidden": true} tags=["hide-input"]
fig, panels = plt.subplots(3, sharex=True, figsize=(7.5, 4.6))
plots.series(result.shannon_entropy.mean(axis=1), 0, "Shannon (bits)", panels[0], lw=0.8)
plots.series(result.permutation_entropy.mean(axis=1), 0, "perm. (bits)", panels[1], lw=0.8)
plots.timeline(result.labels, ax=panels[2]).set(xlabel="row", ylabel="")
for ax in panels:
    ax.label_outer()
plots.time_axis(panels[0], interval, unit)
figure(
    fig,
    "Entropies and ruins",
    f"The local Shannon and permutation entropies (L = {result.settings.radius}), averaged over "
    "the channels, and the paper's label of each row.",
    "Both local entropies over time, above a timeline of the ruins.",
)

names = (*result.names, "")[:2]
if result.points is not result.x:
    names = ("first coordinate clustered", "second coordinate clustered")
fig, ax = plt.subplots(figsize=(7, 4.4))
plots.phase_space(result.points, result.labels, names, ax)
figure(
    fig,
    "The ruins",
    f"Clusters: {result.n_clusters}. Ruins: {result.n_ruins}. In the transition state: "
    f"{result.noise_fraction:.1%} of the rows.",
    "The first two coordinates, coloured by ruin.",
)

times = result.residence_times.join(cilib.residence_intervals(result.labels)[["lower", "upper"]])
if interval:
    times[f"mean ({unit or 'time'})"] = times["mean"] * interval
table(
    times.rename(index=state_name, columns={"n_visits": "visits"}).rename_axis("label"),
    "Residence times",
    "The lengths of visits, in rows. Lower and upper are a 95% bootstrap interval for the mean.",
)
if result.n_ruins > 1:
    fig, (left, right) = plt.subplots(1, 2, figsize=(7.5, 3.8))
    plots.time_axis(plots.survival_curves(result.labels, left), interval, unit, "length")
    plots.switch_diagram(result.labels, right)
    figure(
        fig,
        "Survival and changes of ruin",
        f"Survival curves of the visits, and the changes of ruin: {result.n_switches:,} in all.",
        "Survival curves on logarithmic axes, and a diagram of arrows between the ruins.",
    )

# %% [markdown]
# Stage one needs two ruins and 10% to 90% of the rows in the transition state. Then all three
# tests of [chapter 6](06_itinerancy.py) must be passed.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
say(
    f"Stage one is **{'passed' if result.stage_one else 'not passed'}**, and the procedure as a "
    f"whole is **{'passed' if result.paper_procedure else 'not passed'}**."
)
if result.stage_one:
    table(tables.outcomes(result.tests), "The three tests", "On the visits to ruins.")

# %% [markdown]
# ## What was read

# %% jupyter={"source_hidden": true} tags=["hide-input"]
quote([f"File: {path or 'the example'}", *words.data_lines(result)])
described = data.iloc[:, :20].agg(["min", "mean", "max", "std"]).T.rename_axis("column")
table(described, "Columns", f"{len(described)} of {data.shape[1]} columns.", ".4g")

written = []
if output_dir:
    written += cilib.save_result(result, output_dir, source=path, overwrite=overwrite)
if report:
    written.append(save_report(result, report, source=path, overwrite=overwrite))
if written:
    quote([f"Wrote {name}" for name in written])

# %% [markdown]
# ## Run it on your own file
#
# The rows must be evenly spaced in time. [Reading files](../book/reading.md) lists the formats, and
# [Analyses and their results](../book/results.md) the options. Each is a parameter in this
# notebook's first cell of code:
#
# ```bash
# papermill notebooks/your_data.ipynb out.ipynb -r path my.csv -r columns x,y
# ```
#
# `cilib analyze my.csv --report report.html` gives the same findings as one web page, and so does
# this code, which you can paste and run:
#
# ```python
# import cilib
# from cilib.report import save_report
#
# data = cilib.gcm()  # or cilib.read_trajectory("my.csv")
# result = cilib.analyze(data)
# print(result)
# save_report(result, "report.html")
# ```
