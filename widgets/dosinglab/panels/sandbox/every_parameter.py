"""The sandbox's folded controls: every parameter, and the form of every dose response."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from dosinglab import Model
from dosinglab.kit import Slider, Switch
from dosinglab.kit.values.axes import round_up
from dosinglab.kit.values.controls import Setting
from dosinglab.kit.values.parameters import CASES, Parameters, fastest_rate
from dosinglab.panels.sandbox.presets import HOURS, unit_ratio
from dosinglab.panels.sandbox.scenario import EFFECTS, FIELDS, Scenario, model_of

_FORMS_WITH = {"ec50": ("Hill", "exp"), "n": ("Hill",)}
_SHAPE = ("", "_form", "_ec50", "_n")
NAMES = [
    "time_unit",
    "case",
    "lambda0",
    "lambda1",
    "mu0",
    "nu0",
    "c_max",
    *(e + s for e in EFFECTS for s in _SHAPE),
]


def matters(name: str, scenario: Scenario) -> bool:
    """Tell whether a parameter has any effect, in this case and with these forms of response."""
    effect, _, part = name.partition("_")
    induces, inhibits = CASES[scenario["case"]]
    if (effect == "induction" and not induces) or (effect == "inhibition" and not inhibits):
        return False
    return part not in _FORMS_WITH or scenario[f"{effect}_form"] in _FORMS_WITH[part]


def ranged(
    scenario: Scenario, name: str, unit: str, low: float, high: float, log_from: float | None = None
) -> Slider:
    """Return a field's slider with this track, stretched tenfold until it holds the value.

    Any value within the field's own limits may be typed.
    """
    field, value = FIELDS[name], scenario[name]
    assert isinstance(field, Slider)
    while high < value:
        high *= 10
    while low > value:
        # A positive end goes toward 0, and any other away from it.
        low = low / 10 if low > 0 else 10 * low or -high / 10
    low, high = max(low, field.low), min(high, field.high)
    low = min(low, high / 10)
    log_from = log_from and (low or min(log_from, high / 10))
    return replace(field, unit=unit, value=value, track=(low, high), log_from=log_from)


def rate_sliders(scenario: Scenario, opening: Scenario) -> dict[str, Slider]:
    """Return the sliders of the model's numbers, on scales that suit the `opening` scenario."""
    unit, top = scenario["time_unit"], opening["c_max"]
    scale = round_up(fastest_rate(model_of(opening)) * unit_ratio(unit, opening["time_unit"]))
    per = f"per {unit}"
    sliders = [
        ranged(scenario, "lambda0", per, 0, scale),
        ranged(scenario, "lambda1", per, -0.05 * scale, 0.15 * scale),
        ranged(scenario, "kill", per, 0, 2 * scale),
        ranged(scenario, "inhibition", "%", 0, 100),
        ranged(scenario, "c_max", "dose units", top / 10, top * 10, top / 10),
    ]
    for name in ("mu0", "nu0", "induction"):
        sliders.append(ranged(scenario, name, per, 0, scale, scale / 1e3))
    for effect in EFFECTS:
        half_way = ranged(scenario, f"{effect}_ec50", "dose units", top / 1e3, top * 2, top / 1e3)
        sliders += [half_way, ranged(scenario, f"{effect}_n", "", 0.5, 5)]
    return {each.name: each for each in sliders}


class EveryParameter(Parameters):
    """Controls that start on a scenario's model. Each effect is sized by its value at the top dose."""

    def __init__(self, scenario: Scenario) -> None:
        self._opening, unit = scenario, scenario["time_unit"]
        units = tuple(dict.fromkeys([*HOURS, unit]))
        self._controls = [
            Switch("time_unit", "Numbers are per", units, unit),
            *(replace(FIELDS[name], value=scenario[name]) for name in NAMES[1:]),
        ]

    def controls(self, case: str | None = None) -> list[Setting]:
        return list(self._controls)

    def adjusted(self, controls: list[Setting], values: Mapping[str, Any]) -> list[Setting]:
        sliders = rate_sliders(values, self._opening)
        return [sliders.get(each.name, each) for each in controls]

    def model(self, values: Mapping[str, Any]) -> Model:
        return model_of(values)
