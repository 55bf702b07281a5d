from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.linalg import expm
from scipy.optimize import least_squares

import dosinglab as dl
from benchmarks.cultures import Culture
from dosinglab.fitting import Counts, analyse, forms, virtual_counts
from dosinglab.fitting.experiment import DOSES, TRUTHS, example
from dosinglab.fitting.fit import fit_form, fit_forms
from dosinglab.fitting.wells import with_seeding
from tests.reference import generator

TIMES = np.linspace(0, 42, 15)


def log_sizes(model, data):
    values, vectors = np.linalg.eig(generator(model, 0))
    start = vectors[:, values.argmax()] / vectors[:, values.argmax()].sum()
    flows = expm(generator(model, data.doses) * data.times[:, None, None])
    return np.log((flows @ start).sum(axis=1))


def changed(data, **fields):
    return Counts(**{name: getattr(data, name) for name in ("times", "doses", "counts")} | fields)


@pytest.mark.parametrize("form", TRUTHS)
def test_the_fit_is_scipys_and_its_model_is_what_was_fitted(form):
    truth = TRUTHS[form]
    data = virtual_counts(truth, DOSES, TIMES[::2], replicates=1)
    fit = next(fit for fit in fit_forms(data) if fit.form.name == form)
    assert fit.residuals == pytest.approx(
        data.logs - fit.log_n0 - log_sizes(fit.model, data), abs=1e-8
    )

    def misses(x):
        induction = {"none": None, "linear": dl.Linear(x[7] / 10), "uniform": dl.Uniform(x[7])}[
            form
        ]
        inhibition = dl.Linear(x[4] * x[8] / 10) if form == "linear" else None
        model = dl.Model(*x[1:5], 10, dl.Hill(x[5], x[6]), induction, inhibition)
        return data.logs - x[0] - log_sizes(model, data)

    start = [10, 0.4, 0.01, 0.004, 0.08, 1, 0.5, 0.05, 0.5]
    bounds = ([0, 0, -1, 1e-8, 1e-8, 0, 0.01, 0, 0], [20, *[1] * 4, 5, 5, 1, 1])
    theirs = 2 * least_squares(misses, start, bounds=bounds, x_scale=start).cost
    assert fit.squares == pytest.approx(theirs, rel=1e-4)
    count = len(data)
    assert fit.aic == pytest.approx(count * np.log(theirs / count) + 2 * fit.parameters, abs=0.01)


@pytest.mark.parametrize("name", ["linear-I", "linear-II", "linear-III"])
def test_exact_counts_give_back_the_papers_dose(name):
    truth = dl.preset(name)
    result = analyse(virtual_counts(truth, [0, 1, 2, 4, 10], np.linspace(0, 900, 16), 1, noise=0))
    assert result.form == "linear"
    assert result.dose == pytest.approx(dl.long_run_optimum(truth).dose, rel=2e-3)


@pytest.mark.parametrize("form", TRUTHS)
def test_the_usual_experiment_finds_each_truth(form):
    shares = []
    result = analyse(example(form), progress=shares.append)
    low, high = result.interval
    assert result.form == form
    assert low <= dl.long_run_optimum(TRUTHS[form]).dose <= high <= 10
    assert low <= result.dose <= high
    assert ("the highest measured" in result.verdict) == (form != "linear")
    assert shares == sorted(shares) and (shares[0], shares[-1]) == (0, 1) and len(shares) > 3


def test_the_bootstrap_has_the_spread_of_repeated_experiments():
    doses = [dl.long_run_optimum(fit_forms(example(seed=seed))[1].model).dose for seed in range(40)]
    # It resamples around rival fits too, which widens it on purpose.
    assert 0.9 < np.std(analyse(example()).bootstrap.doses) / np.std(doses) < 1.7


@pytest.mark.parametrize(
    "form",
    [forms.ONE_STATE, *(replace(f, steep=True, delayed=True) for f in forms.FORMS)],
    ids=lambda form: form.name,
)
def test_a_steep_and_late_kill_is_found_in_counts_from_the_equations(form):
    model = replace(
        TRUTHS.get(form.name, replace(TRUTHS["none"], mu0=0)), kill=dl.Hill(0.6, 0.7, 2.5)
    )
    # The delay ends on one of the steps that the culture is integrated in.
    culture = Culture(model, None, days=21, noise=0, replicates=1, onset=("step", 1.5))
    fit = fit_form(form, culture.counts(np.random.default_rng(0)))
    found = {name: value[0] for name, value in form.readable(fit.row[None], fit.data).items()}
    assert fit.noise < 0.003
    wanted = {"steepness of the kill": 2.5, "delay": 1.5, "EC₅₀": 0.7, "λ₀": 0.4}
    assert {name: found[name] for name in wanted} == pytest.approx(wanted, rel=0.02)


