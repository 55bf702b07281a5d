"""The exact flow of the counts: matrix exponentials and their products, in logarithms.

Every entry of exp(A t) is at least 0, so sums never cancel and each count can be kept as its
logarithm. A population of e**-30000 then neither vanishes nor spoils the other one.
Matrices have shape (2, 2, ...) and vectors (2, ...).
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
    """Return the log counts of a tumor of size 1."""
    return log(np.array([f0, 1 - f0]))


def log_total(counts: Array) -> Array:
    """Return the log size, from log counts."""
    return np.logaddexp(counts[0], counts[1])


def advance(rates: Rates, duration: Values) -> tuple[Array, Array]:
    """Return exp(A duration), as sigma duration and the logs of exp((A - sigma) duration).

    With the dominant exponent sigma taken out, the matrix is I + (A - sigma) w, where
    w = (1 - exp(-gap duration)) / gap.
    """
    spectrum = rates.spectrum()
    # A gap too small to matter stands in for 0, where w is the duration itself.
    gap = np.maximum(spectrum.gap, 1e-200)
    decay = -gap * duration
    w = -np.expm1(decay) / gap

    def log_stay(lag: Array, other_lag: Array) -> Array:
        lost = lag * w
        near_one = np.log1p(-np.minimum(lost, 0.9))
        if lost.max(initial=0) <= 0.9:
            return near_one
        # 1 - lost would cancel, so write it as a sum.
        return np.where(
            lost <= 0.9, near_one, np.logaddexp(log(other_lag / gap), log(lag / gap) + decay)
        )

    return spectrum.sigma * duration, np.array(
        [
            [log_stay(spectrum.lag0, spectrum.lag1), log(rates.nu * w)],
            [log(rates.mu * w), log_stay(spectrum.lag1, spectrum.lag0)],
        ]
    )


def apply(matrix: Array, vector: Array) -> Array:
    """Return matrix @ vector, all in logarithms."""
    return np.logaddexp(matrix[:, 0] + vector[0], matrix[:, 1] + vector[1])


def compose(later: Array, earlier: Array) -> Array:
    """Return later @ earlier, all in logarithms."""
    return apply(later[:, :, None], earlier)


def march(
    matrices: Array, start: Array, apply: Product = apply, compose: Product = compose
) -> Array:
    """Return `start` and its images as the matrices, along the last axis, act in turn.

    Joining neighbours halves the problem, so N steps take log N array operations. The two
    products default to those in logarithms.
    """
    steps = matrices.shape[-1]
    if steps == 0:
        return start[..., None]
    pairs = compose(matrices[..., 1::2], matrices[..., :-1:2])
    path = np.empty((*start.shape, steps + 1))
    path[..., ::2] = march(pairs, start, apply, compose)
    path[..., 1::2] = apply(matrices[..., ::2], path[..., :-1:2])
    return path


def log_perron_root(matrix: Array) -> Array:
    """Return the log of the larger eigenvalue, precise also for a matrix near I."""
    cross = (matrix[0, 1] + matrix[1, 0]) / 2
    top = np.maximum(np.maximum(matrix[0, 0], matrix[1, 1]), cross)
    a, d = np.expm1(matrix[0, 0] - top), np.expm1(matrix[1, 1] - top)
    return top + np.log1p((a + d) / 2 + np.hypot((a - d) / 2, np.exp(cross - top)))
