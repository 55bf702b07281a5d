"""Changes to many fields at once: one of the paper's models, or another unit of time."""

from typing import Any

import numpy as np

from dosinglab.core.presets import PRESETS
from dosinglab.panels.sandbox.scenario import SLOTS, Scenario, describe

HOURS = {"hour": 1, "day": 24, "week": 168}
RATES = ("lambda0", "lambda1", "mu0", "nu0", "kill", "induction")
_TIMES = ("horizon", *(f"{s}_{part}" for s in SLOTS for part in ("cycle", "load_time", "times")))
MODELS = {name.replace("widr", "WiDr"): model for name, model in PRESETS.items()}


def unit_ratio(new: str, old: str) -> float:
    """Return how many `old` units make a `new` one, or 1 if either is of unknown length."""
    return HOURS[new] / HOURS[old] if new in HOURS and old in HOURS else 1


def in_unit(scenario: Scenario, unit: str) -> dict[str, Any]:
    """Return the changes that give the same tumor and the same schedules in another unit."""
    ratio = unit_ratio(unit, scenario["time_unit"])
    if ratio == 1:
        return {"time_unit": unit}
    rates = {name: _scaled(scenario[name], ratio) for name in RATES}
    times = {name: _scaled(scenario[name], 1 / ratio) for name in _TIMES}
    return {"time_unit": unit, **rates, **times}


def with_preset(scenario: Scenario, name: str) -> dict[str, Any]:
    """Return the changes that put the same schedules to one of the paper's models."""
    return in_unit(scenario, MODELS[name].time_unit) | describe(MODELS[name])


def preset_of(scenario: Scenario) -> str | None:
    """Return the name of the paper's model that the scenario has, if it has one."""

    def same(ours: Any, theirs: Any) -> bool:
        return ours == theirs if isinstance(ours, str) else abs(ours - theirs) <= 1e-9 * abs(theirs)

    for name, model in MODELS.items():
        if all(same(scenario[field], value) for field, value in describe(model).items()):
            return name
    return None


def _scaled(value: float | tuple[float, ...], factor: float) -> float | tuple[float, ...]:
    """Multiply, and drop the digits that are only rounding: 0.96, not 0.9600000000000001."""
    scaled = tuple(float(f"{each * factor:.14g}") for each in np.ravel(value))
    return scaled if isinstance(value, tuple) else scaled[0]
