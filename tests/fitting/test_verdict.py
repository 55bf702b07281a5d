"""What a fit may claim, on cultures that break its assumptions."""

import xml.etree.ElementTree as ElementTree
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dosinglab as dl
from benchmarks import recovery
from benchmarks.cultures import FAMILIES, UNSEEN, Culture
from dosinglab import panels
from dosinglab.app.cli import main
from dosinglab.fitting import analyse, au565_counts, diagnostics, forms, report, virtual_counts
from dosinglab.fitting.experiment import DOSES, TRUTHS, example
from dosinglab.fitting.fit import Fit, fit_forms
from dosinglab.panels.own_data.own_data import EXAMPLE
from tests.fitting.test_fit import TIMES, changed

LINEAR = Culture(TRUTHS["linear"], "linear")
STEEP = Culture(dl.Model(0.5, 0, 0, 0.1, 10, dl.Hill(1, 2, 3)), None, days=4, onset=("step", 0.25))
TRUE_DOSE = dl.long_run_optimum(TRUTHS["linear"]).dose


def counts_of(culture, seed=0, **changes):
    return replace(culture, **changes).counts(np.random.default_rng(seed))


def plateau(data):
    return changed(data, counts=data.counts / (1 + data.counts / 40_000) + 1500 * (data.doses == 1))


REFUSALS = {
    "no effect": lambda: virtual_counts(replace(TRUTHS["none"], kill=dl.Hill(0)), DOSES, TIMES / 4),
    "fits badly": lambda: plateau(example()),
    "no sign of tolerance": lambda: counts_of(STEEP),
    "make no sense as tolerance": lambda: au565_counts("doxorubicin"),
    "fits badly.": lambda: plateau(virtual_counts(TRUTHS["linear"], DOSES, TIMES, 1)),
    "do not show the long run": lambda: virtual_counts(TRUTHS["linear"], DOSES, TIMES / 7),
    "do not settle the form": lambda: virtual_counts(TRUTHS["uniform"], [0, 10], TIMES),
    "not ruled out": lambda: virtual_counts(TRUTHS["none"], DOSES, TIMES[:7], 1, 0.3, seed=8),
    "too few were measured near": lambda: virtual_counts(TRUTHS["linear"], [0, 0.1, 1, 10], TIMES),
    "saturating induction fits better": lambda: virtual_counts(
        replace(TRUTHS["none"], induction=dl.Hill(0.06), inhibition=dl.Hill(0.06)), DOSES, TIMES
    ),
    "below those measured": lambda: virtual_counts(TRUTHS["linear"], [0, 2, 5, 10], TIMES),
    "do not settle it": lambda: virtual_counts(
        replace(TRUTHS["none"], induction=dl.Linear(0.002)), DOSES, TIMES, 1, 0.25
    ),
}


@pytest.mark.parametrize("reason", REFUSALS)
def test_no_dose_is_named_without_grounds(reason):
    result = analyse(REFUSALS[reason]())
    assert result.dose is None
    assert result.verdict.startswith("**No dose is named")
    assert reason in result.verdict


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES | UNSEEN)
def test_nothing_wrong_is_named_in_a_few_cultures_of_each_family(family):
    assert not any(recovery.outcome(family, seed).wrong for seed in range(3))


def test_the_study_would_notice_a_wrong_answer(monkeypatch):
    assert not recovery.outcome("linear, usual design", 0).wrong
    monkeypatch.setattr("dosinglab.fitting.Analysis.dose", 10)
    assert recovery.outcome("linear, usual design", 0).wrong


def test_paclitaxel_shows_a_steep_kill_and_a_delay_and_nothing_more():
    result = analyse(au565_counts(), 50)
    assert (result.dose, result.mechanism, result.shows_tolerance) == (None, None, False)
    assert "induction" not in result.verdict
    rows = {name: (value, interval) for name, value, interval, _ in report.parameters(result)[1:]}
    assert 2.5 < float(rows["steepness of the kill"][0]) < 3.5 and 6 < float(rows["delay"][0]) < 14
    assert {interval for _, interval in rows.values()} == {"–"}


