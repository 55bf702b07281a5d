from dataclasses import replace

import numpy as np
import pytest

import dosinglab as dl

MODEL, SCHEDULE = dl.preset("linear-I"), dl.Schedule.constant(1, 10)

REFUSALS = [
    ("slope", lambda: dl.Linear(-1)),
    ("effect", lambda: dl.Uniform(np.nan)),
    ("ec50", lambda: dl.Hill(1, ec50=0)),
    ("n must", lambda: dl.Hill(1, n=-2)),
    ("effect", lambda: dl.Exponential("0.1")),
    ("dose", lambda: dl.Hill(1)(-1)),
    ("lambda0", lambda: replace(MODEL, lambda0=np.inf)),
    ("lambda1", lambda: replace(MODEL, lambda1=10**400)),
    ("mu0", lambda: replace(MODEL, mu0=-1e-9)),
    ("nu0", lambda: replace(MODEL, nu0=True)),
    ("c_max", lambda: replace(MODEL, c_max=0)),
    ("kill", lambda: replace(MODEL, kill=None)),
    ("induction", lambda: replace(MODEL, induction=0.1)),
    ("inhibition", lambda: replace(MODEL, inhibition=dl.Linear(0.00041))),
    ("linear-I, ", lambda: dl.preset("linear-IV")),
    ("model", lambda: dl.long_run_optimum("linear-I")),
    ("dose.*c_max is 10", lambda: dl.equilibrium(MODEL, [1, 11])),
    ("dose", lambda: dl.equilibrium(MODEL, [[1], [1, 2]])),
    ("exposure", lambda: dl.equilibrium(MODEL, 1, 80)),
    ("dose and exposure", lambda: dl.equilibrium(MODEL, [1, 2], [1, 1, 1])),
    ("at most", lambda: dl.equilibrium(MODEL, np.ones((10**5, 1)), np.ones(10**5))),
    ("at most", lambda: dl.equilibrium(MODEL, range(10**12))),
    ("cycle", lambda: dl.periodic_growth_rate(MODEL, 1, 0.5, 0)),
    ("f0", lambda: dl.transient_dose(MODEL, 1.1)),
    ("f0", lambda: dl.transient_dose(MODEL, np.zeros(10**5))),
    ("times", lambda: dl.Schedule([0, 1], [1, 1])),
    ("increasing", lambda: dl.Schedule([0, 2, 1], [1, 1])),
    ("doses", lambda: dl.Schedule([0], [])),
    ("doses", lambda: dl.Schedule([0, 1], [np.nan])),
    ("cycle", lambda: dl.Schedule.pulsed(1, 0.5, 1e-6, 1e6)),
    ("steps", lambda: dl.Schedule.ramp(0, 1, 1, steps=10**9)),
    ("doses.*c_max", lambda: dl.simulate(MODEL, dl.Schedule.constant(11, 1))),
    ("schedule", lambda: dl.simulate(MODEL, [1, 2])),
    ("f0", lambda: dl.simulate(MODEL, SCHEDULE, f0=-0.1)),
    ("times", lambda: dl.simulate(MODEL, SCHEDULE, times=[11])),
    ("horizon", lambda: dl.optimize(MODEL, -1)),
    ("horizon", lambda: dl.optimize(MODEL, np.inf)),
    ("steps", lambda: dl.optimize(MODEL, 1, steps=2.5)),
    ("steps", lambda: dl.optimize(MODEL, 1, steps=10**9)),
]


@pytest.mark.parametrize(("cause", "call"), REFUSALS)
def test_bad_input_is_refused_by_name(cause, call):
    with pytest.raises(ValueError, match=cause):
        call()


def test_numpy_scalars_and_loose_preset_names_are_fine():
    assert replace(MODEL, c_max=np.int64(10), nu0=np.array(0.004)) == dl.preset(" Linear-i ")
