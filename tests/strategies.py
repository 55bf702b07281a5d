"""Hypothesis strategies for models and schedules."""

import numpy as np
from hypothesis import strategies as st

import dosinglab as dl
from tests.reference import random_model

seeds = st.integers(0, 2**32 - 1)
fractions = st.sampled_from([0.0, 1.0]) | st.floats(1e-9, 1)
models = st.builds(
    lambda seed, linear: random_model(np.random.default_rng(seed), linear), seeds, st.booleans()
)


@st.composite
def treatments(draw):
    """A model, and a schedule that it allows."""
    model = draw(models)
    share = st.sampled_from([0.0, 1.0]) | st.floats(1e-6, 1)
    pieces = draw(st.lists(st.tuples(st.floats(0.01, 200), share), min_size=1, max_size=12))
    durations, shares = np.array(pieces).T
    return model, dl.Schedule(np.append(0, durations.cumsum()), shares * model.c_max)
