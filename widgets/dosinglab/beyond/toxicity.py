"""A price on the drug: the schedule that minimises ln n(T)/n(0) + price × (total dose)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dosinglab.core.dynamic_program import solve_on_grid
from dosinglab.core.model import Model, has_linear_switching, start_fraction
from dosinglab.core.optimal import by_sweep
from dosinglab.core.rates import Rates
from dosinglab.core.schedule import Schedule, even_times
from dosinglab.core.search import dose_grid


@dataclass(frozen=True)
class _Taxed(Model):
    """Paying for a dose is the same as letting every cell grow that much faster."""

    price: float = 0.0

    def rates(self, dose: ArrayLike) -> Rates:
        lambda0, lambda1, mu, nu = super().rates(dose)
        tax = self.price * np.asarray(dose)
        return Rates(lambda0 + tax, lambda1 + tax, mu, nu)


def cheapest(model: Model, horizon: float, price: float, steps: int) -> Schedule:
    """Return the schedule of least log size plus price times total dose, from the drug-free equilibrium."""
    times, f0 = even_times(horizon, steps), start_fraction(model, None)
    doses = by_sweep(model, times, f0, price) if has_linear_switching(model) else None
    if doses is None:
        taxed = _Taxed(**vars(model), price=price)
        doses = solve_on_grid(taxed, dose_grid(model, 48), steps, times[1], f0, 100)[0]
    return Schedule(times, doses)
