"""Why on and off have the same Hamiltonian on the target."""

import numpy as np

from dosinglab import Model, long_run_optimum
from dosinglab.core.pontryagin import hamiltonian
from dosinglab.kit import Axis, Dots, Line, Panel, Plot, Role, Rule, Scene, Slider, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import dose_range, padded_dose_axis, rate_axis

_PRICES = np.array([-3.0, 0.0])
# Half a step of the slider.
_TIE = 0.01


class Tie(Panel):
    """The Hamiltonian of no drug and of the top dose, as the costate moves."""

    title = "On or off, at each price"
    default_preset = "uniform-II"

    def controls(self, model: Model) -> Controls:
        return [
            Slider("costate", "Costate", "γ", "", -0.8, _PRICES[0], _PRICES[1]),
            Slider("f0", "Sensitive fraction", "f₀", "", long_run_optimum(model).f0, 0, 1),
        ]

    def compute(self, model: Model, settings: Settings) -> Scene:
        f0, costate, top = settings.f0, settings.costate, model.c_max
        off, on = model.rates(0), model.rates(top)
        line_off, line_on = hamiltonian(off, f0, _PRICES), hamiltonian(on, f0, _PRICES)
        at_off, at_on = hamiltonian(off, f0, costate), hamiltonian(on, f0, costate)
        # A response may jump at 0, so the curve starts just above it.
        doses = dose_range(model)[1:]
        by_dose: list[Mark] = [
            Rule("y", min(at_off, at_on), label="least H"),
            Line(doses, hamiltonian(model.rates(doses), f0, costate), Role.YOURS, "doses between"),
            Dots(0, at_off, Role.OTHER, "off"),
            Dots(top, at_on, Role.RIVAL, "on"),
        ]
        by_price: list[Mark] = [
            Rule("x", costate, Role.YOURS),
            Rule("y", long_run_optimum(model).growth_rate, Role.OPTIMUM, "σ*"),
            Line(_PRICES, line_off, Role.OTHER, "off"),
            Line(_PRICES, line_on, Role.RIVAL, "on"),
        ]
        if abs(at_on - at_off) <= _TIE * abs(on.drift(f0) - off.drift(f0)):
            verdict = "**They tie**, so any mixture of the two is allowed"
        else:
            name, rates = ("On", on) if at_on < at_off else ("Off", off)
            verdict = f"**{name} wins**, and f₀ {'rises' if rates.drift(f0) > 0 else 'falls'}"
        height = rate_axis(model, "Hamiltonian H", line_off, line_on)
        dose_plot = Plot(padded_dose_axis(model), height, by_dose)
        costate_plot = Plot(Axis("Costate γ", _PRICES[0], _PRICES[1]), height, by_price)
        sentence = (
            f"At γ = {words.number(costate, 4)}, H is {words.number(at_off, 2)} off the drug and "
            f"{words.number(at_on, 2)} on it. {verdict}."
        )
        return Scene([dose_plot, costate_plot], sentence)
