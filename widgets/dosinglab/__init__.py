"""Dosing a cancer drug that also drives cells into a drug-tolerant state.

This module holds the mathematics alone. The interactive parts are `dosinglab.panels` and
`dosinglab.kit`.
"""

from dosinglab.core.branching import survival_chance
from dosinglab.core.certificate import certificate
from dosinglab.core.long_run import equilibrium, long_run_optimum, periodic_growth_rate
from dosinglab.core.model import Model
from dosinglab.core.optimal import optimize
from dosinglab.core.presets import preset
from dosinglab.core.responses import Exponential, Hill, Linear, Uniform
from dosinglab.core.schedule import Schedule
from dosinglab.core.simulation import simulate
from dosinglab.core.transient import transient_dose

__all__ = [
    "Exponential",
    "Hill",
    "Linear",
    "Model",
    "Schedule",
    "Uniform",
    "certificate",
    "equilibrium",
    "long_run_optimum",
    "optimize",
    "periodic_growth_rate",
    "preset",
    "simulate",
    "survival_chance",
    "transient_dose",
]
