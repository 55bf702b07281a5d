"""The optimal schedule of each case: the paper's Figure 2a to 2c."""

from dosinglab import Model, long_run_optimum
from dosinglab.kit import Panel, Scene, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.panels._common import switching_plot
from dosinglab.panels._optimal import (
    boundary_start,
    caveat,
    long_run_dosing,
    optimum,
    schedule_plots,
)


class OptimalSchedule(Panel):
    """What the drug does to switching, the optimal dose, and the composition that it holds."""

    title = "The optimum in each case"
    default_preset = "linear-I"

    def controls(self, model: Model) -> Controls:
        return ["case", "c_max"]

    def compute(self, model: Model, settings: Settings) -> Scene:
        solution, best = optimum(model, self.horizon), long_run_optimum(model)
        boundary = boundary_start(model, solution)
        ending = "It needs no last burst."
        if boundary < self.horizon:
            ending = f"From about {model.time_unit} {words.number(boundary, 2)} it departs for the last burst."
        return Scene(
            [switching_plot(model), *schedule_plots(model, solution, self.horizon)],
            f"The optimum starts at dose **{words.number(solution.schedule.doses[0])}** and heads "
            f"for {long_run_dosing(model)}, which holds f₀ at **{words.number(best.f0)}**. "
            f"{ending} The tumor ends at "
            f"{words.size(solution.trajectory.log_size[-1])}.{caveat(solution)}",
        )
