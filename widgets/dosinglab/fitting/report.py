"""An analysis as tables of text, which the lesson and `dosinglab fit` both show."""

from dosinglab.fitting.analysis import Analysis
from dosinglab.fitting.contest import lowest_aic
from dosinglab.fitting.fit import Fit
from dosinglab.text import words

Rows = list[tuple[str, ...]]


def name_of(fit: Fit) -> str:
    """Return a fit's entry under the heading "Induction"."""
    return fit.form.name if fit.form.has_tolerance else "no tolerance"


def compared(analysis: Analysis) -> list[Fit]:
    """Return the three forms, and their two rivals."""
    return [*analysis.fits, lowest_aic(analysis.contest.saturating), analysis.one_state]


def comparison_heading(analysis: Analysis) -> str:
    extras = analysis.best.form.extras
    return f"The forms compared, each with {extras}" if extras else "The forms compared"


def comparison(analysis: Analysis) -> Rows:
    """Return the fits side by side. The first row holds the headings."""
    rows: Rows = [("Induction", "Parameters", "Residual", "ΔAIC", "Resamples won")]
    fits, won = compared(analysis), dict(zip(analysis.fits, analysis.bootstrap.shares, strict=True))
    for fit in fits:
        behind = fit.aic - lowest_aic(fits).aic
        share = f"{won[fit]:.0%}" if fit in won and analysis.shows_tolerance else "–"
        rows.append((name_of(fit), str(fit.parameters), f"{fit.noise:.3f}", f"{behind:.1f}", share))
    return rows


def featured(analysis: Analysis) -> Fit:
    """Return the fit to show first: one state if that will do, or else the best of the three."""
    return analysis.one_state if analysis.one_state in analysis.contest.running else analysis.best


def parameters_heading(analysis: Analysis) -> str:
    if analysis.mechanism:
        return f"The parameters of the fit with {analysis.best.form.title}"
    if analysis.shows_tolerance:
        return "The parameters of the best of the three fits"
    if featured(analysis).form.has_tolerance:
        return "The parameters of the closest fit, which are no estimates of real rates"
    return "The parameters of the fit without tolerant cells"


def parameters(analysis: Analysis) -> Rows:
    """Return the featured fit's parameters. They get intervals only if they can be believed."""
    fit, data = featured(analysis), analysis.data
    units = {"EC₅₀": data.dose_unit, "steepness of the kill": "", "delay": f"{data.time_unit}s"}
    ends = analysis.estimates() if analysis.shows_tolerance else {}
    rows: Rows = [("Parameter", "Fit", "90% interval", "Unit")]
    for name, (value,) in fit.form.readable(fit.row[None], data).items():
        interval = " to ".join(words.number(end, 2) for end in ends.get(name, ())[1:]) or "–"
        if name in ("EC₅₀", "steepness of the kill") and (data.groups.doses > 0).sum() < 2:
            rows.append((name, "unknown", "from one dose", ""))
        else:
            rows.append(
                (name, words.number(value), interval, units.get(name, f"per {data.time_unit}"))
            )
    return rows
