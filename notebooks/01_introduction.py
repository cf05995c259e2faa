# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 1. Introduction
#
# Some systems never settle. For a long while the motion looks orderly, as if it had reached an
# attractor. Then the order breaks up, the state is thrown about, and it falls into another
# orderly motion, which does not last either. This is **chaotic itinerancy**
# {cite:p}`tsuda2013`. Each orderly state is called an **attractor ruin**, and the wild stretches
# in between are the **transition state**. Neuroscientists use this picture for a brain that moves
# from one pattern of activity to the next without being pushed.
#
# The phenomenon has no agreed mathematical definition, and is mostly recognised by eye.
# {cite:t}`mierski2025` proposed a procedure that a computer can follow, and published
# [their programs](https://github.com/NikodemMierski/ClusteringCI) {cite:p}`mierski_programs`.
# This part of the book takes their paper section by section, and recomputes each figure and table
# under its number there. "The paper" always means that one.
#
# Every chapter starts with its parameters, which [you can change](../book/running.md). Captions
# and quoted results are computed, so they change too. The folded code only draws and describes,
# and the [glossary](../book/glossary.md) collects the terms.

# %% tags=["parameters"]
a: float = 2.0  # nonlinearity of each map
epsilon: float = 0.2574  # coupling strength, from 0 to 1
n_maps: int = 3  # number of maps
seed: int = 3  # chooses the starting point
mst: str = "approximate"  # spanning tree: the paper's, or "exact"
noise: float = 0.0  # added in each step; see chapter 2

# %% tags=["hide-input"]
from cilib_book.animation import animate
from cilib_book.display import figure, say
from cilib_book.figures import method_diagram
from cilib_book.motion import ZOOM, first_look
from cilib_book.parameters import convert_parameters

convert_parameters(globals())

# %% [markdown]
# ## What it looks like
#
# Our example is a handful of chaotic maps that pull on each other; the
# [next chapter](02_coupled_maps.py) defines them. Two lines make a trajectory and label each of
# its steps.

# %%
import cilib

x = cilib.gcm(a, epsilon, n_maps, seed=seed, noise=noise)
result = cilib.analyze(x, mst=mst)

# %% tags=["hide-input"]
figure(
    first_look(x[:, 0], result.labels, start=20_000),
    "A first look",
    f"The first of {n_maps} coupled maps (a = {a:g}, ε = {epsilon:g}), with a dot for each step. "
    f"Beneath are the label that the method gives each step, and a zoom on {ZOOM} steps.",
    "Dots of a time series coloured by label, above a timeline of the labels and a zoom.",
)
if (a, epsilon, n_maps, seed, noise) == (2, 0.2574, 3, 3, 0):
    say(
        "In a ruin the dots keep to a few bands, which the map runs through in a fixed "
        "rhythm. In the zoom that rhythm breaks, and the dots land anywhere. The whole record has "
        f"{result.n_ruins} ruins, and changes from one to another {result.n_switches} times."
    )
else:
    say(f"With these parameters our verdict is *{result.verdict}*. {result.judgement.reason}")

# %% [markdown]
# The same motion can be watched in the plane of the first two maps. A ruin shows as a figure that
# the trajectory traces again and again.

# %% tags=["hide-input"]
animate(
    x,
    result.labels,
    20_000,
    "The trajectory in motion",
    "Press Play, or drag the slider. The large dot is the present step, with the last few behind "
    "it. The faint dots are a sample of the whole record, in the colours of the figure above.",
)

# %% [markdown]
# ## Why a "ruin"?
#
# An ordinary attractor is stable: every trajectory that starts near it stays near it. Change a
# parameter, and it may lose that stability in just one direction. Trajectories are still drawn in
# along the others, and for a while move as they did on the attractor. But a small deviation in the
# unstable direction grows until it throws them out. What is left looks like the remains of an
# attractor, hence the name.
#
# Such sets are often described with the weaker notion of {cite:t}`milnor1985`. A **Milnor
# attractor** need only attract a set of starting points of positive volume. Points arbitrarily
# close to it may leave, so the slightest push can start a journey to another
# {cite:p}`tsuda2003`.
#
# Itinerancy is one form of **metastability**: motion that passes through regimes which last long,
# but not for ever {cite:p}`rossi2024,hancock2025`. A particle that noise kicks from one well into
# another is metastable too. What marks itinerancy is that regimes follow one another
# unpredictably, with chaotic wandering in between.
#
# ## Earlier ways to detect it
#
# The paper names three signs that had been used before.
#
# - **Lyapunov exponents converge slowly**, since their running averages swing each time the motion
#   changes between order and chaos {cite:p}`tsuda2003`.
# - **Bifurcation analysis** finds the parameters at which attractors lose their stability, and so
#   where ruins may be.
# - **The number of synchronised groups keeps changing**, in a system of many like units.
#
# Each suggests itinerancy, and none decides it. They also need the equations, or units that can be
# compared. The paper's method needs only a trajectory.
#
# ## The method in one picture

# %% tags=["hide-input"]
figure(
    method_diagram(),
    "Figure 1",
    "The method, in our own diagram. Boxes 5 and 6 have fixed rules for passing, and are what we "
    "call the paper's procedure. The paper weighs the dashed boxes too, without a fixed rule.",
    "Seven boxes joined by arrows: trajectory, local entropy, clusters, attractor ruins, stage "
    "one, three tests and PCA.",
)

# %% [markdown]
# The method asks four questions in turn.
#
# 1. **Where is it worth looking?** An itinerant trajectory alternates between order and disorder,
#    so its entropy in a sliding window swings up and down. That is cheap to compute for thousands
#    of parameter values ([chapters 3](03_shannon_entropy.py) and [4](04_permutation_entropy.py)).
# 2. **Where are the ruins?** A trajectory leaves many points where it lingers, so ruins show as
#    dense clusters ([chapter 5](05_clustering.py)).
# 3. **Is the wandering irregular?** Statistical tests look for patterns in the lengths and the
#    order of the visits ([chapter 6](06_itinerancy.py)).
# 4. **Are the ruins more than lines?** Principal component analysis (PCA) unmasks a system that is
#    only one chaotic map. [Chapter 7](07_parameter_scan.py) adds it, and repeats everything over a
#    plane of parameters.
#
# [Chapter 8](08_other_systems.py) tries other systems. The tests can also be passed by records
# that are not itinerant, so beside the paper's procedure we report
# [a verdict of our own](verdict.py).
