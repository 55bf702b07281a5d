"""Doses in nanomolar, for the case study."""

from dataclasses import replace

import numpy as np

from dosinglab import Model
from dosinglab.kit import Axis, Switch, words
from dosinglab.panels._common import dose_axis

# Russo et al. (2022) fit the kill of WiDr cells as 1 - exp(-a c), with a = 2.91495e6 per molar.
EC50_NANOMOLAR = float(np.log(2) / 2.91495e6 * 1e9)
UNITS = Switch("units", "Doses in", ("EC₅₀", "nM for WiDr"), "EC₅₀")


def _nanomolar(model: Model) -> float:
    return EC50_NANOMOLAR / getattr(model.kill, "ec50", 1)


def both_units(model: Model, dose: float) -> str:
    return f"**{words.number(dose)}** ({words.number(dose * _nanomolar(model))} nM)"


def unit_scale(model: Model, units: str) -> tuple[float, Axis]:
    """Return what to multiply doses by, and their axis."""
    if units == UNITS.value:
        return 1, dose_axis(model)
    scale = _nanomolar(model)
    return scale, replace(dose_axis(model, scale), label="Dose c (nM)")
