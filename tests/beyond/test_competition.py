import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import dosinglab as dl
from dosinglab.beyond.competition import Ecology, under_adaptive_rule, under_schedule
from tests.reference import effect

MODEL = dl.preset("linear-III")


def by_ode(crowding, escape, pause_at):
    """Return the time to progression, and the total dose, by scipy's solver and its events."""

    def slope(time, counts, dose):
        n0, n1, n2 = counts
        room = 1 - crowding * counts.sum()
        there = (MODEL.mu0 + effect(MODEL.induction, dose)) * n0
        back = (MODEL.nu0 - effect(MODEL.inhibition, dose)) * n1
        return [
            (MODEL.lambda0 * room - effect(MODEL.kill, dose)) * n0 - there + back,
            MODEL.lambda1 * room * n1 + there - back - escape * n1,
            0.01 * room * n2 + escape * n1,
        ]

    def reaches(level):
        def event(time, counts, dose):
            return sum(counts) - level

        event.terminal = True
        return event

    f0 = dl.equilibrium(MODEL, 0).f0
    time, counts, dose, total = 0, [f0, 1 - f0, 0], 10, 0
    while sum(counts) < 1.19:
        events = [reaches(level) for level in ((pause_at, 1.2) if dose else (1,))]
        path = solve_ivp(
            slope, (time, 1e4), counts, events=events, args=[dose], rtol=1e-9, atol=1e-15
        )
        total += dose * (path.t[-1] - time)
        time, counts, dose = path.t[-1], path.y[:, -1], 10 - dose
    return time, total


@pytest.mark.parametrize(("crowding", "escape"), [(0, 0), (0, 1e-6), (0.75, 1e-6), (0.4, 1e-4)])
def test_against_an_ode_solver(crowding, escape):
    ecology = Ecology(MODEL, crowding, escape, 0.01)
    for ours, pause_at in (
        (under_schedule(ecology, dl.Schedule.constant(10, 1e4)), -1),
        (under_adaptive_rule(ecology, 0.5, 1e4), 0.5),
    ):
        expected = by_ode(crowding, escape, pause_at)
        assert (ours.progression, ours.total_dose) == pytest.approx(expected, rel=2e-4)


@given(st.lists(st.floats(1.5, 10), min_size=1, max_size=6))
def test_without_crowding_or_escape_it_is_the_papers_model(doses):
    schedule = dl.Schedule(np.linspace(0, 600, len(doses) + 1), doses)
    ours = under_schedule(Ecology(MODEL, 0, 0, 0.01), schedule)
    paper = dl.simulate(MODEL, schedule, times=ours.times)
    assert np.log(ours.counts.sum(0)) == pytest.approx(paper.log_size, abs=1e-4)
    assert (ours.progression, ours.times[-1]) == (np.inf, 600)


@given(st.floats(0, 0.8), st.floats(1e-8, 1e-4), st.floats(0.1, 0.9))
def test_the_adaptive_rule_keeps_the_size_between_its_limits(crowding, escape, pause_at):
    course = under_adaptive_rule(Ecology(MODEL, crowding, escape, 0.01), pause_at, 3000)
    sizes = course.counts.sum(0)
    assert course.counts.min() >= 0
    assert pause_at - 1e-6 <= sizes.min() <= sizes.max() <= 1.2 + 1e-6
