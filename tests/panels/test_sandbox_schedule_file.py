from pathlib import Path

import numpy as np
import pytest

import dosinglab as dl
from dosinglab import panels
from dosinglab.panels.sandbox import formats, schedules
from dosinglab.panels.sandbox.scenario import DEFAULTS, MOST_STEPS, checked
from dosinglab.panels.sandbox.schedule_file import read_steps

SAMPLE = Path(__file__).parent / "samples" / "schedule.csv"


def upload(sandbox, name, content):
    toolbar = sandbox.children[0]
    toolbar._receive(toolbar, {"load": name}, [content])
    return toolbar


def table_of(times, doses):
    return "".join(f"{time},{dose}\n" for time, dose in zip(times, doses, strict=True)).encode()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "time,dose\n0,10\n36,2.5\n",
        "0,10\n36,2.5",
        "0 10\n36 2.5\n",
        "Zeit (h);Dosis (µM)\r\n\r\n0;10\r\n36;2,5\r\n;\r\n",
        "0;10\n36;2,5\n",
        'Ward 3, plan 2\n\n"Dose"\t"Time"\n10\t0\n2,5\t36\n',
        "# from the pump\nday,dose,note\n0,10,load\n1.5,2.5,\n",
        "# time (days),dose\n0,10\n#1,4\n1.5,2.5\n",
        "time,dose\ndays,µM\n0,10\n1.5,2.5\n",
        "t,c\n0 h,10\n1.5 days,2.5\n",
        ",time,dose\n1,0,10\n2,36,2.5\n",
        "when,how much\n0,10\n36,10\n36,2.5\n50,2.5\n",
        "time of dose (h),dose per day\n0,10\n36,2.5\n",
    ],
)
def test_a_schedule_as_people_save_it(text, encoding):
    assert read_steps(text.encode(encoding), DEFAULTS, "")[:2] == ((0, 36), (10, 2.5))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"time,dose\n", "no rows"),
        (b"1\n2\n", "one column"),
        (b"0,24,10\n24,48,2\n", "3 columns"),
        (b"O,10\n24,2\n", 'row 1, "O" must be a time'),
        (b"time,dose\n0,10\n24,\n", 'row 3, "" must be a dose'),
        (b"time,dose\n#DIV/0!,10\n24,2\n", 'row 2, "#DIV/0!" must be a time'),
        (b"0,1\n" * 20_001, "more than 20,000 lines"),
        (b"time,dose\n0,-1\n", 'row 2, "-1" must be a dose'),
        (b"time,dose\n0,11\n", "top dose, 10"),
        (b"time,dose\n-1,1\n", '"-1" must be a time'),
        (b"time,dose\n5,1\n4,2\n", 'row 3, "4" must be as late'),
        (b"time,dose\n0,2,5\n", "row 2 has more cells"),
        (b"time;dose\n0;1\n1,200;2\n", "could be 1200 or 1.2"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "not a table"),
        (table_of(range(501), np.arange(501) % 2), "501 steps of dose, and the limit is 500"),
        (b"0,1\n" * 250_001, "larger than 1 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_schedule_is_refused_and_changes_nothing(content, cause):
    sandbox = panels.Sandbox(a_kind="file", a_times=[0], a_doses=[7])
    before = sandbox.scenario
    assert cause in upload(sandbox, "bad.csv", content).problem
    assert sandbox.scenario == before


def test_a_schedule_travels_in_links_and_files(tmp_path):
    sandbox, other = panels.Sandbox(), panels.Sandbox()
    sandbox.load_schedule(SAMPLE, "C")
    assert schedules.schedule_of(sandbox.scenario, "c") == dl.Schedule(
        [0, 24, 96, 120.5, 600, 1200], [10, 2.5, 0, 1.75, 4]
    )
    sandbox.save(tmp_path / "saved.json")
    other.load(tmp_path / "saved.json")
    assert other.scenario == formats.from_query(sandbox.children[0].query) == sandbox.scenario


def test_a_late_start_an_early_horizon_and_a_lower_top_dose():
    sandbox = panels.Sandbox(horizon=50, edit="time", b_kind="off")
    toolbar = upload(sandbox, "plan.csv", b"10,8\n30,2\n70,5\n")
    assert "as schedule B" in toolbar.status and "past the horizon, to 70 hours" in toolbar.status
    compare = sandbox.children[1]
    compare.set(c_max=6)
    assert schedules.schedule_of(sandbox.scenario, "b") == dl.Schedule([0, 10, 30, 50], [0, 6, 2])
    assert "“plan” is cut off at the top dose" in compare.scene.sentence
    assert sandbox.scenario["b_doses"] == (8, 2, 5)


def test_the_sandbox_reads_its_own_curves():
    sandbox = panels.Sandbox(edit="B", b_name="=B", b_load_time=33.3)
    before = sandbox.children[1].scene.plots[2].rows[2]
    assert 'this is "=B"' in upload(sandbox, "curves.csv", sandbox._curves().encode()).status
    assert sandbox.scenario["b_kind"] == "file"
    assert sandbox.children[1].scene.plots[2].rows[2][1:-1] == before[1:-1]


def test_steps_too_long_for_a_link_are_named_and_still_fit_in_a_file():
    rng, fields = np.random.default_rng(0), {}
    for slot in "abc":
        # Small numbers take the most characters.
        times, doses = np.sort(rng.random((2, MOST_STEPS)) * 1e-5)
        fields |= {f"{slot}_kind": "file", f"{slot}_times": times, f"{slot}_doses": doses}
    state = checked(fields)
    assert formats.from_file(formats.to_file(state).encode()) == state

    short = {"a_times": [0], "a_doses": [1], "c_times": [], "c_doses": []}
    toolbar, compare, _ = panels.Sandbox(**fields | short).children
    assert toolbar.left_out.count("too long") == 1 and "schedule B" in toolbar.left_out
    linked = formats.from_query(toolbar.query)
    assert (linked["a_times"], linked["b_times"]) == ((0,), ())
    assert "“Ramp” has no file yet" in compare.scene.sentence


def test_a_scenario_is_known_by_its_content():
    sandbox = panels.Sandbox()
    upload(sandbox, "saved.txt", formats.to_file(checked({"a_dose": 7})).encode("utf-16"))
    assert sandbox.scenario["a_dose"] == 7
