"""The exact flow of the counts, by matrix exponentials and their products.

At a constant dose n' = A n, so n(t) = exp(A t) n(0). For a 2 × 2 matrix that has a closed form:

    exp(A t) = exp(sigma t) (I + (A - sigma I) w),   where w = (1 - exp(-gap t)) / gap.

A schedule is a row of constant doses, so its flow is a product of such matrices. That is all of
the mathematics. This is it in plain numpy, and then by this module:

>>> rates, t = Rates(lambda0=-0.02, lambda1=0.001, mu=0.002, nu=0.004), 100
>>> A = np.array([[-0.022, 0.004], [0.002, -0.003]])
>>> sigma, gap, _, _ = rates.spectrum()
>>> w = (1 - np.exp(-gap * t)) / gap
>>> (np.exp(sigma * t) * (np.eye(2) + (A - sigma * np.eye(2)) * w) @ [0.9, 0.1]).round(4)
array([0.1216, 0.1363])
>>> exponent, matrix = advance(rates, t)
>>> np.exp(exponent + apply(matrix, log_counts(0.9))).round(4)
array([0.1216, 0.1363])

The rest is care for long treatments, in which a count can fall to e**-30000 and a float would hold
0. Every entry of exp(A t) is at least 0, so each number can be kept as its logarithm: a product
becomes a sum, and a sum becomes `logaddexp`.

Matrices have shape (2, 2, ...) and vectors (2, ...). The further axes hold many at once.
"""

from collections.abc import Callable

import numpy as np

from dosinglab.core.checks import Array, Values
from dosinglab.core.rates import Rates

Product = Callable[[Array, Array], Array]


def log(values: Values) -> Array:
    """Return the logarithm, which is -inf for an empty population."""
    with np.errstate(divide="ignore"):
        return np.log(values)


def log_counts(f0: Values) -> Array:
    """Return the log counts of a tumor of size 1, with shape (2, *f0.shape)."""
    return log(np.array([f0, 1 - f0]))


def log_total(counts: Array) -> Array:
    """Return the log size, ln(n0 + n1), from log counts of shape (2, ...)."""
    return np.logaddexp(counts[0], counts[1])


def advance(rates: Rates, duration: Values) -> tuple[Array, Array]:
    """Return exp(A duration) in two parts: sigma duration, and the logs of I + (A - sigma I) w.

    The rates and `duration` broadcast to some shape. The first part has that shape, and the second
    (2, 2, *shape). The matrix is [[1 - lag0 w, nu w], [mu w, 1 - lag1 w]].
    """
    spectrum = rates.spectrum()
    # A gap too small to matter stands in for 0, where w is the duration itself.
    gap = np.maximum(spectrum.gap, 1e-200)
    decay = -gap * duration
    w = -np.expm1(decay) / gap

    def log_stay(lag: Array, other_lag: Array) -> Array:
        """Return a diagonal entry, ln(1 - lag w)."""
        lost = lag * w
        near_one = np.log1p(-np.minimum(lost, 0.9))
        if lost.max(initial=0) <= 0.9:
            return near_one
        # Near 0, 1 - lost has few digits left. It equals (other_lag + lag exp(decay)) / gap.
        near_zero = np.logaddexp(log(other_lag / gap), log(lag / gap) + decay)
        return np.where(lost <= 0.9, near_one, near_zero)

    to_sensitive = [log_stay(spectrum.lag0, spectrum.lag1), log(rates.nu * w)]
    to_tolerant = [log(rates.mu * w), log_stay(spectrum.lag1, spectrum.lag0)]
    return spectrum.sigma * duration, np.array([to_sensitive, to_tolerant])


def apply(matrix: Array, vector: Array) -> Array:
    """Return matrix @ vector, all in logarithms. Their further axes broadcast."""
    return np.logaddexp(matrix[:, 0] + vector[0], matrix[:, 1] + vector[1])


def compose(later: Array, earlier: Array) -> Array:
    """Return later @ earlier, all in logarithms: the flow through one piece and then the next."""
    return apply(later[:, :, None], earlier)


def path_through(
    matrices: Array, start: Array, apply: Product = apply, compose: Product = compose
) -> Array:
    """Return `start` and its images as the matrices act in turn. It does the work of

        path = [start]
        for matrix in matrices:
            path.append(matrix @ path[-1])

    for matrices of shape (2, 2, ..., N), and returns the shape (2, ..., N + 1). A loop is slow in
    Python, so neighbours are multiplied in pairs. The pairs give every second image, and one more
    product gives those between. N steps then take log N array operations.

    The two products default to those in logarithms.
    """
    steps = matrices.shape[-1]
    if steps == 0:
        return start[..., None]
    pairs = compose(matrices[..., 1::2], matrices[..., :-1:2])
    path = np.empty((*start.shape, steps + 1))
    path[..., ::2] = path_through(pairs, start, apply, compose)
    path[..., 1::2] = apply(matrices[..., ::2], path[..., :-1:2])
    return path


def log_perron_root(matrix: Array) -> Array:
    """Return the log of the larger eigenvalue, for log matrices of shape (2, 2, ...).

    For [[a, b], [c, d]] that eigenvalue is (a + d) / 2 + sqrt(((a - d) / 2)**2 + b c).
    """
    # The largest term is taken out against overflow. A short cycle's matrix is near I, so `a` and
    # `d` are kept as their differences from 1.
    cross = (matrix[0, 1] + matrix[1, 0]) / 2
    top = np.maximum(np.maximum(matrix[0, 0], matrix[1, 1]), cross)
    a = np.expm1(matrix[0, 0] - top)
    d = np.expm1(matrix[1, 1] - top)
    return top + np.log1p((a + d) / 2 + np.hypot((a - d) / 2, np.exp(cross - top)))
