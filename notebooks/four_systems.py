# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Four systems
#
# Here are four models from the literature, each of which has states by a definition of its own.
# `analyze` gets the trajectory and nothing else. These systems were in view when
# [the method](states.py) was designed; [the verdict's chapter](verdict.py) tries others.
#
# We did not read any parameter in its original paper. Each is our choice, or comes from a public
# program. So we describe each system by what we measure on it.

# %% tags=["parameters"]
n_steps: int = 20000  # rows of each record
seed: int = 3  # chooses the starting points and the noise
n_shown: int = 3000  # rows that are drawn

# %% tags=["hide-input"]
import pandas as pd

from cilib_book import exponents
from cilib_book.display import figure, say, table
from cilib_book.figures import model_and_found
from cilib_book.parameters import convert_parameters

convert_parameters(globals())
findings = {}


def compare(name: str, model: "cilib.Simulation", result: "cilib.Analysis", rows: str) -> None:
    findings[name] = {
        "largest exponent": exponents.largest(name, seed),
        "score of the ruins": round(cilib.state_score(result.labels, model.states), 2) + 0,
        "score of the states": cilib.state_score(result.states, model.states),
        "model's states": model.states.max() + 1,
        "found": result.n_states,
        "kind": result.kind,
    }
    figure(
        model_and_found(model, result.states, n_shown),
        name,
        f"Top: {rows}. Middle: the model's own states. Bottom: those found, each in the colour of "
        "the model's state that it overlaps most, or black if none. Grey is no state.",
        f"{name}: the record, above a strip of its own states and a strip of those found.",
    )
    say(
        f"{result.finding} The states score {findings[name]['score of the states']:.2f}, and "
        f"determinism is {result.determinism}."
    )


# %% [markdown]
# ## Ten maps
#
# This is the itinerancy of {cite:t}`kaneko1990`. Ten of the maps of [chapter 2](02_coupled_maps.py)
# form groups that move as one, dissolve them, and form others. We chose $a = 1.9$ and
# $\varepsilon = 0.186$, add [a trace of noise](08_other_systems.py), and keep every fifth step. A
# state is a partition into at most six groups that agree within 0.01 for 30 rows.

# %%
import cilib

model = cilib.ten_maps(n_steps, seed)
result = cilib.analyze(model.x)

# %% tags=["hide-input"]
compare("Ten maps", model, result, "how far each map is from the first")

# %% [markdown]
# This is the hardest of the four. Most partitions occur once. And the model's definition counts a
# new one whenever two maps drift across its tolerance, where the motion as a whole goes on as
# before, so one found state often covers several of the model's.
#
# ## Aihara's network
#
# A hundred chaotic neurons {cite:p}`adachi1997` store four pictures of 10 × 10 pixels in their
# weights $W$. Each has an output $x$, a feedback $\eta$ and a fatigue $\zeta$:
#
# $$
# \eta' = 0.2\,\eta + W x, \qquad \zeta' = 0.9\,\zeta - 10\,x + a, \qquad
# x' = \frac{1}{1 + e^{-(\eta' + \zeta') / 0.015}}.
# $$
#
# We draw each neuron's $a$ from 1.9 to 2.1, since equal neurons would fuse. The output swings
# between a picture and its negative, and the state is the picture that it clearly resembles most.

# %%
model = cilib.aihara_network(n_steps, seed)
result = cilib.analyze(model.x)

# %% tags=["hide-input"]
compare("Aihara's network", model, result, "how far each neuron's output is from the first's")

# %% [markdown]
# ## A switching chimera
#
# Two rings of six maps {cite:p}`zhang2020` follow $x' = (3f - 1.7\,Lf + \text{noise}) \bmod 1$,
# with $f = x(1 - x)$. The Laplacian $L$ links neighbours in a ring with weight 1, and the rings
# with weight 0.2. One ring is synchronised while the other is not, and noise of $10^{-10}$ makes
# them swap. We keep every 35th step. The state is the synchronised ring.

# %%
model = cilib.switching_chimera(n_steps, seed)
result = cilib.analyze(model.x)

# %% tags=["hide-input"]
compare("Switching chimera", model, result, "how far each map is from the first")

# %% [markdown]
# The states are plain, but the kind is not. A swap takes only a few rows at this sampling, so the
# path in a switch lies near its threshold, and other seeds give another kind. We have no
# independent answer, and so leave this system out of the verdict's calibration.
#
# ## Gissinger's reversals
#
# This flow {cite:p}`gissinger2012` models the reversals of the Earth's magnetic field:
#
# $$
# \dot Q = 0.119\,Q - VD, \qquad \dot D = -0.1\,D + VQ, \qquad \dot V = 0.9 - V + QD.
# $$
#
# We take a row every two units of time. The state is the sign of the dipole $D$.

# %%
model = cilib.gissinger_flow(n_steps, seed)
result = cilib.analyze(model.x)

# %% tags=["hide-input"]
compare("Gissinger's flow", model, result, "the dipole D")

# %% [markdown]
# ## Side by side

# %% tags=["hide-input"]
table(
    pd.DataFrame.from_dict(findings, orient="index").rename_axis("system"),
    "Four systems",
    f"One record of each, with seed {seed}. The Lyapunov exponent is for a step of the model, or a "
    "unit of its time, without noise; a positive one means chaos.",
    ".2f",
)

# %% [markdown]
# Scores vary with the seed. The [benchmarks](#finding-states) give means over several, beside
# other libraries.
