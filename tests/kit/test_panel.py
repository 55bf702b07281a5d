import json
from dataclasses import astuple, replace

import bqplot as bq
import numpy as np
import pytest
from hypothesis import given
from ipywidgets.embed import dependency_state
from ipywidgets.widgets.widget import _instances

import dosinglab as dl
from dosinglab import panels
from dosinglab.kit import Axis, Choice, Line, Panel, Plot, Role, Scene, Slider, Switch
from dosinglab.kit.values.parameters import Parameters
from dosinglab.kit.widgets import view
from dosinglab.panels.own_data.own_data import EXAMPLE
from tests.strategies import models


class Ramp(Panel):
    title = "Ramp"

    def controls(self, model):
        return [Slider("dose", "Dose", "c", "", 1, 0, model.c_max)]

    def compute(self, model, settings):
        if settings.dose == 7:
            raise ArithmeticError("seven")
        marks = [
            Line([0, 1], [0, settings.dose], Role.YOURS, f"per {model.time_unit}"),
            Line([0, 1], [1, 1], Role.GUIDE),
        ]
        return Scene(
            [Plot(Axis("x", 0, 1), Axis("y", 0, 1 + settings.dose), marks)], f"{settings.dose:g}"
        )


def parts(panel):
    console, plots = panel.children
    caption, figure = plots.children[0].children
    assert isinstance(figure, bq.Figure)
    return console, caption, figure


def drag(console, dose):
    console.set_state({"values": console.values | {"dose": dose}, "dragging": True})


def test_marks_are_mutated_and_only_when_they_change():
    panel = Ramp()
    moving, still = marks = parts(panel)[2].marks
    before = still.y
    panel.set(dose=4)
    assert parts(panel)[2].marks == marks
    assert moving.y.tolist() == [0, 4]
    assert still.y is before


def test_axes_hold_still_until_release():
    console, _, figure = parts(Ramp())
    drag(console, 5)
    assert (figure.marks[0].y[1], figure.scale_y.max) == (5, 2)
    console.set_state({"dragging": False})
    assert figure.scale_y.max == 6


def test_slow_work_waits_for_release(monkeypatch):
    monkeypatch.setattr(view.WidgetView, "frame_budget", -1)
    console, _, _ = parts(Ramp())
    drag(console, 2)
    drag(console, 3)
    assert console.sentence == "2"
    console.set_state({"dragging": False})
    assert console.sentence == "3"


def test_a_control_follows_its_range_and_reset_restores_the_start():
    panel = Ramp(dose=8)
    panel.set(c_max=5)
    assert panel.settings.dose == 5
    panel.reset()
    assert (panel.settings.dose, panel.model) == (8, dl.preset("linear-III"))


@pytest.mark.parametrize("changes", [{"dose": 11}, {"dose": 2, "case": "IV"}, {"does": 1}])
def test_a_bad_setting_is_named_and_moves_nothing(changes):
    panel = Ramp()
    with pytest.raises(ValueError, match=list(changes)[-1]):
        panel.set(**changes)
    assert panel.settings.dose == 1


def test_a_failure_is_shown_and_raised():
    console, _, _ = parts(Ramp())
    with pytest.raises(ArithmeticError):
        drag(console, 7)
    assert "seven" in console.notice
    assert console.sentence == "1"


def test_a_models_text_stays_text():
    assert "<img" not in parts(Ramp(replace(dl.preset("widr"), time_unit="<img src=x>")))[1].value


def test_an_ambiguous_comma_is_settled_by_the_range_or_refused():
    assert Slider("t", "Time", "t", "", 0, 0, 10).read("1,200") == 1.2
    with pytest.raises(ValueError, match=r"1\.2 or 1200"):
        Slider("t", "Time", "t", "", 0, 0, 2000).read("1,200")


@given(models)
def test_the_folded_controls_start_on_the_users_model(model):
    parameters = Parameters(model)
    rebuilt = parameters.model(
        {each.name: each.nearest(each.value) for each in parameters.controls()}
    )
    doses = np.linspace(0, model.c_max, 7)
    for ours, theirs in zip(rebuilt.rates(doses), model.rates(doses), strict=True):
        np.testing.assert_allclose(ours, theirs, atol=1e-16)
    assert astuple(rebuilt.kill) == astuple(model.kill)


