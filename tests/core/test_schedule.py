import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dosinglab as dl


def test_pulses_are_cut_at_the_horizon():
    assert dl.Schedule.pulsed(4, 0.25, 8, 17, rest_dose=1) == dl.Schedule(
        [0, 2, 8, 10, 16, 17], [4, 1, 4, 1, 4]
    )


@given(st.floats(0, 1), st.floats(0.01, 100), st.integers(1, 50))
def test_whole_cycles_give_the_mean_dose(exposure, cycle, cycles):
    schedule = dl.Schedule.pulsed(3, exposure, cycle, cycle * cycles)
    assert np.average(schedule.doses, weights=np.diff(schedule.times)) == pytest.approx(
        3 * exposure, abs=1e-9
    )


def test_a_ramp_steps_through_its_midpoints():
    assert dl.Schedule.ramp(8, 0, 4, steps=4) == dl.Schedule([0, 1, 2, 3, 4], [7, 5, 3, 1])


def test_dose_at_a_switch_is_the_new_one():
    assert dl.Schedule([0, 1, 2], [5, 7]).dose_at([0, 0.5, 1, 2]).tolist() == [5, 5, 7, 7]


def test_a_schedule_keeps_its_own_frozen_copy():
    doses = np.array([1.0])
    schedule = dl.Schedule([0, 1], doses)
    doses[0] = 2
    assert schedule.doses[0] == 1
    with pytest.raises(ValueError, match="read-only"):
        schedule.doses[0] = 2
