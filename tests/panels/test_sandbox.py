import csv
import io
import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import ipywidgets
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dosinglab as dl
from dosinglab import panels
from dosinglab.panels.sandbox import formats, scenario
from tests.strategies import models

SAMPLES = Path(__file__).parent / "samples"


@pytest.mark.parametrize("form", ["link", "file"])
def test_format_1_opens_whole(form, monkeypatch):
    """The samples were written by the first release, and must never be changed."""
    if form == "link":
        monkeypatch.setenv("QUERY_STRING", (SAMPLES / "link-1.txt").read_text().strip())
    sandbox = panels.Sandbox()
    if form == "file":
        sandbox.load(SAMPLES / "scenario-1.json")
    stored = json.loads((SAMPLES / "scenario-1.json").read_bytes())["settings"]
    assert json.loads(json.dumps(sandbox.scenario)).items() >= stored.items()
    _, compare, _ = sandbox.children
    assert compare.model.inhibition == dl.Uniform(0.003)
    assert compare.scene.plots[2].rows[2][:2] == ("5 on, 2 off", "0.0647")


@given(models, st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=24))
def test_a_link_and_a_file_restore_any_model_and_name(model, name):
    state = scenario.checked({**scenario.describe(model), "a_name": name})
    assert formats.from_query(formats.to_query(state)) == state
    assert formats.from_file(formats.to_file(state).encode()) == state
    for ours, theirs in zip(scenario.model_of(state).rates(0.3), model.rates(0.3), strict=True):
        assert ours == pytest.approx(theirs, rel=1e-12, abs=1e-16)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_file_as_editors_save_it(encoding):
    text = formats.to_file(scenario.DEFAULTS).replace("\n", "\r\n").replace("0.04,", '"0,04",')
    assert formats.from_file(text.encode(encoding)) == scenario.DEFAULTS


