"""What each of a scenario's schedules does to the tumor."""

from functools import lru_cache
from typing import NamedTuple

from dosinglab import Model, Schedule, certificate
from dosinglab.core.checks import Array
from dosinglab.core.optimal import Solution
from dosinglab.core.simulation import Trajectory
from dosinglab.panels._common import traced
from dosinglab.panels._optimal import optimum
from dosinglab.panels.sandbox.scenario import Scenario, start_of
from dosinglab.panels.sandbox.schedules import YOURS, long_run_rate, schedule_of

STEPS = 240


class Outcome(NamedTuple):
    """The `waste` is summed up to each of the path's times. It is None if the optimum is hidden."""

    name: str
    schedule: Schedule
    path: Trajectory
    waste: Array | None
    long_run_rate: float | None


def solution_of(model: Model, scenario: Scenario) -> Solution | None:
    """Return the optimum, unless it is hidden."""
    if scenario["optimal_kind"] == "off":
        return None
    return optimum(model, scenario["horizon"], start_of(scenario), STEPS)


def outcomes_of(model: Model, scenario: Scenario) -> dict[str, Outcome]:
    """Return the outcome of each slot that is on. The optimum comes last."""
    schedules = {slot: schedule_of(scenario, slot) for slot in YOURS}
    if solution := solution_of(model, scenario):
        schedules["optimal"] = solution.schedule
    f0 = start_of(scenario)
    outcomes = {}
    for slot, schedule in schedules.items():
        if schedule:
            path = _path(model, schedule, f0)
            waste = _waste(model, schedule, f0) if solution else None
            rate = long_run_rate(model, scenario, slot)
            outcomes[slot] = Outcome(scenario[f"{slot}_name"], schedule, path, waste, rate)
    return outcomes


_path = lru_cache(maxsize=16)(traced)


@lru_cache(maxsize=16)
def _waste(model: Model, schedule: Schedule, f0: float | None) -> Array:
    times = _path(model, schedule, f0).times
    return certificate(model).waste(Schedule(times, schedule.dose_at(times[:-1])), f0)
