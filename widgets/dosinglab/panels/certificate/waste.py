"""A drawn schedule's waste, hour by hour, and the account of its final size."""

import numpy as np

from dosinglab import Model, Schedule, certificate, simulate
from dosinglab.core.long_run import best_constant_dose
from dosinglab.core.schedule import even_times, midpoints
from dosinglab.kit import Line, Panel, Patch, Plot, Role, Scene, Switch, Table, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.parameters import fastest_rate
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import dose_sketch, drawing_plot, rate_axis, time_axis
from dosinglab.panels._optimal import feedback_law

BLOCKS, PARTS = 24, 20
SMALL = 0.05


class Waste(Panel):
    """Where a schedule loses, by the certificate's price."""

    title = "Where does a schedule lose?"
    default_preset = "linear-II"

    def controls(self, model: Model) -> Controls:
        steady = min(float(f"{best_constant_dose(model):.3g}"), model.c_max)
        return [
            dose_sketch(model, steady, BLOCKS, self.horizon),
            "case",
            Switch("answer", "The dose that wastes nothing", ("hide", "show"), "hide"),
        ]

    def compute(self, model: Model, settings: Settings) -> Scene:
        proof, unit = certificate(model), model.time_unit
        times = even_times(self.horizon, BLOCKS * PARTS)
        schedule = Schedule(times, np.repeat(settings.doses, PARTS))
        path, waste = simulate(model, schedule), proof.waste(schedule)
        middles, hourly = midpoints(times), np.diff(waste) / np.diff(times)

        shown = slice(None if settings.answer == "show" else 0)
        free = np.interp(path.f0, *feedback_law(model))
        answer = Line(times[shown], free[shown], Role.OPTIMUM, "no waste, when shown")
        rate: list[Mark] = [
            Patch([0, *middles, self.horizon], [0, *hourly, 0], Role.RIVAL),
            Line(middles, hourly, Role.RIVAL, fine=True),
        ]
        floor, final = proof.growth_rate * self.horizon, path.log_size[-1]
        entries = {
            "Floor × time": floor,
            "Sensitivity spent": final - floor - waste[-1],
            "Waste": waste[-1],
            "Final log size": final,
        }
        rows = [(name, f"{value:+.3f}".replace("-", "−")) for name, value in entries.items()]
        # The axis has room for the first hour of the schedule that the panel opens on.
        opening = proof.waste(Schedule.constant(best_constant_dose(model), times[1]))[-1] / times[1]
        up = rate_axis(model, "Waste ω", 0, opening, 0.1 * fastest_rate(model))
        half = times[np.argmax(waste >= waste[-1] / 2)]
        sentence = (
            f"Your schedule wastes **{waste[-1]:.2f}** in all, which multiplies the final size by "
            f"**{words.factor(round(waste[-1], 3))}**. "
        )
        if waste[-1] < SMALL:
            sentence += "That is **almost nothing**."
        else:
            sentence += f"Half of that is lost by {unit} {words.number(half)}."
        dose_plot = drawing_plot(model, self.horizon, answer)
        waste_plot = Plot(time_axis(model, self.horizon), up, rate)
        account = Table("The account", [("Entry", "In log size"), *rows])
        return Scene([dose_plot, waste_plot, account], sentence)
