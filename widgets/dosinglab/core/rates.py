"""What four fixed rates imply: Sections 4.4 and 4.5 of the paper.

The counts n = (sensitive, tolerant) obey n' = A n, with

    A = [[lambda0 - mu,  nu          ],
         [mu,            lambda1 - nu]].

Everything here broadcasts: if the rates and `f0` are arrays, so are the results.
"""

from typing import NamedTuple

import numpy as np

from dosinglab.core.checks import Values


class Spectrum(NamedTuple):
    """The eigenvalues of A, and the differences that other formulas need."""

    sigma: Values  # the larger eigenvalue
    gap: Values  # sigma minus the smaller one
    lag0: Values  # sigma - A[0, 0]
    lag1: Values  # sigma - A[1, 1]

    @property
    def rho(self) -> Values:
        """The smaller eigenvalue."""
        return self.sigma - self.gap


class Rates(NamedTuple):
    """Net growth rates of the two states, and the switching rates. Any may be an array."""

    lambda0: Values
    lambda1: Values
    mu: Values
    nu: Values

    def growth(self, f0: Values) -> Values:
        """Return u = n'/n, the growth rate of a tumor with sensitive fraction `f0`.

        It is the mean of the two states' rates, weighted by their shares. Switching adds no cells.
        """
        return self.lambda0 * f0 + self.lambda1 * (1 - f0)

    def drift(self, f0: Values) -> Values:
        """Return f0', the rate at which the sensitive fraction changes.

        The first term is selection, by which the faster state gains. The others are the two flows.
        """
        return (self.lambda0 - self.lambda1) * f0 * (1 - f0) - self.mu * f0 + self.nu * (1 - f0)

    def mixed(self, other: "Rates", share: Values) -> "Rates":
        """Return the mean rates when these hold for `share` of the time, and `other` otherwise.

        A tumor under very fast pulses feels only this mean (Section 4.7).
        """
        return Rates(*(share * a + (1 - share) * b for a, b in zip(self, other, strict=True)))

    def diagonal(self) -> tuple[Values, Values]:
        """Return the growth rate of each state, net of the cells that leave it."""
        return self.lambda0 - self.mu, self.lambda1 - self.nu

    def spectrum(self) -> Spectrum:
        """Return the eigenvalues of A. With r0 and r1 its diagonal, they are

            sigma, rho = (r0 + r1 ± gap) / 2,   where gap = sqrt((r0 - r1)**2 + 4 mu nu).

        >>> round(float(Rates(0.04, 0.001, 0.0004, 0.004).spectrum().sigma), 7)
        0.0396375
        """
        stay0, stay1 = self.diagonal()
        lead = np.abs(stay0 - stay1)
        exchange = self.mu * self.nu
        gap = np.sqrt(lead * lead + 4 * exchange)
        # So sigma lies (gap + lead) / 2 above one diagonal entry, and (gap - lead) / 2 above the
        # other. That subtraction loses digits when switching is slow, so we use instead that the
        # two lags multiply to mu * nu.
        large = (gap + lead) / 2
        small = exchange / np.maximum(large, np.finfo(float).tiny)
        sensitive_lead = stay0 >= stay1
        lag0 = np.where(sensitive_lead, small, large)
        lag1 = np.where(sensitive_lead, large, small)
        return Spectrum(sigma=np.maximum(stay0, stay1) + small, gap=gap, lag0=lag0, lag1=lag1)

    def slow_share(self, f0: Values) -> Values:
        """Return a in n(t)/n(0) = a exp(sigma t) + (1 - a) exp(rho t), or 1 if sigma = rho.

        The slope at t = 0 is u, so a = (u - rho) / gap.
        """
        _, gap, lag0, lag1 = self.spectrum()
        # This is u - rho, written as a sum so that nothing cancels.
        lasting = f0 * (lag1 + self.mu) + (1 - f0) * (lag0 + self.nu)
        return np.divide(lasting, gap, out=np.ones_like(lasting), where=gap > 0)

    def settled_f0(self) -> Values:
        """Return the sensitive fraction that a mixed tumor tends to.

        It is that of sigma's eigenvector, nu / (nu + lag0), and the drift is 0 there.
        """
        _, _, lag0, lag1 = self.spectrum()
        # (nu, lag0) and (lag1, mu) are both eigenvectors. Either can vanish, so add them.
        sensitive, tolerant = self.nu + lag1, lag0 + self.mu
        total = sensitive + tolerant
        # With equal growth and no switching every fraction is at rest; call it sensitive.
        return np.divide(sensitive, total, out=np.ones_like(total), where=total > 0)