def test_a_senseless_fit_gets_no_intervals_anywhere(tmp_path, capsys):
    file = EXAMPLE.parent / "au565" / "doxorubicin.csv"
    assert main(["fit", str(file), "--resamples", "50", "--sandbox", str(tmp_path / "a.json")]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert "die faster" in printed and "do not support" in printed
    assert "linear induction" not in printed and "% of" not in printed
    table = printed[printed.index("90% interval") : printed.index("No dose")]
    assert " to " not in table

    panel = panels.OwnData()
    panel.load(file)
    loader, _ = panel.children
    assert loader.view["query"] == "" and "die faster" in loader.view["verdict"]
    assert "90%" not in panels.DoseInterval.state_at(analysis=panel.analysis).scene.sentence


@pytest.mark.parametrize(
    ("daily", "cause"),
    [
        ({}, ""),
        ({forms.HANDICAP: 2}, "die faster"),
        ({forms.LAMBDA0: 33, forms.KILL: 34, forms.HANDICAP: 32.6, forms.MU0: 40}, "must cancel"),
        ({forms.NU: 2}, "counts 3 days apart cannot show"),
    ],
)
def test_rates_that_make_no_sense(daily, cause):
    fit = fit_forms(example())[1]
    row = fit.row.copy()
    row[list(daily)] = 42 * np.array(list(daily.values()))
    said = diagnostics.nonsense(Fit(fit.form, row, fit.data))
    assert cause in said and bool(said) == bool(cause)


@pytest.mark.parametrize(("n", "delay"), [(1, 0), (2.5, 0), (1, 1.5), (2.5, 1.5)])
def test_the_forms_get_a_steep_kill_or_a_delay_only_where_the_counts_ask(n, delay):
    model = replace(TRUTHS["linear"], kill=dl.Hill(1, 0.5, n))
    result = analyse(counts_of(LINEAR, model=model, onset=("step", delay)), 50)
    assert {(fit.form.steep, fit.form.delayed) for fit in result.fits} == {(n > 1, delay > 0)}
    rates = model.rates(np.linspace(0, 10, 10001)).spectrum().sigma
    assert result.dose == pytest.approx(rates.argmin() / 1000, rel=0.1)
    assert result.mechanism == "linear"


@settings(max_examples=8)
@given(st.integers(0, 278), st.sampled_from([1e-3, 0.1, 0.4, 2.5, 10, 1e5]))
def test_one_wild_count_is_named_and_does_not_move_the_dose(row, factor):
    data = example()
    counts = np.where(np.arange(len(data)) == row, factor, 1) * data.counts
    result = analyse(changed(data, counts=counts, wells=data.wells), 50)
    assert result.dose == pytest.approx(0.775, rel=0.015)
    assert result.data.counts[~result.data.used].tolist() == [counts[row]]
    assert result.verdict.count("Check the value") == 1
    assert result.best.residuals.shape == data.counts.shape


def test_clean_counts_are_all_used_at_full_weight():
    result = analyse(example(), 50)
    assert result.data.used.all() and (result.data.inflation, result.data.seeding) == (1, 0)


def test_full_wells_are_noticed_and_left_out():
    data = example()
    result = analyse(
        changed(data, counts=np.minimum(data.counts, 20 * data.counts**0.02 * 6000)), 50
    )
    assert "Untreated wells slow down" in result.verdict
    assert set(result.data.doses[~result.data.used]) == {0, 0.2}
    assert result.dose == pytest.approx(TRUE_DOSE, rel=0.1)


@pytest.mark.parametrize("labelled", [True, False])
def test_errors_shared_within_wells_are_no_evidence(labelled):
    plain = Culture(TRUTHS["none"], None, seeding=0.3, vigor=0.02, labelled=labelled)
    fooled = 0
    for seed in range(4):
        data = counts_of(plain, seed)
        none, *inducing = fit_forms(data)
        fooled += min(fit.aic for fit in inducing) < none.aic - 10
        result = analyse(data, 50)
        assert result.mechanism is None and result.dose in (None, pytest.approx(10))
    assert fooled, "taken as independent, these counts would have shown induction"


def test_wells_that_were_seeded_differently_still_give_the_dose():
    results = [analyse(counts_of(LINEAR, seed, seeding=0.25), 100) for seed in range(3)]
    assert [result.dose for result in results] == pytest.approx([TRUE_DOSE] * 3, rel=0.12)
    assert all("began with different numbers" in result.verdict for result in results)


def test_the_plot_is_drawn_and_replaces_only_a_plot(tmp_path, capsys):
    data, plot = tmp_path / "a <b> & c.csv", tmp_path / "fit.svg"
    data.write_bytes(EXAMPLE.read_bytes())
    for _ in range(2):
        assert main(["fit", str(data), "--resamples", "50", "--plot", str(plot)]) == 0
    picture = ElementTree.parse(plot).getroot()
    assert data.name in picture.find("{*}title").text
    assert "The best constant dose is 0.775 µM" in picture.find("{*}desc").text
    assert len(picture.findall(".//{*}svg[@class='dl-area']")) == 2

    plot.write_text("<svg>a drawing</svg>")
    for target in (plot, data, tmp_path / "absent" / "fit.svg"):
        assert main(["fit", str(data), "--resamples", "50", "--plot", str(target)]) == 1
        assert f"cannot write {target}" in capsys.readouterr().err
    assert (plot.read_text(), data.read_bytes()) == ("<svg>a drawing</svg>", EXAMPLE.read_bytes())
