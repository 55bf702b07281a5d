import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from dosinglab.kit import words
from dosinglab.kit.typed import readings


@given(st.floats(1e-30, 1e30), st.sampled_from([-1, 1]))
def test_a_printed_number_reads_back_to_three_digits(size, sign):
    assert readings(words.number(sign * size)) == approx([sign * size], rel=0.0051)


def test_a_pace_is_the_time_to_halve_or_double():
    assert words.pace(np.log(0.5) / 24, "hour") == "halves every 24 hours"
    assert words.pace(np.log(2), "day") == "doubles every 1 day"


def test_sizes_beyond_a_float():
    assert words.size(np.log(0.25)) == "25% of its starting size"
    assert words.factor(1000 * np.log(10)) == "10¹⁰⁰⁰"
