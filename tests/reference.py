"""Independent methods to test the core against, and seeded random models.

Nothing here calls the core's mathematics: only the models' fields are read.
"""

import numpy as np
from scipy.linalg import expm

import dosinglab as dl


def effect(response, dose):
    match response:
        case None:
            return 0 * dose
        case dl.Linear(slope):
            return slope * dose
        case dl.Uniform(size):
            return size * (dose > 0)
        case dl.Hill(size, ec50, n):
            return size * dose**n / (dose**n + ec50**n)
        case dl.Exponential(size, ec50):
            return size * (1 - 2 ** (-dose / ec50))


def generator(model, dose):
    """Return A of n' = A n, with the axes of `dose` first."""
    dose = np.asarray(dose, dtype=float)
    lambda0 = model.lambda0 - effect(model.kill, dose)
    mu = model.mu0 + effect(model.induction, dose)
    nu = np.maximum(model.nu0 - effect(model.inhibition, dose), 0)
    return np.moveaxis([[lambda0 - mu, nu], [mu, model.lambda1 - nu]], (0, 1), (-2, -1))


def top_eigenvalue(matrix):
    return np.linalg.eigvals(matrix).real.max(axis=-1)


def simulate_by_expm(model, schedule, f0):
    counts, fractions, sizes = np.array([f0, 1 - f0]), [f0], [0.0]
    for dose, duration in zip(schedule.doses, np.diff(schedule.times), strict=True):
        counts = expm(generator(model, dose) * duration) @ counts
        sizes.append(sizes[-1] + np.log(counts.sum()))
        counts = counts / counts.sum()
        fractions.append(counts[0])
    return np.array(fractions), np.array(sizes)


def dynamic_program(model, horizon, f0, steps, states=600, levels=121):
    """Return the exact final log size of the schedule that a plain dynamic program picks."""
    doses = model.c_max * np.linspace(0, 1, levels) ** 2
    moves = expm(generator(model, doses) * horizon / steps)
    grid = np.sin(np.linspace(0, np.pi / 2, states)) ** 2

    def outlook(after, value):
        size = after.sum(axis=1)
        return size * np.interp(after[:, 0] / size, grid, value)

    after, values = moves @ np.array([grid, 1 - grid]), [np.ones(states)]
    for _ in range(steps - 1):
        value = outlook(after, values[-1]).min(axis=0)
        values.append(value / value.max())
    counts, log_size = np.array([f0, 1 - f0]), 0.0
    for value in reversed(values):
        after = moves @ counts
        counts = after[outlook(after, value).argmin()]
        log_size += np.log(counts.sum())
        counts = counts / counts.sum()
    return log_size


def random_model(rng, linear):
    """Return a model with rates over two decades, in the paper's linear setting or in any other."""

    def spread(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    c_max, nu0 = spread(1, 40), spread(5e-4, 5e-2)

    def response(top, kinds):
        match rng.choice(kinds):
            case "none":
                return None
            case "linear":
                return dl.Linear(top / c_max)
            case "uniform":
                return dl.Uniform(top)
            case "saturating":
                return dl.Hill(top, spread(0.3, 3))
            case "exponential":
                return dl.Exponential(top, spread(0.3, 3))
            case "hill":
                return dl.Hill(top, spread(0.03, 10), spread(0.5, 6))

    kills, switches = ["saturating", "exponential"], ["none", "linear", "linear"]
    if not linear:
        kills, switches = [*kills, "hill", "linear"], [*switches, "uniform", "hill", "hill"]
    return dl.Model(
        lambda0=spread(0.005, 0.08),
        lambda1=rng.uniform(-0.005, 0.012),
        mu0=spread(5e-5, 5e-3) * (rng.random() > 0.1),
        nu0=nu0,
        c_max=c_max,
        kill=response(spread(0.02, 0.3), kills),
        induction=response(spread(5e-4, 0.1), switches),
        inhibition=response(nu0 * min(1, rng.uniform(0.1, 1.3)), switches),
    )


def random_problem(seed, linear):
    """Return the arguments of `optimize`: model, horizon, f0 and steps."""
    rng = np.random.default_rng(seed)
    model = random_model(rng, linear)
    horizon = float(rng.choice([30, 200, 600, 1200, 3000]))
    return (
        model,
        horizon,
        float(np.clip(rng.uniform(-0.1, 1.2), 0, 1)),
        int(rng.choice([3, 20, 100])),
    )
