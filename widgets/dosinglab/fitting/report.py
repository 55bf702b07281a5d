"""An analysis as tables of text, which the lesson and `dosinglab fit` both show."""

from dosinglab.fitting.analysis import Analysis
from dosinglab.text import words

Rows = list[tuple[str, ...]]


def comparison(analysis: Analysis) -> Rows:
    """Return the forms side by side. The first row holds the headings."""
    rows: Rows = [("Induction", "Parameters", "Residual", "ΔAIC", "Resamples won")]
    for fit, share in zip(analysis.fits, analysis.bootstrap.shares, strict=True):
        behind = fit.aic - analysis.best.aic
        rows.append(
            (
                fit.form.name,
                str(fit.parameters),
                f"{fit.noise:.3f}",
                f"{behind:.1f}",
                f"{share:.0%}",
            )
        )
    return rows


def parameters(analysis: Analysis) -> Rows:
    """Return the best form's parameters, with the middle 90% of its resamples."""
    data, per = analysis.data, f"per {analysis.data.time_unit}"
    units = {"EC₅₀": data.dose_unit}
    rows: Rows = [("Parameter", "Fit", "90% interval", "Unit")]
    for name, (value, low, high) in analysis.estimates().items():
        interval = f"{words.number(low, 2)} to {words.number(high, 2)}"
        if name == "EC₅₀" and (data.groups.doses > 0).sum() < 2:
            rows.append((name, "unknown", "from one dose", ""))
            continue
        rows.append((name, words.number(value), interval, units.get(name, per)))
    return rows
