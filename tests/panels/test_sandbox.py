import csv
import io
import json
import subprocess
import sys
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


def test_the_defaults_of_format_1_stand():
    """The sample is the first release's file of its opening page."""
    stored = json.loads((SAMPLES / "defaults-1.json").read_bytes())["settings"]
    assert json.loads(json.dumps(formats.from_query("version=1"))).items() >= stored.items()
    rows = panels.Sandbox().children[1].scene.plots[2].rows
    assert [row[1] for row in rows[1:6]] == ["0.013", "0.232", "0.0363", "0.0222", "0.0107"]


@pytest.mark.parametrize(("horizon", "cycle"), [(100, 100), (100_000, 500)])
def test_a_cycle_that_format_1_left_out_keeps_its_meaning(horizon, cycle):
    assert formats.from_query(f"horizon={horizon}&version=1")["b_cycle"] == cycle
    # So a link must spell out the usual cycle, where that is meant.
    state = scenario.DEFAULTS | {"horizon": horizon}
    assert formats.from_query(formats.to_query(state)) == state


@pytest.mark.parametrize("form", ["link", "file"])
def test_format_2_opens_whole(form, monkeypatch):
    """These samples must never be changed either."""
    if form == "link":
        monkeypatch.setenv("QUERY_STRING", (SAMPLES / "link-2.txt").read_text().strip())
    sandbox = panels.Sandbox()
    if form == "file":
        sandbox.load(SAMPLES / "scenario-2.json")
    stored = json.loads((SAMPLES / "scenario-2.json").read_bytes())["settings"]
    assert json.loads(json.dumps(sandbox.scenario)).items() >= stored.items()
    rows = sandbox.children[1].scene.plots[2].rows
    # 2 days at 8, 1.5 at 0 and 6.5 at 1.25; then 2 days at 6, and 8 that are half at 10.
    assert [(row[0], row[3]) for row in rows[1:]] == [("Ward 3", "24.12"), ("Pulsed", "52")]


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
        ("version=3", "version"),
        ("a_dose=11&version=1", "a_dose must be a number from 0 to 10"),
        ("mu0=lots&version=1", "mu0"),
        ("nu0=nan&version=1", "nu0"),
        ("b_cycle=0&version=1", "b_cycle"),
        ("b_load_time=5&b_load_dose=11&version=2", "b_load_dose"),
        ("a_times=0_5&a_doses=1&version=2", "a_times and a_doses"),
        ("a_times=5_5&a_doses=1_2&version=2", "a_times must increase"),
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


@pytest.mark.parametrize("typed", [False, True])
def test_every_state_that_the_controls_reach_can_be_shared(typed):
    def ends_of(spec):
        return spec.get("options") or (not typed and spec["track"]) or [spec["low"], spec["high"]]

    rng, sandbox = np.random.default_rng(0), panels.Sandbox(dl.preset("widr"))
    for _ in range(15):
        for panel, area in ((1, "folded"), (1, "main"), (2, "main")):
            console = sandbox.children[panel].children[0]
            ends = {
                spec["name"]: rng.choice(ends_of(spec)).item()
                for spec in getattr(console, area)
                if spec["kind"] in ("slider", "switch")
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
        ({"edit": "A"}, "a_name a_kind a_dose a_load_time a_load_dose"),
        ({"edit": "B"}, "b_name b_kind b_dose b_other b_exposure b_cycle b_load_time b_load_dose"),
        ({"edit": "C"}, "c_name c_kind c_dose c_other"),
        ({"edit": "C", "c_kind": "off"}, "c_name c_kind"),
        ({"edit": "drawn"}, "drawn_name drawn_kind"),
        ({"edit": "time"}, "horizon start unit_day unit_week"),
        ({"edit": "time", "start": "chosen", "time_unit": "cycle"}, "horizon start f0"),
        ({"edit": "optimal"}, "optimal_name optimal_kind"),
    ],
)
def test_only_the_controls_of_what_is_edited_show(fields, names):
    assert on_show("main", **fields) == set(names.split())


def test_only_parameters_that_matter_show():
    always = {"time_unit", "case", "lambda0", "lambda1", "mu0", "nu0", "c_max", "kill", "kill_form"}
    assert on_show("folded", case="none", kill_form="linear") == always
    assert on_show("folded", case="II", kill_form="exp") - always == {
        "kill_ec50",
        "inhibition",
        "inhibition_form",
    }
