"""The sandbox's main panel: named schedules side by side."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from dosinglab import Model, Schedule
from dosinglab.core.simulation import Trajectory
from dosinglab.kit import Axis, Line, Panel, Plot, Role, Rule, Scene, Sketch, Slider, Table, words
from dosinglab.kit.controls import Control
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.parameters import Parameters, dose_unit
from dosinglab.kit.scene import Mark
from dosinglab.panels._common import FRACTION, SIZE, dose_axis, time_axis, traced
from dosinglab.panels._optimal import caveat, optimum, stairs
from dosinglab.panels.sandbox import scenario as fields
from dosinglab.panels.sandbox.every_parameter import NAMES, EveryParameter, matters, ranged
from dosinglab.panels.sandbox.scenario import FIELDS, MOST_CYCLES, SLOTS, Scenario

ROLES = {
    "a": Role.DOSE,
    "b": Role.RIVAL,
    "c": Role.GUIDE,
    "drawn": Role.YOURS,
    "optimal": Role.OPTIMUM,
}
_STEPS = 240
_KINDS_WITH = {
    "dose": ("constant", "pulsed", "ramp"),
    "other": ("pulsed", "ramp"),
    "exposure": ("pulsed",),
    "cycle": ("pulsed",),
    "doses": ("on",),
}


class Compare(Panel):
    """Up to four schedules and the optimum, for any model."""

    title = "Schedules side by side"

    def __init__(self, scenario: Scenario) -> None:
        self._opening = scenario
        super().__init__(fields.model_of(scenario))

    @property
    def scenario(self) -> Scenario:
        return {**self._opening, **self.settings._asdict()}

    def parameters(self, model: Model) -> Parameters:
        return EveryParameter(self._opening)

    def controls(self, model: Model) -> Controls:
        opening, unit, top = self._opening, f"{model.time_unit}s", model.c_max
        usual = opening["horizon"]

        def field(name: str, **changes: Any) -> Control:
            return replace(FIELDS[name], value=opening[name], **changes)

        controls = [field("edit"), field("plot")]
        for slot in SLOTS:
            controls += [
                field(f"{slot}_name"),
                field(f"{slot}_kind"),
                field(f"{slot}_dose", unit=dose_unit(model), high=top),
                field(f"{slot}_other", unit=dose_unit(model), high=top),
                field(f"{slot}_exposure"),
                field(f"{slot}_cycle", unit=unit),
            ]
        return [
            *controls,
            *map(field, ("drawn_name", "drawn_kind", "optimal_name")),
            field("drawn_doses", high=top, time_unit=model.time_unit),
            ranged(opening, "horizon", unit, usual / 20, usual * 5, usual / 20),
            *map(field, ("start", "f0")),
        ]

    def adjust_control(self, control: Control, settings: Settings) -> Control:
        if isinstance(control, Sketch):
            return replace(control, horizon=settings.horizon)
        if isinstance(control, Slider) and control.name.endswith("_cycle"):
            shortest = settings.horizon / MOST_CYCLES
            return replace(control, low=shortest, high=settings.horizon, log_from=shortest)
        return control

    def on_show(self, name: str, settings: Settings) -> bool:
        if name in NAMES:
            return matters(name, settings._asdict())
        if name in ("horizon", "start", "f0"):
            return settings.edit == "time" and (name != "f0" or settings.start == "chosen")
        slot, _, part = name.partition("_")
        if slot not in ROLES:
            return True
        needed = part not in _KINDS_WITH or getattr(settings, f"{slot}_kind") in _KINDS_WITH[part]
        return slot == settings.edit.lower() and needed

    def compute(self, model: Model, settings: Settings) -> Scene:
        scenario = settings._asdict()
        outcomes = courses(model, scenario)
        best = outcomes["optimal"][1].log_size[-1]
        doses: list[Mark] = []
        curves: list[Mark] = [Rule("y", 0)]
        rows = [("Schedule", "Final size", "Lowest size", "Total dose", "Over optimum")]
        for slot, role in ROLES.items():
            if slot not in outcomes:
                doses.append(Line([], [], role))
                curves.append(Line([], [], role))
                continue
            (schedule, path), name = outcomes[slot], scenario[f"{slot}_name"]
            jumpy = np.abs(np.diff(schedule.doses)).sum() > 5 * model.c_max
            doses.append(Line(*stairs(schedule), role, name, fine=bool(jumpy)))
            curves.append(
                Line(path.times, path.log_size if settings.plot == "size" else path.f0, role, name)
            )
            final, lowest = path.log_size[-1], path.log_size.min()
            total = words.number(schedule.total_dose, 4)
            rows.append(
                (
                    name,
                    words.factor(final),
                    words.factor(lowest),
                    total,
                    f"× {words.factor(final - best)}",
                )
            )
        time, size = time_axis(model, settings.horizon), outcomes["optimal"][1].log_size
        axis = Axis.around(SIZE, size, [-1, 2], scale="ln") if settings.plot == "size" else FRACTION
        sentence = f"The optimum on {_STEPS} steps leaves the tumor at **{words.size(best)}**."
        if rivals := {
            slot: path.log_size[-1] for slot, (_, path) in outcomes.items() if slot != "optimal"
        }:
            winner = min(rivals, key=rivals.__getitem__)
            sentence += (
                f" The best of yours is {quoted(scenario, winner)}, with "
                f"**{words.factor(rivals[winner] - best)} times** as many cells."
            )
        return Scene(
            [
                # The optimum goes to the back, since its pulses can fill the plot.
                Plot(time, dose_axis(model), [doses[-1], *doses[:-1]]),
                Plot(time, axis, curves),
                Table("Sizes are relative to the start", rows),
            ],
            sentence + caveat(optimum(model, settings.horizon, fields.start_of(scenario), _STEPS)),
        )


def quoted(scenario: Scenario, slot: str) -> str:
    """Return a schedule's name for a sentence, where two asterisks would switch on bold."""
    return "“" + scenario[f"{slot}_name"].replace("**", "∗∗") + "”"


def courses(model: Model, scenario: Scenario) -> dict[str, tuple[Schedule, Trajectory]]:
    """Return each schedule that is on, and the optimum, with the tumor's course under it."""
    f0 = fields.start_of(scenario)
    schedules = {slot: fields.schedule_of(scenario, slot) for slot in (*SLOTS, "drawn")}
    schedules["optimal"] = optimum(model, scenario["horizon"], f0, _STEPS).schedule
    return {slot: (each, _traced(model, each, f0)) for slot, each in schedules.items() if each}


_traced = lru_cache(maxsize=16)(traced)
