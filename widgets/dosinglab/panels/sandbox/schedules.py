"""The schedules that a scenario's fields mean, and their long-run rates."""

from typing import NamedTuple

import numpy as np

from dosinglab import Model, Schedule
from dosinglab.core.checks import Array
from dosinglab.core.cycles import cycle_rates
from dosinglab.core.model import start_fraction
from dosinglab.core.schedule import even_times
from dosinglab.panels.sandbox.scenario import BLOCKS, SLOTS, Scenario, check_steps, start_of

YOURS = (*SLOTS, "drawn")
MOST_CYCLES, RAMP_STEPS = 10_000, 60


class Phase(NamedTuple):
    """Doses given in turn for their `durations`, and that `repeats` times over."""

    doses: Array
    durations: Array
    repeats: int = 1


def obstacle(scenario: Scenario, slot: str) -> str:
    """Return why a schedule that is switched on cannot be followed, or "" if it can."""
    kind = scenario[f"{slot}_kind"]
    if kind == "file" and not scenario[f"{slot}_times"]:
        return "has no file yet: press Load schedule"
    if kind == "pulsed":
        span = scenario["horizon"] - scenario[f"{slot}_load_time"]
        if span > MOST_CYCLES * scenario[f"{slot}_cycle"]:
            return f"is left out, since the horizon holds over {MOST_CYCLES:,} of its cycles"
    return ""


def phases_of(scenario: Scenario, slot: str) -> list[Phase]:
    """Return slot "a", "b", "c" or "drawn" up to the horizon. One that is off has no phases."""
    kind, horizon = scenario[f"{slot}_kind"], scenario["horizon"]
    if kind == "off" or obstacle(scenario, slot):
        return []
    if slot == "drawn":
        return [Phase(np.array(scenario["drawn_doses"]), np.diff(even_times(horizon, BLOCKS)))]
    if kind == "ramp":
        start, end = scenario[f"{slot}_dose"], scenario[f"{slot}_other"]
        ramp = Schedule.ramp(start, end, horizon, RAMP_STEPS)
        return [Phase(ramp.doses, np.diff(ramp.times))]
    if kind == "file":
        check_steps(scenario, slot)
        # No drug until the first time. The last dose lasts until the horizon.
        edges = np.minimum([0, *scenario[f"{slot}_times"], horizon], horizon)
        doses = np.minimum([0, *scenario[f"{slot}_doses"]], scenario["c_max"])
        return [Phase(doses, np.diff(edges))]
    loaded = min(scenario[f"{slot}_load_time"], horizon)
    loading = Phase(np.array([scenario[f"{slot}_load_dose"]]), np.array([loaded]))
    doses, durations, _ = _cycle(scenario, slot)
    if kind == "constant":
        return [loading, Phase(doses, np.array([horizon - loaded]))]
    repeats, rest = divmod(horizon - loaded, scenario[f"{slot}_cycle"])
    unfinished = np.diff(np.minimum([0, *durations.cumsum()], rest))
    return [loading, Phase(doses, durations, int(repeats)), Phase(doses, unfinished)]


def schedule_of(scenario: Scenario, slot: str) -> Schedule | None:
    """Return a slot's phases as one schedule, or None if it has none."""
    if not (phases := phases_of(scenario, slot)):
        return None
    horizon = scenario["horizon"]
    doses = np.concatenate([np.tile(each.doses, each.repeats) for each in phases])
    durations = np.concatenate([np.tile(each.durations, each.repeats) for each in phases])
    starts = np.append(0, durations.cumsum()[:-1])
    # A phase may be empty, and rounding can leave a sliver at the horizon.
    kept = (np.diff(starts, append=horizon) > 0) & (starts < horizon * (1 - 1e-12))
    return Schedule(np.append(starts[kept], horizon), doses[kept])


def long_run_rate(model: Model, scenario: Scenario, slot: str) -> float | None:
    """Return the growth rate if a schedule went on for ever, or None if it does not repeat."""
    if scenario[f"{slot}_kind"] not in ("constant", "pulsed"):
        return None
    doses, durations, _ = _cycle(scenario, slot)
    loading = [scenario[f"{slot}_load_dose"]] if scenario[f"{slot}_load_time"] else []
    given = model.rates(np.append(doses[durations > 0], loading))
    # The eigenvalue may belong to a state that this tumor lacks, and never enters.
    f0 = start_fraction(model, start_of(scenario))
    if f0 == 1 and not np.any(given.mu):
        return float(np.average(model.rates(doses).lambda0, weights=durations))
    if f0 == 0 and not np.any(given.nu):
        return model.lambda1
    return float(cycle_rates(model, doses, durations))


def _cycle(scenario: Scenario, slot: str) -> Phase:
    """Return what a constant or a pulsed schedule repeats."""
    dose = scenario[f"{slot}_dose"]
    if scenario[f"{slot}_kind"] == "constant":
        return Phase(np.array([dose]), np.ones(1))
    cycle = scenario[f"{slot}_cycle"]
    on = scenario[f"{slot}_exposure"] * cycle
    return Phase(np.array([dose, scenario[f"{slot}_other"]]), np.array([on, cycle - on]))
