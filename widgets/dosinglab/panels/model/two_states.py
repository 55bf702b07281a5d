"""The model as a diagram whose arrows follow the rates."""

from dataclasses import replace

import numpy as np

from dosinglab import Model, Schedule
from dosinglab.kit import Axis, Diagram, Panel, Plot, Role, Rule, Scene, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.parameters import fastest_rate
from dosinglab.panels._common import count_lines, course, dose_slider, time_axis
from dosinglab.panels._dish import plain_dish


class TwoStates(Panel):
    """The two cell states and the flows between them, beside the counts and a dish."""

    title = "Two states, and a drug that moves the arrows"

    def controls(self, model: Model) -> Controls:
        return [dose_slider(model, 0), "nu0"]

    def compute(self, model: Model, settings: Settings) -> Scene:
        rates, unit, horizon = model.rates(settings.dose), model.time_unit, self.horizon / 4
        path = course(model, settings.dose, horizon)
        plain = count_lines(course(self.model_at(settings, case="none"), settings.dose, horizon))[1]
        plain = replace(plain, role=Role.GUIDE, label="if the drug only killed")
        counts = Axis("Cells, relative to the starting total", np.log(1e-4), np.log(100), "ln")
        return Scene(
            [
                Diagram(f"Rates per cell and {unit}", _diagram(model, settings.dose)),
                Plot(time_axis(model, horizon), counts, [Rule("y", 0), *count_lines(path), plain]),
                plain_dish(model, Schedule.constant(settings.dose, horizon)),
            ],
            f"At dose {words.number(settings.dose)}, sensitive cells "
            f"{'grow' if rates.lambda0 >= 0 else 'die off'} at a net rate of "
            f"**{words.number(abs(rates.lambda0))}** per {unit}. They turn tolerant at rate "
            f"**{words.number(rates.mu)}**, and tolerant cells return at rate "
            f"**{words.number(rates.nu)}**.",
        )


def _diagram(model: Model, dose: float) -> str:
    rates, top = model.rates(dose), model.rates(model.c_max)
    # Switching is far slower than growth, so its arrows have a scale of their own.
    growth, switching = fastest_rate(model), max(top.mu, model.nu0) or 1
    parts = [
        _cell(105, "Sensitive", "n₀", Role.SENSITIVE),
        _cell(335, "Tolerant", "n₁", Role.TOLERANT),
        _arrow("M166 118 Q215 96 262 113", rates.mu / switching, Role.TOLERANT),
        _text(220, 86, f"μ = {words.number(rates.mu)}"),
        _arrow("M274 162 Q225 184 178 167", rates.nu / switching, Role.SENSITIVE),
        _text(220, 205, f"ν = {words.number(rates.nu)}"),
        _arrow("M105 198 V236", model.kill(dose) / growth, Role.YOURS),
        _text(105, 272, f"killed: {words.number(model.kill(dose))}"),
    ]
    for x, name, rate, role in (
        (105, "λ₀", model.lambda0, Role.SENSITIVE),
        (335, "λ₁", model.lambda1, Role.TOLERANT),
    ):
        loop = f"M{x - 24} 86 C{x - 48} 22 {x + 44} 22 {x + 28} 72"
        parts += [
            _arrow(loop, abs(rate) / growth, role),
            _text(x, 22, f"{name} = {words.number(rate)}"),
        ]
    return (
        '<svg viewBox="0 0 440 282" role="img" font-size="16" text-anchor="middle" '
        f'aria-label="Two cell states, with arrows for growth, kill and switching">{"".join(parts)}</svg>'
    )


def _text(x: float, y: float, text: str) -> str:
    return f'<text x="{x}" y="{y}" fill="currentColor">{text}</text>'


def _cell(x: float, name: str, symbol: str, role: Role) -> str:
    paint = f"fill:{role.color};fill-opacity:.14;stroke:{role.color};stroke-width:2"
    return f'<circle cx="{x}" cy="140" r="52" style="{paint}"/>{_text(x, 138, name)}{_text(x, 160, symbol)}'


def _arrow(path: str, strength: float, role: Role) -> str:
    """Return an arrow whose width grows with `strength`, from 0 to 1. At 0 it is a ghost."""
    width = 1 + 10 * strength
    head, name = 10 + 1.3 * width, f"dl-head-{role.name}-{width:.2f}"
    ghost = 'opacity=".3" stroke-dasharray="3 4"' if strength == 0 else ""
    return (
        f'<marker id="{name}" viewBox="0 0 10 10" refX="4" refY="5" orient="auto" '
        f'markerUnits="userSpaceOnUse" markerWidth="{head:.1f}" markerHeight="{head:.1f}">'
        f'<path d="M0 0L10 5L0 10z" style="fill:{role.color}"/></marker>'
        f'<path d="{path}" fill="none" style="stroke:{role.color}" stroke-width="{width:.2f}" '
        f'marker-end="url(#{name})" {ghost}/>'
    )
