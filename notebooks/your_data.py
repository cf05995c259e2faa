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
# This notebook turns a file into a report. Give it a path, and if you like the columns and a
# folder for the results:
#
# ```bash
# papermill notebooks/your_data.ipynb report.ipynb -p path my.csv -p columns x,y -p output_dir out
# ```
#
# The rows must be evenly spaced in time. [Reading files](../book/reading.md) lists the formats and
# options, and `cilib analyze my.csv` prints the same findings in a terminal. Without a path, the
# notebook makes an example: three coupled maps with a little noise, saved as a spreadsheet would.

# %% tags=["parameters"]
path: str = ""  # the file to read; empty for the example
columns: list[str] = []  # names of the columns; empty for all that look like signals
output_dir: str = ""  # a folder for the labels, the visits and the summary; empty writes nothing
overwrite: bool = False  # whether earlier results in that folder may be replaced
gaps: str = "error"  # error to refuse missing values, or split to split the record there
trials: str = ""  # name of the column that tells trials apart
delimiter: str = ""  # separator of fields; empty detects it
decimal: str = ""  # decimal mark; empty detects it
encoding: str = ""  # of the text; empty detects it
header: str = ""  # true if the first row holds names, false if not; empty detects it
key: str = ""  # the array in .npz or .mat, or the sheet in .xlsx
transpose: str = ""  # true if rows are channels, false if not; empty detects it
standardize: bool = False  # scale each column to unit variance
min_cluster_size: int = 0  # M; 0 takes 1.5% of the rows
mst: str = "exact"  # spanning tree: exact, or approximate as in the paper
dimension: int = 0  # of the delay embedding; 0 takes 3 for one channel and none for more
delay: int = 0  # in rows; 0 chooses it
n_components: int = 0  # principal components to cluster; 0 keeps all coordinates
radius: int = 0  # L of the entropies; 0 takes 100
bins: int = 100  # of the Shannon entropy
order: int = 3  # d of the permutation entropy
entropy_columns: list[str] = []  # columns whose entropy is computed; empty for all

# %% tags=["hide-input"]
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt

import cilib
from cilib import plots
from cilib.report import state_name
from cilib_book import tables
from cilib_book.display import figure, quote, say, table
from cilib_book.example import write_example
from cilib_book.parameters import convert, convert_parameters

convert_parameters(globals())

# An empty or zero parameter leaves the choice to cilib.
reading = {"columns": columns, "gaps": gaps, "trials": trials, "delimiter": delimiter}
reading |= {"decimal": decimal, "encoding": encoding, "key": key}
reading |= {"header": header, "transpose": transpose}
reading = {name: value for name, value in reading.items() if value}
for name in reading.keys() & {"header", "transpose"}:
    reading[name] = convert(reading[name], bool, name)
options = {"min_cluster_size": min_cluster_size, "mst": mst, "standardize": standardize}
options |= {"dimension": dimension, "delay": delay, "n_components": n_components}
options |= {"radius": radius, "bins": bins, "order": order, "entropy_columns": entropy_columns}
options = {name: value for name, value in options.items() if value}

scratch = tempfile.TemporaryDirectory()
file = path or write_example(Path(scratch.name))

# %% [markdown]
# ## What was read

# %%
data = cilib.read_trajectory(file, **reading)
result = cilib.analyze(data, **options)

# %% tags=["hide-input"]
scratch.cleanup()
quote(
    [f"File: {path or 'the example'}", *result.notes, *(f"Warning: {w}" for w in result.warnings)]
)
described = data.iloc[:, :20].agg(["min", "mean", "max", "std"]).T.rename_axis("column")
table(described, "Columns", f"{len(described)} of {data.shape[1]} columns.", ".4g")

# %% [markdown]
# ## The series and their entropies
#
# Look for stretches of low entropy between bursts of high entropy
# ([chapters 3](03_shannon_entropy.py) and [4](04_permutation_entropy.py)).

# %% tags=["hide-input"]
shown = result.names[:4]
fig, axes = plt.subplots(len(shown) + 3, sharex=True, figsize=(7.5, 4.2 + len(shown)))
for ax, name, values in zip(axes, shown, result.x.T, strict=False):
    plots.series(values, 0, name[:14], ax, lw=0.3)
for ax, name, entropy, color in [
    (axes[-3], "Shannon (bits)", result.shannon_entropy, "C0"),
    (axes[-2], "perm. (bits)", result.permutation_entropy, "C1"),
]:
    plots.series(entropy.mean(axis=1), 0, name, ax, color=color, lw=0.8)
plots.timeline(result.labels, ax=axes[-1])
for ax in axes:
    ax.label_outer()
figure(
    fig,
    "The record",
    f"{len(shown)} of {len(result.names)} channels; the local Shannon and permutation entropies "
    f"(L = {result.settings.radius}), averaged over the channels; and the states.",
    "The first channels over time, above both local entropies and a timeline of the states.",
)

# %% [markdown]
# ## Ruins and residence times

# %% tags=["hide-input"]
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
table(
    times.rename(index=state_name, columns={"n_visits": "visits"}),
    "Residence times",
    "In rows. The last two columns are a 95% bootstrap interval for the mean.",
)
if result.n_ruins > 1:
    fig, (left, right) = plt.subplots(1, 2, figsize=(7.5, 3.6))
    plots.survival_curves(result.labels, left)
    plots.switch_diagram(result.labels, right)
    figure(
        fig,
        "Survival and switches",
        f"Survival curves of the visits, and the switches: {result.n_switches:,} in all.",
        "Survival curves on logarithmic axes, and a diagram of arrows between the ruins.",
    )

# %% [markdown]
# ## The paper's procedure
#
# Stage one needs two ruins and 10% to 90% of the rows in the transition state. Then all three
# tests of [chapter 6](06_itinerancy.py) must be passed.

# %% tags=["hide-input"]
say(
    f"Stage one is **{'passed' if result.stage_one else 'not passed'}**, and the procedure as a "
    f"whole is **{'passed' if result.paper_procedure else 'not passed'}**."
)
if result.stage_one:
    table(tables.outcomes(result.tests), "The three tests", "On the visits to ruins.")

# %% [markdown]
# ## Our verdict
#
# The criteria are [explained and calibrated in their own chapter](verdict.py).

# %% tags=["hide-input"]
say(f"The verdict is **{result.verdict}**. {result.judgement.reason}")
table(tables.criteria(result), "Grounds of the verdict", "Each criterion with its threshold.")
table(tables.sizes(result), "The verdict for other sizes", "M is the minimum cluster size.", ".2f")

# %%
if output_dir:
    written = cilib.save_result(result, output_dir, source=path, overwrite=overwrite)
    quote([f"Wrote {name}" for name in written])