@pytest.mark.parametrize("form", ["linear", "uniform"])
def test_the_case_switch_leads_to_the_papers_presets(form):
    panel = Ramp(dl.preset(f"{form}-I"))
    for case in ("II", "III"):
        panel.set(case=case)
        assert panel.model.rates(4) == pytest.approx(dl.preset(f"{form}-{case}").rates(4))


class Window(Ramp):
    """A dose whose range follows another control."""

    def controls(self, model):
        return [Slider("top", "Top", "", "", 2, 1, 6), Slider("dose", "Dose", "c", "", 1, 0, 6)]

    def adjust_control(self, control, settings):
        return replace(control, high=settings.top) if control.name == "dose" else control


class RequestedWindow(Ramp):
    """The same, as panels written for the first release do it."""

    def controls(self, model):
        top = self.requested.get("top", 2)
        return [Slider("top", "Top", "", "", 2, 1, 6), Slider("dose", "Dose", "c", "", 1, 0, top)]


@pytest.mark.parametrize("kind", [Window, RequestedWindow])
def test_a_range_follows_another_control(kind):
    panel = kind(top=5)
    console = panel.children[0]
    panel.set(dose=4)
    with pytest.raises(ValueError, match="dose must be a number from 0 to 5"):
        panel.set(dose=5.5)
    panel.set(top=3)
    assert (panel.settings.dose, console.main[1]["high"]) == (3, 3)
    console.set_state({"values": console.values | {"top": 1.5}})
    assert (panel.settings.dose, console.main[1]["high"]) == (1.5, 1.5)


def test_a_changed_state_leaves_the_first_as_it_was():
    first = Window.state_at(dl.preset("widr"), top=5, dose=4)
    second = first.changed(top=3, case="III")
    assert (first.scene.sentence, second.scene.sentence) == ("4", "3")
    assert first.model == dl.preset("widr") != second.model
    with pytest.raises(ValueError, match="no control is named 'does'"):
        first.changed(does=1)


def test_followers_hear_of_settled_moves_only():
    panel, heard = Ramp(), []
    panel.on_settled(lambda: heard.append(panel.settings.dose))
    console = panel.children[0]
    drag(console, 2)
    drag(console, 3)
    console.set_state({"dragging": False})
    panel.reset()
    assert heard == [3, 1]


class Namesakes(Ramp):
    uses_model = False

    def controls(self, model):
        kill = Slider("kill", "Kill", "k", "", 3, -1, 5)
        return [*super().controls(model), kill, Switch("case", "Case", ("up", "down"), "down")]


def test_an_authors_control_keeps_its_value_and_range_under_a_parameters_name():
    panel = Namesakes()
    assert (panel.settings.kill, panel.settings.case) == (3, "down")
    panel.set(kill=-1, case="up")
    assert (panel.settings.kill, panel.settings.case) == (-1, "up")
    assert panel.model_at(panel.settings) == panel.model
    assert Namesakes(kill=4.5).settings.kill == 4.5
    with pytest.raises(ValueError, match="kill"):
        panel.set(kill=6)


def test_a_namesake_still_moves_the_model_and_its_author_is_told():
    class Mine(Ramp):
        def controls(self, model):
            return [*super().controls(model), Slider("mu0", "Switch", "μ", "", 0.002, 0, 0.01)]

    with pytest.warns(UserWarning, match="control of its own named 'mu0'"):
        panel = Mine()
    assert panel.model.mu0 == 0.002
    panel.set(mu0=0.005)
    assert panel.model.mu0 == 0.005
    assert "mu0" not in [each["name"] for each in parts(panel)[0].folded]


@pytest.mark.parametrize("name", ["Surprise", "Sandbox", "OwnData"])
def test_closing_leaves_no_widget_open_and_other_panels_whole(name):
    other = Ramp()
    before = set(_instances)
    panel = getattr(panels, name)()
    if name == "OwnData":
        panel.load(str(EXAMPLE))
    assert set(_instances) - before
    panel.close()
    assert [_instances[each] for each in set(_instances) - before] == []
    assert before <= set(_instances) and other.comm


def test_widgets_share_one_copy_of_the_script():
    question = Choice("?", {"a": "Yes.", "b": "No."}, "a")
    state = json.dumps(dependency_state([Ramp(), Ramp(), question]))
    assert state.count("function lineToKernel") == 1