def test_a_link_as_mail_and_people_change_it():
    assert formats.from_query("token=abc&utm_source=x") is None
    assert formats.from_query("a_dose=1%2C5&amp;case=ii&version=1).&fbclid=x") == scenario.checked(
        {"a_dose": 1.5, "case": "II"}
    )


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("a_dose=3&b_do", "cut short"),
        ("version=2", "version"),
        ("a_dose=11&version=1", "a_dose must be a number from 0 to 10"),
        ("mu0=lots&version=1", "mu0"),
        ("nu0=nan&version=1", "nu0"),
        ("b_cycle=0.001&version=1", "b_cycle"),
        ("drawn_doses=1_2&version=1", "drawn_doses"),
        ("a_name=&version=1", "a_name"),
        ("case=IV&version=1", "case"),
        ("lamda0=1&version=1", "lamda0"),
        ("f0=0&f0=1&version=1", "twice"),
    ],
)
def test_a_mangled_link_names_the_field_and_leaves_a_working_page(query, cause, monkeypatch):
    monkeypatch.setenv("QUERY_STRING", query)
    sandbox = panels.Sandbox()
    assert cause in sandbox.children[0].problem
    assert sandbox.scenario == scenario.DEFAULTS


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not valid JSON"),
        (b"\x89PNG\r\n", "not Unicode"),
        (b"[]", "format"),
        (b"[" * 50_000, "too deeply"),
        (b" " * 200_000, "larger than"),
        (b'{"format": "dosinglab-sandbox", "version": 1}', "settings"),
        (b'{"format": "dosinglab-sandbox", "version": 1, "settings": {"kill": null}}', "kill"),
        (b'{"format": "dosinglab-sandbox", "version": 1, "settings": {"case": []}}', "case"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_changes_nothing(content, cause, tmp_path):
    sandbox = panels.Sandbox(a_dose=7)
    (tmp_path / "bad.json").write_bytes(content)
    with pytest.raises(ValueError, match=cause):
        sandbox.load(tmp_path / "bad.json")
    assert sandbox.scenario["a_dose"] == 7


def test_loading_leaves_no_widgets_behind(tmp_path):
    sandbox = panels.Sandbox()
    sandbox.save(tmp_path / "saved.json")
    living = len(ipywidgets.widgets.widget._instances)
    sandbox.load(tmp_path / "saved.json")
    assert len(ipywidgets.widgets.widget._instances) == living


@pytest.mark.parametrize("name", ["=1+1", "+x", "-x", "@x"])
def test_a_name_stays_text_in_a_spreadsheet(name):
    rows = list(csv.reader(io.StringIO(formats.to_csv([(name, {"log_size": [-1.5]})]))))
    assert rows[1] == [f"'{name}", "-1.5"]


def test_the_table_and_the_map_agree_with_plain_simulation():
    model = dl.preset("uniform-II")
    _, compare, winners = panels.Sandbox(
        model,
        b_exposure=0.75,
        b_cycle=24,
        map_x="ν₀",
        map_y="kill",
        a_dose=10,
        c_kind="off",
        drawn_kind="off",
    ).children
    schedules = [dl.Schedule.constant(10, 1200), dl.Schedule.pulsed(10, 0.75, 24, 1200)]
    final, lowest, total, _ = compare.scene.plots[2].rows[2][1:]
    sizes = np.exp(dl.simulate(model, schedules[1]).log_size)
    assert np.float64([final, lowest, total]) == pytest.approx(
        [sizes[-1], sizes.min(), 9000], rel=5e-3
    )
    for index, dots in enumerate(winners.scene.plots[0].marks[2:4]):
        assert len(dots.x) > 0
        for nu0, kill in zip(dots.x, dots.y, strict=True):
            tumor = replace(
                model, nu0=nu0, inhibition=dl.Uniform(0.75 * nu0), kill=dl.Hill(1.1 * kill)
            )
            assert np.argmin([dl.simulate(tumor, each).log_size[-1] for each in schedules]) == index


def test_every_state_that_the_controls_reach_can_be_shared():
    rng, sandbox = np.random.default_rng(0), panels.Sandbox(dl.preset("widr"))
    for _ in range(15):
        for panel, area in ((1, "folded"), (1, "main"), (2, "main")):
            console = sandbox.children[panel].children[0]
            ends = {
                spec["name"]: rng.choice(spec.get("options") or [spec["low"], spec["high"]]).item()
                for spec in getattr(console, area)
                if spec["kind"] != "text"
            }
            console.set_state({"values": console.values | ends})
        assert formats.from_query(sandbox.children[0].query) == sandbox.scenario


def test_no_dose_response_makes_a_kernel_load_scipys_optimisers():
    code = "import sys; from dosinglab import panels; panels.Sandbox(inhibition_form='Hill'); print(*sys.modules)"
    assert (
        "scipy.optimize"
        not in subprocess.check_output([sys.executable, "-c", code], text=True).split()
    )


def on_show(area, **fields):
    console = panels.Sandbox(**fields).children[1].children[0]
    return {spec["name"] for spec in getattr(console, area)} - {"edit", "plot"}


@pytest.mark.parametrize(
    ("fields", "names"),
    [
        ({"edit": "A"}, "a_name a_kind a_dose"),
        ({"edit": "B"}, "b_name b_kind b_dose b_other b_exposure b_cycle"),
        ({"edit": "C"}, "c_name c_kind c_dose c_other"),
        ({"edit": "C", "c_kind": "off"}, "c_name c_kind"),
        ({"edit": "drawn"}, "drawn_name drawn_kind"),
        ({"edit": "time"}, "horizon start"),
        ({"edit": "time", "start": "chosen"}, "horizon start f0"),
    ],
)
def test_only_the_controls_of_what_is_edited_show(fields, names):
    assert on_show("main", **fields) == set(names.split())


def test_only_parameters_that_matter_show():
    always = {"case", "lambda0", "lambda1", "mu0", "nu0", "c_max", "kill", "kill_form"}
    assert on_show("folded", case="none", kill_form="linear") == always
    assert on_show("folded", case="II", kill_form="exp") - always == {
        "kill_ec50",
        "inhibition",
        "inhibition_form",
    }
