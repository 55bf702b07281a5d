"""Time to progression, with competition for room and a stably resistant state."""

from dataclasses import replace

import numpy as np

from dosinglab import Model, Schedule
from dosinglab.beyond import competition
from dosinglab.core.flow import log
from dosinglab.kit import Axis, Dots, Line, Panel, Plot, Role, Rule, Scene, Slider, Tags, words
from dosinglab.kit.controls import Control
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.parameters import usual_horizon
from dosinglab.kit.scene import Mark
from dosinglab.panels._common import SIZE, time_axis
from dosinglab.panels._optimal import optimum

_ROLES = {"top dose": Role.RIVAL, "the paper’s optimum": Role.OPTIMUM, "adaptive": Role.YOURS}


class Progression(Panel):
    """The top dose, the two-state optimum and an adaptive rule, on a tumor with three states."""

    title = "When a cure is out of reach"

    def controls(self, model: Model) -> Controls:
        per, scale = f"per {model.time_unit}", 12 / self.horizon
        return [
            Slider("crowding", "Crowding", "χ", "share of capacity", 0, 0, 0.8),
            Slider("escape", "Escape", "δ", per, 0, 0, scale / 100, log_from=scale / 1e6),
            Slider("pause", "Pause at size", "", "of the start", 0.5, 0.1, 0.9),
            Slider("lambda2", "Resistant growth", "λ₂", per, scale, scale / 4, 2 * scale),
        ]

    def adjust_control(self, control: Control, settings: Settings) -> Control:
        if isinstance(control, Slider) and control.name == "lambda2":
            return replace(control, enabled=settings.escape > 0)
        return control

    def compute(self, model: Model, settings: Settings) -> Scene:
        # A tumor that the folded controls make faster is followed for less long, at the same cost.
        horizon, unit = 2.5 * min(self.horizon, 2 * usual_horizon(model)), model.time_unit
        ecology = competition.Ecology(model, settings.crowding, settings.escape, settings.lambda2)
        courses = [
            competition.under_schedule(ecology, Schedule.constant(model.c_max, horizon)),
            competition.under_schedule(ecology, optimum(model, horizon, steps=150).schedule),
            competition.under_adaptive_rule(ecology, settings.pause, horizon),
        ]
        sizes: list[Mark] = [Rule("y", np.log(competition.PROGRESSION), label="progression")]
        resistant: list[Mark] = []
        for (name, role), path in zip(_ROLES.items(), courses, strict=True):
            sizes.append(
                Line(
                    path.times, log(path.counts.sum(0).clip(0)), role, name, fine=role is Role.YOURS
                )
            )
            resistant.append(Line(path.times[::4], log(path.counts[2, ::4].clip(0)), role))
        ends = [path.progression for path in courses]
        sizes.append(Dots(ends, np.full(3, np.log(competition.PROGRESSION)), Role.GUIDE))
        top, optimal, adaptive = (
            f"**{'over ' if end > horizon else ''}{words.duration(min(end, horizon), unit)}**"
            for end in ends
        )
        hint = [] if settings.escape else ["none arise while δ is 0"]
        resistant.append(
            Tags([horizon / 2] * len(hint), [np.log(1e-3)] * len(hint), hint, centered=True)
        )
        time = time_axis(model, horizon)
        return Scene(
            [
                Plot(time, Axis(SIZE, np.log(0.01), np.log(2.5), "ln"), sizes),
                Plot(
                    time,
                    Axis(
                        "Resistant cells n₂, relative to the starting size",
                        np.log(1e-7),
                        np.log(2.5),
                        "ln",
                    ),
                    resistant,
                ),
            ],
            f"The time to progression is {top} under the top dose, {optimal} under the paper’s "
            f"optimum, and {adaptive} under the adaptive rule.",
        )
