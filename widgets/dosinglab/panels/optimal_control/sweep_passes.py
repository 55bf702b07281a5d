"""Inside the sweep: the pass forward, the pass backward, and the response."""

import math

from dosinglab import Model
from dosinglab.core.schedule import even_times, midpoints
from dosinglab.kit import Axis, Dots, Line, Panel, Plot, Role, Scene, Slider
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import FRACTION, padded_dose_axis, time_axis
from dosinglab.panels._optimal import SWEEP_STEPS, sweep_rounds

_ROUNDS = 4
_STAGES = (
    "**Forward.** The fraction is known at the start, and follows the guess from there.",
    "**Backward.** The costate is known at the horizon, where it is 0, and is worked back from there.",
    "**Respond.** With f₀ and γ in hand, each moment gets the dose of least H. That is the next guess.",
)


class SweepPasses(Panel):
    """The first rounds of the sweep, drawn in the order in which they are computed."""

    title = "Forward, backward, respond"
    default_preset = "linear-I"

    def controls(self, model: Model) -> Controls:
        return [Slider("done", "Progress", "", "rounds", 0.2, 0, _ROUNDS, play=30), "induction"]

    def compute(self, model: Model, settings: Settings) -> Scene:
        index = max(math.ceil(settings.done) - 1, 0)
        this = sweep_rounds(model, self.horizon, 0, 0)[index]
        times, time = even_times(self.horizon, SWEEP_STEPS), time_axis(model, self.horizon)
        # Each of the three stages takes a third of a round.
        thirds = 3 * (settings.done - index)
        forward, backward, responded = (
            round(SWEEP_STEPS * min(max(thirds - stage, 0), 1)) for stage in range(3)
        )
        f0, costate = this.passes.f0, this.passes.costate
        reached = SWEEP_STEPS - backward
        middles = midpoints(times)
        doses = [
            Line(middles, this.doses, Role.YOURS, "guess"),
            Line(middles[:responded], this.proposal[:responded], Role.OTHER, "best response"),
        ]
        fractions: list[Mark] = [
            Line(times[: forward + 1], f0[: forward + 1], Role.SENSITIVE),
            Dots(times[forward], f0[forward], Role.SENSITIVE),
        ]
        prices: list[Mark] = [
            Line(times[reached:], costate[reached:], Role.RIVAL),
            Dots(times[reached], costate[reached], Role.RIVAL),
        ]
        fraction_axis = Axis("Forward: sensitive fraction f₀ →", FRACTION.low, FRACTION.high)
        forward_plot = Plot(time, fraction_axis, fractions)
        backward_plot = Plot(time, Axis.around("← Backward: costate γ", 0, costate), prices)
        response_plot = Plot(time, padded_dose_axis(model), doses)
        stage_text = _STAGES[max(math.ceil(thirds - 1e-9) - 1, 0)]
        sentence = f"Round {index + 1} of {_ROUNDS}. {stage_text}"
        return Scene([forward_plot, backward_plot, response_plot], sentence)
