"""A fitted model as a sandbox scenario."""

from dosinglab.fitting import Analysis
from dosinglab.panels.sandbox.scenario import Scenario, checked, scaled_to


def scenario_of(analysis: Analysis) -> Scenario:
    """Return the best fit over the experiment's length. Schedule A gives its dose, if one is named."""
    fields = scaled_to(analysis.model, analysis.data.duration)
    if analysis.dose is not None:
        fields |= {"a_dose": analysis.dose, "a_name": f"Fit: {analysis.amount(analysis.dose)}"[:24]}
    return checked(fields)
