"""`to_python` gives a script that makes the same figure, or the sandbox's same results."""

import random

import pytest

from dosinglab import fitting, panels
from dosinglab.kit import Button
from dosinglab.kit.drawing import export
from dosinglab.kit.values.state import State
from dosinglab.panels.own_data.own_data import EXAMPLE
from dosinglab.panels.sandbox.outcomes import outcomes_of
from tests.panels.test_every_panel import MODELS, NAMES
from tests.scenes import seeded_changes


def run(script, **names):
    exec(script, names)
    return names


def check_same_figure(panel, **names):
    script = panel.to_python()
    twin = run(script, **names)["panel"]
    assert type(twin) is type(panel) and twin.scene.sentence == panel.scene.sentence, script
    assert export.to_csv(twin._state) == export.to_csv(panel._state), script
    twin.close()
    return script, twin


@pytest.mark.parametrize("name", NAMES)
def test_every_panels_script_makes_the_figure_on_show(name):
    rng = random.Random(name)
    for model in (None, MODELS["widr"]):
        panel = getattr(panels, name)(model)
        check_same_figure(panel)
        panel._show(State(panel, panel._state.values | seeded_changes(panel._state, rng)))
        for button in (each for each in panel._state.main if isinstance(each, Button)):
            panel._controller.receive({"press": button.name})
        script, twin = check_same_figure(panel)
        assert twin.model.rates(0.5) == pytest.approx(panel.model.rates(0.5))
        assert "preset" not in script and len(script.splitlines()) < 40
        panel.close()


def test_a_moved_parameter_goes_into_the_model_unless_that_would_change_the_figure():
    panel = panels.BestDose(lambda1=0.002)
    assert run(check_same_figure(panel)[0])["model"].lambda1 == 0.002
    # A slower tumor would get a longer time axis.
    panel = panels.ConstantDose()
    panel.set(lambda0=0.01, kill=0.02)
    script, twin = check_same_figure(panel)
    assert twin.model == panel.model and "panel.model is the model on show" in script


def test_an_instructors_own_panel_is_named():
    own = type("Mine", (panels.BestDose,), {"__module__": "__main__"})
    assert "cell that defines Mine" in check_same_figure(own(dose=2), Mine=own)[0]


def test_a_fits_script_reads_the_file_with_the_answers_given(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    own = panels.OwnData()
    assert isinstance(run(own.to_python())["panel"], panels.OwnData)
    own._on_message(own._loader, {}, [])
    check_same_figure(own.children[2])

    data = fitting.read_counts(EXAMPLE.read_bytes()).data
    rows = zip(data.times, data.doses, data.counts, strict=True)
    lines = [
        f"{n},{t},{c},{count * (1 + t * i)}" for t, c, count in rows for i, n in enumerate("AB")
    ]
    (file := tmp_path / "it's.csv").write_text("\n".join(["cell line,day,dose,count", *lines]))
    own._on_message(own._loader, {"load": file.name}, [file.read_bytes()])
    (question,) = (each for each in own._loader.view["questions"] if each["answer"] is None)
    own._on_message(own._loader, {"question": question["name"], "answer": "A"}, [])
    own.children[1].set(form="none")
    script, _ = check_same_figure(own.children[1])
    assert "only=['cell line=A']" in script and script == own.to_python()
    check_same_figure(panels.ThreeForms(analysis=own.analysis), analysis=own.analysis)


SCENARIOS = [
    {},
    {
        "a_load_time": 100.1,
        "b_load_time": 142.32,
        "b_other": 1,
        "b_cycle": 24,
        "start": "chosen",
        "f0": 0.3,
    },
    {"a_load_time": 5000, "b_cycle": 0.01, "c_kind": "file", "c_times": [3, 50], "c_doses": [4, 1]},
    {"a_name": "'\"{x}\\", "b_name": "Ramp", "c_name": "Ramp", "drawn_name": "Optimal"},
    {"induction_form": "Hill", "induction_n": 3, "drawn_kind": "off", "b_exposure": 1},
    {"optimal_kind": "off"},
]


@pytest.mark.parametrize("fields", SCENARIOS)
def test_the_sandboxs_script_simulates_the_schedules_on_show(fields, capsys):
    sandbox = panels.Sandbox(**fields)
    _, compare, winner_map = sandbox.children
    script = sandbox.to_python()
    assert script == compare.to_python() == winner_map.to_python() and "panels" not in script
    assert ("dl.optimize(" in script) == (fields.get("optimal_kind") != "off")
    names, outcomes = run(script), outcomes_of(compare.model, sandbox.scenario)
    assert names["model"] == compare.model
    for (slot, outcome), path in zip(outcomes.items(), names["paths"].values(), strict=True):
        # `optimize` refines an optimum that the sandbox leaves on its grid of doses.
        tolerance = 0.01 if slot == "optimal" else 1e-9
        assert path.log_size[-1] == pytest.approx(outcome.path.log_size[-1], abs=tolerance), slot
    assert capsys.readouterr().out.count("times the starting size") == len(outcomes)
