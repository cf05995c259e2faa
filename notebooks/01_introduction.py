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
# {cite:p}`tsuda2013`.
#
# Each orderly state is called an **attractor ruin**. Like an attractor, it pulls nearby
# trajectories in; unlike one, it has a way out. The wild stretches in between are the
# **transition state**. Neuroscientists use this picture for a brain that moves from one pattern
# of activity to the next without being pushed.
#
# The phenomenon has no agreed mathematical definition, and is mostly recognised by eye.
# {cite:t}`mierski2025` proposed a procedure that a computer can follow. This part of the book
# takes their paper section by section, and recomputes each figure and table under its number
# there. "The paper" always means that one.
#
# Every chapter starts with its parameters, which [you can change](../book/running.md). Captions
# and quoted results are computed, so they change too.

# %% tags=["parameters"]
a: float = 2.0  # nonlinearity of each map
epsilon: float = 0.2574  # coupling strength, from 0 to 1
n_maps: int = 3  # number of maps
seed: int = 3  # chooses the starting point
mst: str = "approximate"  # spanning tree: approximate as in the paper, or exact

# %% tags=["hide-input"]
import cilib
from cilib_book.display import figure, say
from cilib_book.figures import method_diagram, series_and_states
from cilib_book.parameters import convert_parameters

convert_parameters(globals())

# %% [markdown]
# ## What it looks like
#
# Our example is a handful of chaotic maps that pull on each other; the
# [next chapter](02_coupled_maps.py) defines them. Two lines make a trajectory and label each of
# its steps.

# %%
x = cilib.gcm(a, epsilon, n_maps, seed=seed)
result = cilib.analyze(x, mst=mst)

# %% tags=["hide-input"]
figure(
    series_and_states(x[:5000, 0], result.labels[:5000], start=20_000),
    "A first look",
    f"The first of {n_maps} coupled maps (a = {a:g}, ε = {epsilon:g}), and the state that the "
    "method assigns to each step.",
    "A time series above a timeline with one line for each ruin and one for the transition state.",
)
if result.verdict == "itinerant":
    say(
        "Where the upper curve fills an even band, the trajectory is in a ruin. Where the band "
        f"frays, it is in transit. The whole record has {result.n_ruins} ruins and "
        f"{result.n_switches} switches between them."
    )
else:
    say(f"With these parameters our verdict is *{result.verdict}*. {result.judgement.reason}")

# %% [markdown]
# ## The method in one picture

# %% tags=["hide-input"]
figure(
    method_diagram(),
    "Figure 1",
    "The method, in our own diagram. Boxes 5 and 6 have fixed rules for passing, and are what we "
    "call the paper's procedure. The paper also weighs the entropies and the shape of the ruins, "
    "without a fixed rule.",
    "Six boxes joined by arrows: trajectory, local entropy, clusters, attractor ruins, stage one "
    "and three tests.",
)

# %% [markdown]
# The method asks three questions in turn.
#
# 1. **Where is it worth looking?** An itinerant trajectory alternates between order and disorder,
#    so its entropy in a sliding window swings up and down. That is cheap to compute for thousands
#    of parameter values ([chapters 3](03_shannon_entropy.py) and [4](04_permutation_entropy.py)).
# 2. **Where are the ruins?** A trajectory leaves many points where it lingers, so ruins show as
#    dense clusters ([chapter 5](05_clustering.py)).
# 3. **Is the wandering irregular?** Statistical tests look for patterns in the lengths and the
#    order of the visits ([chapter 6](06_itinerancy.py)).
#
# [Chapter 7](07_parameter_scan.py) repeats this over a plane of parameters, and adds a look at
# the shape of the ruins. [Chapter 8](08_other_systems.py) tries other systems.
#
# The tests can also be passed by records that are not itinerant. So beside the paper's procedure
# we report [a verdict of our own](verdict.py).
