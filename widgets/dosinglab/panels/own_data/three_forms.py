"""The fits of no, linear and uniform induction, with their residuals and AIC."""

from dataclasses import replace

import numpy as np

from dosinglab import Model
from dosinglab.core.checks import Array
from dosinglab.fitting import Counts, report
from dosinglab.fitting.contest import lowest_aic
from dosinglab.kit import Axis, Cloud, Dots, Line, Plot, Role, Rule, Scene, Switch, Table, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.scene import Mark
from dosinglab.panels.own_data._fitted import Fitted, counts_plot, fitted_curves, some_rows


class ThreeForms(Fitted):
    """One form's curves through the counts, what they miss, and all the forms compared."""

    title = "Three forms, one set of counts"

    def controls(self, model: Model) -> Controls:
        analysis = self.analysis_of(model)
        names = tuple(map(report.name_of, (*analysis.fits, analysis.one_state)))
        doses = _dose_names(analysis.data)
        unit = f" ({analysis.data.dose_unit})" if analysis.data.dose_unit else ""
        return [
            Switch("form", "Induction", names, report.name_of(report.featured(analysis))),
            Switch("marked", f"Marked dose{unit}", doses, doses[-1]),
        ]

    def compute(self, model: Model, settings: Settings) -> Scene:
        analysis = self.analysis_of(model)
        data = analysis.data
        fits = report.compared(analysis)
        fit = next(fit for fit in fits if report.name_of(fit) == settings.form)
        arm = _dose_names(data).index(settings.marked)
        dose, lines = data.groups.doses[arm], fitted_curves(fit)
        amount = analysis.amount(dose)
        tint = arm / (len(lines) - 1)
        marked_fit = Line(*lines[arm], Role.YOURS, f"fit at {amount}", tint=tint)
        counts = counts_plot(data, _ends(data, lines), "fit", [*_by_dose(data, lines), marked_fit])
        shown = some_rows(data.used)
        own = shown & (data.doses == dose)
        misses: list[Mark] = [
            Rule("y", 0),
            Cloud(data.times[shown], fit.residuals[shown], Role.GUIDE, bold=True),
            Cloud(data.times[own], fit.residuals[own], Role.YOURS, amount, bold=True, tint=tint),
        ]
        reach = np.abs(fit.residuals[data.used]).max()
        behind = fit.aic - lowest_aic(fits).aic
        if behind:
            rank = f"an AIC {words.number(behind, 4 if behind > 1000 else 3)} above the lowest"
        else:
            rank = "the lowest AIC"
        at_dose = fit.residuals[(data.doses == dose) & data.used]
        mean = at_dose.sum() / max(at_dose.size, 1)
        residual_axis = Axis.around("Residual: ln(counted / fit)", -reach, reach)
        residual_plot = Plot(replace(counts.x, high=1.02 * data.duration), residual_axis, misses)
        table = Table(report.comparison_heading(analysis), report.comparison(analysis))
        sentence = (
            f"With {fit.form.title} the residuals have a standard "
            f"deviation of **{fit.noise:.3f}**, and the fit has **{rank}**. At "
            f"{amount} their mean is {words.number(round(mean, 3))}."
        )
        return Scene([counts, residual_plot, table], sentence)


def _by_dose(data: Counts, lines: list[tuple[Array, Array]]) -> list[Mark]:
    """Return each dose's counts and curve in a colour of its own. What was left out is marked."""
    fitted, left_out = some_rows(data.used), some_rows(~data.used)
    drawn = fitted.sum() + left_out.sum()
    key = "counted" if drawn == len(data) else f"{drawn:,} of the {len(data):,} counted"
    marks: list[Mark] = [Cloud([], [], Role.GUIDE, key, bold=True)]
    if left_out.any():
        marks.append(Dots([], [], Role.GUIDE, "left out"))
    tints = np.linspace(0, 1, len(lines))
    for dose, line, tint in zip(data.groups.doses, lines, tints, strict=True):
        kept, out = fitted & (data.doses == dose), left_out & (data.doses == dose)
        marks.append(Line(*line, Role.GUIDE, tint=tint))
        marks.append(Cloud(data.times[kept], data.logs[kept], Role.GUIDE, bold=True, tint=tint))
        if out.any():
            marks.append(Dots(data.times[out], data.logs[out], Role.GUIDE, tint=tint))
    if len(data.undetected):
        # A count of 0 has no place on this axis, so it stands under the lowest one.
        times = np.unique(data.undetected[:, 0])
        under = data.logs.min() - 0.04 * np.ptp(data.logs)
        marks.append(Dots(times, np.full(times.size, under), Role.RIVAL, "0, drawn at the bottom"))
    return marks


def _ends(data: Counts, lines: list[tuple[Array, Array]]) -> list[tuple[Array, Array]]:
    """Return what each dose's name points at: its curve, or its counts if they go on past that."""
    ends = []
    for dose, (times, logs) in zip(data.groups.doses, lines, strict=True):
        own = data.doses == dose
        goes_on = data.times[own].max() > times[-1]
        ends.append((data.times[own], data.logs[own]) if goes_on else (times, logs))
    return ends


def _dose_names(data: Counts) -> tuple[str, ...]:
    short, exact = (tuple(f"{dose:.{digits}g}" for dose in data.groups.doses) for digits in (4, 17))
    return short if len(set(short)) == len(short) else exact
