"""A scenario as a Python script that needs no panel."""

from dosinglab.kit.script import call, keywords, model_code
from dosinglab.panels.sandbox.outcomes import STEPS
from dosinglab.panels.sandbox.scenario import Scenario, model_of, start_of
from dosinglab.panels.sandbox.schedules import RAMP_STEPS, YOURS, schedule_of

_START = """import numpy as np

import dosinglab as dl

{model}
horizon = {horizon!r}
f0 = {f0!r}  # the sensitive fraction at the start; None is the drug-free equilibrium

schedules = {{}}"""
_OPTIMUM = f"""optimum = dl.optimize(model, horizon, f0, steps={STEPS})
schedules[{{name!r}}] = optimum.schedule
print(dl.long_run_optimum(model))"""
_END = """
paths = {name: dl.simulate(model, schedule, f0) for name, schedule in schedules.items()}
for name, path in paths.items():
    print(f"{name}: {np.exp(path.log_size[-1]):.3g} times the starting size")
"""


def script_of(scenario: Scenario) -> str:
    model = model_code(model_of(scenario))
    lines = [_START.format(model=model, horizon=scenario["horizon"], f0=start_of(scenario))]
    names = [scenario[f"{slot}_name"] for slot in (*YOURS, "optimal")]
    for slot, name in zip((*YOURS, "optimal"), names, strict=True):
        # A schedule must not replace another of its name.
        name = name if names.count(name) == 1 else f"{name} ({slot})"
        if slot == "optimal" and scenario["optimal_kind"] == "on":
            lines.append(_OPTIMUM.format(name=name))
        elif slot != "optimal" and schedule_of(scenario, slot):
            lines += _schedule_code(scenario, slot, f"schedules[{name!r}] = dl.Schedule")
    return "\n".join([*lines, _END])


def _schedule_code(scenario: Scenario, slot: str, start: str) -> list[str]:
    """Return the lines that make a slot's schedule. The last one begins with `start`."""
    own = {name.removeprefix(f"{slot}_"): value for name, value in scenario.items()}
    kind, loaded = own["kind"], own.get("load_time", 0)
    if kind == "ramp":
        ends = keywords(start=own["dose"], end=own["other"])
        return [call(f"{start}.ramp", [*ends, "horizon=horizon", f"steps={RAMP_STEPS}"])]
    if kind not in ("constant", "pulsed") or loaded >= scenario["horizon"]:
        schedule = schedule_of(scenario, slot)
        assert schedule
        return [call(start, keywords(times=schedule.times.tolist(), doses=schedule.doses.tolist()))]
    arguments = keywords(dose=own["dose"])
    if kind == "pulsed":
        arguments += keywords(exposure=own["exposure"], cycle=own["cycle"], rest_dose=own["other"])
    if not loaded:
        return [call(f"{start}.{kind}", [*arguments, "horizon=horizon"])]
    times = f"times=[0, *({loaded!r} + after_loading.times[:-1]), horizon]"
    return [
        call(f"after_loading = dl.Schedule.{kind}", [*arguments, f"horizon=horizon - {loaded!r}"]),
        call(start, [times, f"doses=[{own['load_dose']!r}, *after_loading.doses]"]),
    ]
