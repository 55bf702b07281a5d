"""The sweep fails where dynamic programming succeeds."""

from dataclasses import replace

import numpy as np

from dosinglab import Model, Schedule
from dosinglab.kit import Axis, Dots, Line, Panel, Plot, Role, Rule, Scene, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import padded_dose_axis, time_axis
from dosinglab.panels._optimal import (
    ROUNDS,
    SWEEP_STEPS,
    caveat,
    optimum,
    stairs,
    sweep_rounds,
    sweep_sliders,
)


class TwoSolvers(Panel):
    """A round of the sweep and its record so far, against the solution by dynamic programming."""

    title = "The sweep under uniform induction"
    default_preset = "uniform-II"

    def controls(self, model: Model) -> Controls:
        return [*sweep_sliders(10, 0.7), "case"]

    def compute(self, model: Model, settings: Settings) -> Scene:
        rounds, index = sweep_rounds(model, self.horizon, settings.damping, 0), int(settings.round)
        solution = optimum(model, self.horizon, steps=SWEEP_STEPS)
        time = time_axis(model, self.horizon)
        this, least = rounds[index], solution.trajectory.log_size[-1]
        dose = padded_dose_axis(model)
        sizes = np.array([each.passes.log_size for each in rounds])
        record: list[Mark] = [
            Rule("y", least, Role.OPTIMUM, "optimum"),
            Line(np.arange(ROUNDS + 1), sizes, Role.GUIDE, "sweep"),
            Dots(index, sizes[index], Role.YOURS),
        ]
        times = solution.schedule.times
        sweep_lines = [
            Line(*stairs(Schedule(times, this.doses)), Role.YOURS, "guess"),
            Line(*stairs(Schedule(times, this.proposal)), Role.OTHER, "best response"),
        ]
        sweep_plot = Plot(time, replace(dose, label="The sweep’s dose"), sweep_lines)
        solved = Line(*stairs(solution.schedule), Role.OPTIMUM, "optimal on these steps", fine=True)
        optimum_plot = Plot(time, replace(dose, label=f"The dose by {solution.method}"), [solved])
        size_axis = Axis.around("Final size", least - 0.3, least + 8, sizes[index], scale="ln")
        record_plot = Plot(Axis("Round", 0, ROUNDS), size_axis, record)
        sentence = (
            f"In round {index} the sweep leaves **{words.factor(sizes[index] - least)} times** as "
            "many cells as the optimum, and its guess and response differ by up to "
            f"{words.number(this.mismatch)}. Its best round leaves "
            f"**{words.factor(np.fmin.reduce(sizes) - least)} times** as many.{caveat(solution)}"
        )
        return Scene([sweep_plot, optimum_plot, record_plot], sentence)
