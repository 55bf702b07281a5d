"""The frames that a page steps through, and the settings that it hands back."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dosinglab import panels
from dosinglab.kit import Choice, still
from dosinglab.kit.values.links import restored

START = panels.DrawSchedule.state_at()
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | st.text(max_size=3),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=2), inner, max_size=2)
    ),
    max_leaves=4,
)


def test_frames_cover_the_leading_slider_and_a_tasks_steps_in_order():
    queries, warnings = ["keep&case=II", "keep&dose=7", "dose=7", "dose=99"], []
    found = still.frames(panels.BestDose(dose=2.2), queries, warnings.append)
    assert ["#BestDose?dose=99" in each for each in warnings] == [True]
    assert found["lead"] == "dose"
    assert found["stops"] == sorted([2.2, *(half / 2 for half in range(21))])
    assert [link["changes"] for link in found["links"].values()] == [
        {"case": "II"},
        {"dose": 7, "case": "II"},
        {"dose": 7},
    ]
    for frame in found["frames"][::7]:
        settings = {"dose": 2.2} | frame["console"]["changes"]
        assert frame["console"]["sentence"] == panels.BestDose.state_at(**settings).scene.sentence


def test_a_widget_keeps_its_name_until_it_is_edited():
    def name(widget):
        return still.describe(widget)["id"]

    assert name(panels.BestDose(dose=2)) == name(panels.BestDose(dose=2 + 1e-12))
    assert name(panels.BestDose(dose=2)) != name(panels.BestDose(dose=3))
    question = name(Choice("?", {"a": "x", "b": "y"}, "a"))
    assert question == name(Choice("?", {"a": "reworded", "b": "y"}, "a"))
    assert question != name(Choice("?", {"a": "x", "c": "y"}, "a"))


@pytest.mark.parametrize("changes", [{"c_max": 50, "doses": [30] * 24}, {"case": "none"}])
def test_settings_come_back_as_they_were(changes):
    state = START.changed(c_max=50).changed(**changes)
    kept = json.loads(json.dumps(state.changes_from(START)))
    assert restored(START, kept).settings == state.settings


@given(st.dictionaries(st.sampled_from([*START.values, "gone"]), JSON, max_size=3))
def test_no_stored_settings_break_a_panel(kept):
    state = restored(START, kept)
    for control in state.main + state.folded:
        assert control.checked(state.values[control.name]) == state.values[control.name]
