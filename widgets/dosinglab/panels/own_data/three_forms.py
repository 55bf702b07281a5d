"""The fits of no, linear and uniform induction, with their residuals and AIC."""

from dataclasses import replace

import numpy as np

from dosinglab import Model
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
        dose, shown = data.groups.doses[arm], some_rows(data)
        marked, lines = data.doses[shown] == dose, fitted_curves(fit)
        times, residuals = data.times[shown], fit.residuals[shown]
        amount = analysis.amount(dose)
        marked_counts = Cloud(times[marked], data.logs[shown][marked], Role.DOSE, amount, bold=True)
        marked_fit = Line(*lines[arm], Role.DOSE, "its fit")
        counts = counts_plot(data, lines, "fit", marked_counts, marked_fit, leave_out=arm)
        misses: list[Mark] = [
            Rule("y", 0),
            Cloud(times, residuals, Role.GUIDE, bold=True),
            Cloud(times[marked], residuals[marked], Role.DOSE, amount, bold=True),
        ]
        # The frame holds the counts that were fitted. Those beyond it are marked on its edge.
        reach = np.abs(fit.residuals[data.used]).max()
        if not data.used.all():
            out = ~data.used[shown]
            label = "left out, or at the edge if beyond it"
            misses.append(Dots(times[out], residuals[out].clip(-reach, reach), Role.RIVAL, label))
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


def _dose_names(data: Counts) -> tuple[str, ...]:
    short, exact = (tuple(f"{dose:.{digits}g}" for dose in data.groups.doses) for digits in (4, 17))
    return short if len(set(short)) == len(short) else exact
