"""Time `optimize` against CasADi with IPOPT, on the same steps and in the same run.

Then time its dynamic programming, at the same number of steps and at ten times as many.

Run with `python -m benchmarks.optimize`, after `pip install ".[benchmark]"`.
"""

import statistics
import time
from dataclasses import replace

import casadi
import numpy as np

import dosinglab as dl

HORIZON, STEPS, REPEATS = 1200, 1200, 15


def ipopt_solver(model):
    """Build the multiple-shooting problem (one RK4 step a piece); return a call that solves it."""
    f0, dose = casadi.SX.sym("f0"), casadi.SX.sym("dose")
    lambda0 = model.lambda0 - model.kill.effect * dose / (dose + model.kill.ec50)
    mu = model.mu0 + (model.induction.slope if model.induction else 0) * dose
    nu = model.nu0 - (model.inhibition.slope if model.inhibition else 0) * dose

    def slopes(f):
        growth = lambda0 * f + model.lambda1 * (1 - f)
        return casadi.vertcat((lambda0 - mu - growth) * f + nu * (1 - f), growth)

    h = HORIZON / STEPS
    k1 = slopes(f0)
    k2 = slopes(f0 + h / 2 * k1[0])
    k3 = slopes(f0 + h / 2 * k2[0])
    k4 = slopes(f0 + h * k3[0])
    change = h / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
    step = casadi.Function("step", [f0, dose], [f0 + change[0], change[1]]).map(STEPS)

    start = dl.equilibrium(model, 0).f0
    doses, states = casadi.SX.sym("doses", STEPS), casadi.SX.sym("states", STEPS)
    ends, growth = step(casadi.vertcat(start, states[:-1]).T, doses.T)
    problem = {"x": casadi.vertcat(doses, states), "f": casadi.sum2(growth), "g": ends.T - states}
    quiet = {"print_time": False, "ipopt.print_level": 0, "ipopt.sb": "yes"}
    solver = casadi.nlpsol("solver", "ipopt", problem, quiet)
    # IPOPT starts where the sweep does: at the constant dose c*, with its true trajectory.
    best = dl.long_run_optimum(model).dose
    guess = dl.Schedule.ramp(best, best, HORIZON, STEPS)
    x0 = np.append(guess.doses, dl.simulate(model, guess).f0[1:])
    upper = np.repeat([model.c_max, 1], STEPS)

    def solve():
        found = solver(x0=x0, lbx=0, ubx=upper, lbg=0, ubg=0)
        assert solver.stats()["success"]
        return dl.Schedule(guess.times, np.clip(found["x"].full()[:STEPS, 0], 0, model.c_max))

    return solve


def race(*calls):
    """Return each call's median time and its result. Taking turns shares out the noise."""
    results, times = [call() for call in calls], [[] for _ in calls]
    for _ in range(REPEATS):
        for call, taken in zip(calls, times, strict=True):
            began = time.perf_counter()
            call()
            taken.append(time.perf_counter() - began)
    return [statistics.median(taken) for taken in times], results


def report_sweep(name):
    model = dl.preset(name)
    (ours, theirs, tenfold), schedules = race(
        lambda: dl.optimize(model, HORIZON, steps=STEPS).schedule,
        ipopt_solver(model),
        lambda: dl.optimize(model, HORIZON, steps=10 * STEPS).schedule,
    )
    our_size, their_size, _ = (dl.simulate(model, each).log_size[-1] for each in schedules)
    print(
        f"| {name} | {ours * 1e3:.1f} ms | {theirs * 1e3:.0f} ms | {theirs / ours:.1f} "
        f"| {our_size - their_size:.1e} | {tenfold / ours:.1f} |"
    )


def report_dynamic_programming(name, model):
    (few, many), solutions = race(
        lambda: dl.optimize(model, HORIZON, steps=STEPS),
        lambda: dl.optimize(model, HORIZON, steps=10 * STEPS),
    )
    assert all(each.converged and each.method == "dynamic programming" for each in solutions)
    few_size, many_size = (each.trajectory.log_size[-1] for each in solutions)
    print(
        f"| {name} | {few * 1e3:.0f} ms | {many * 1e3:.0f} ms | {many / few:.1f} "
        f"| {few_size:.6f} | {many_size:.6f} |"
    )


if __name__ == "__main__":
    print("| Preset | `optimize` | IPOPT | Speed-up | ln size, ours − IPOPT | Cost of 10× steps |")
    print("|---|---|---|---|---|---|")
    for case in ("I", "II", "III"):
        report_sweep(f"linear-{case}")

    print(
        f"\n| Model | {STEPS:,} steps | {10 * STEPS:,} steps | Cost of 10× steps "
        f"| ln size, {STEPS:,} | ln size, {10 * STEPS:,} |"
    )
    print("|---|---|---|---|---|---|")
    uniform = dl.preset("uniform-II")
    report_dynamic_programming("uniform-II", uniform)
    steep = replace(uniform, inhibition=dl.Hill(0.003, 1, 4))
    report_dynamic_programming("Inhibition `Hill(0.003, 1, 4)`", steep)