@given(st.lists(st.floats(0.05, 3), min_size=5, max_size=5), st.floats(0, 1))
def test_the_derivatives_of_a_curve(shapes, time):
    shapes = np.array(shapes) * [1, 1, 1, 1, 0.1]
    assume(abs(time - shapes[4]) > 1e-4)
    slopes = [
        (forms.log_growth(shapes + step, time)[0] - forms.log_growth(shapes - step, time)[0]) / 2e-6
        for step in 1e-6 * np.eye(5)
    ]
    assert forms.log_growth(shapes, time)[1] == pytest.approx(slopes, abs=1e-6)


def test_the_fit_to_wells_that_differ_is_generalised_least_squares():
    data = with_seeding(
        Culture(TRUTHS["linear"], None, seeding=0.3).counts(np.random.default_rng(0))
    )
    assert 3 < data.seeding < 20  # The truth is 0.3² / 0.1².
    fit = fit_forms(data)[1]
    covariance = np.eye(len(data)) + data.seeding * (data.wells[:, None] == data.wells)
    whiten = np.linalg.inv(np.linalg.cholesky(covariance))

    def misses(free):
        row = fit.row.copy()
        row[fit.form.free] = free
        return whiten @ (data.logs - forms.predict(fit.form, row, data))

    low, high = (each[fit.form.free] for each in fit.form.bounds(data))
    start = fit_forms(changed(data))[1].row[fit.form.free]
    theirs = 2 * least_squares(misses, start, bounds=(low, high), x_scale="jac").cost
    assert fit.squares == pytest.approx(theirs, rel=1e-4)


@settings(max_examples=6)
@given(st.integers(-9, 4), st.sampled_from([1, 24, 1440]), st.integers(-6, 6), st.randoms())
def test_units_and_order_do_not_matter(power, per_day, scale, random):
    data = example()
    order = random.sample(range(len(data)), len(data))
    other = Counts(
        data.times[order] * per_day,
        data.doses[order] * 10.0**power,
        data.counts[order] * 10.0**scale,
    )
    ours, usual = analyse(other, 50), analyse(changed(data), 50)
    assert np.array([ours.dose, *ours.interval]) / 10.0**power == pytest.approx(
        [usual.dose, *usual.interval], rel=2e-3
    )
    assert ours.model.lambda0 * per_day == pytest.approx(usual.model.lambda0, rel=1e-3)


def test_many_distinct_times_are_pooled_without_moving_the_dose():
    data = virtual_counts(TRUTHS["linear"], DOSES, np.linspace(0, 42, 1500), 1)
    assert data.groups.sizes.size <= 600 < len(data)
    assert analyse(data, 50).dose == pytest.approx(0.784, rel=0.02)


@settings(max_examples=8)
@given(st.integers(0, 10**6), st.integers(2, 5), st.integers(6, 10), st.floats(0, 30))
def test_any_numbers_get_an_answer(seed, doses, times, spread):
    rng = np.random.default_rng(seed)
    grid = np.meshgrid(rng.lognormal(0, 2, times), rng.lognormal(0, 4, doses))
    result = analyse(Counts(*map(np.ravel, grid), rng.lognormal(0, spread, doses * times)), 50)
    assert "nan" not in result.verdict
    assert 0 <= result.interval[0] <= result.interval[1] <= result.data.top_dose * (1 + 1e-9)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"counts": np.zeros(279)}, "counts must be numbers from"),
        ({"doses": np.ones(279)}, "every count is at dose 1"),
        ({"doses": np.arange(279)}, "279 different doses"),
        ({"times": np.ones(279)}, "3 different times"),
        ({"times": [0, 1]}, "one length"),
    ],
)
def test_counts_that_cannot_be_fitted(fields, message):
    with pytest.raises(ValueError, match=message):
        changed(example(), **fields)


def test_residuals_do_not_depend_on_the_size_of_a_block(monkeypatch):
    best = analyse(example(), resamples=50).best
    whole = forms.predict(best.form, best.row, best.data)
    monkeypatch.setattr(forms, "_BLOCK", 13)
    assert forms.predict(best.form, best.row, best.data) == pytest.approx(whole, rel=1e-14)
