"""The paper's steps: entropies, ruins, visits and tests, with intervals and checks on them."""
