import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from dosinglab.core.search import last_where, minimize_dose, minimize_pair

GRID = np.linspace(0, 1, 41) ** 2
places = st.floats(0, 1)


@given(st.lists(places, min_size=1, max_size=5))
def test_finds_the_bottom_of_each_problems_kink(bottoms):
    found = minimize_dose(lambda c: np.abs(c - np.array(bottoms)[:, None]), GRID)
    assert found == approx(bottoms, abs=1e-9)


def test_a_narrow_valley_wins_though_the_grid_sees_a_wide_one_as_deeper():
    def cost(c):
        return np.minimum((c - 0.8) ** 2, 5 * np.abs(c - 0.26) - 0.01)

    assert GRID[cost(GRID).argmin()] == approx(0.8, abs=0.03)
    assert minimize_dose(cost, GRID) == approx([0.26])


def test_rounding_moves_no_dose_off_an_end():
    assert minimize_dose(lambda c: 1 - 1e-17 * c + 2e-16 * (c > 0) * (c < 1e-5), GRID)[0] == 0
    assert minimize_dose(lambda c: 1 - 2e-16 * (c > 0) * (c < 1e-4), GRID)[0] == 0
    assert minimize_dose(lambda c: -c, GRID)[0] == 1


@given(st.floats(0.6, 0.9), st.floats(0.1, 0.4))
def test_a_pair_follows_a_slanted_valley(high, low):
    def cost(first, second):
        up, down = np.maximum(first, second) - high, np.minimum(first, second) - low
        return 30 * (up - 0.7 * down) ** 2 + (up + down) ** 2

    assert minimize_pair(cost, GRID) == approx((high, low), abs=1e-5)


@given(st.floats(0, 0.7))
def test_a_condition_ends_at_its_first_break(end):
    (found,) = last_where(lambda x: (x <= end) | (x > 0.9), GRID)
    assert end - 1e-9 <= found <= end


def test_a_condition_that_never_breaks_or_never_holds():
    assert last_where(lambda x: x < np.array([[2], [-1]]), GRID).tolist() == [1, 0]
