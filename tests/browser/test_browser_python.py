"""A built page while its Python loads, when that fails, and with an instructor's own code."""

import io
import re
from contextlib import redirect_stdout

import pytest
from playwright.sync_api import expect

from dosinglab import panels
from dosinglab.app.pages import cache
from dosinglab.app.pages.site import build
from tests import course
from tests.browser.gestures import spot, wheel_to
from tests.browser.reader import LIVE, answered, drawing, plain, type_value
from tests.browser.test_turning_live import press_draw_and_type, steering_pressed_twice
from tests.driver import hosted, write_notebook

OWN_PANEL = """
import time
from dosinglab.kit import Axis, Line, Panel, Plot, Role, Scene, Slider
from helper import FACTOR

class Times(Panel):
    title = "Times"

    def controls(self, model):
        return [Slider("x", "Number", "x", "", 1, 0, 10)]

    def compute(self, model, settings):
        if settings.x == 9:
            import scipy
        if settings.x == 10:
            self.progress(0.5)
            end = time.monotonic() + 2
            while time.monotonic() < end:
                pass
            self.progress(1)
        line = Line([0, 1], [0, FACTOR * settings.x], Role.YOURS)
        return Scene([Plot(Axis("a", 0, 1), Axis("b", 0, 70), [line])], f"It is {FACTOR * settings.x:g}.")

Times()
"""
CELLS = [
    "import scipy.special\nfrom dosinglab import panels",
    OWN_PANEL,
    "panels.Steering()",
    "panels.DrawSchedule()",
    "panels.BestDose(dose=float(scipy.special.gamma(4)))",
    "import ipywidgets; ipywidgets.IntSlider()",
    "panels.Surprise()",
]


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    """Yield the address of an instructor's built lesson, and what its build printed."""
    folder = tmp_path_factory.mktemp("own")
    write_notebook(folder / "own.ipynb", CELLS)
    (folder / "helper.py").write_text("FACTOR = 7")
    with redirect_stdout(io.StringIO()) as said:
        build(folder, folder / "out", LIVE)
    with hosted(folder / "out") as host:
        yield f"{host}/own.html", said.getvalue()


def test_an_instructors_panel_works_and_long_work_freezes_nothing(own, visit):
    reader = visit(own[0])
    times, sentence = reader.panels[0], reader.page.locator(".dl-sentence").first
    before = drawing(times)
    type_value(times, "x", "6")
    assert sentence.inner_text() == "It is 42." and drawing(times) != before

    times.get_by_role("slider").first.press("End")
    expect(times.locator("progress")).to_have_attribute("value", "0.5")
    assert sentence.inner_text() == "It is 42.", "the page answered only once Python was done"
    expect(sentence).to_have_text("It is 70.")

    type_value(times, "x", "9")
    expect(times.locator(".dl-notice")).to_contain_text("scipy")
    assert "import scipy" not in times.inner_text() and "Traceback" in reader.problems.pop()
    type_value(times, "x", "2")
    assert sentence.inner_text() == "It is 14."


def test_a_cell_that_needs_more_keeps_its_output_and_leads_to_the_live_page(own, visit):
    address, said = own
    named = re.findall(r"The cell `(.*)` cannot run in the reader's browser", said)
    assert named == CELLS[4:6] and "code cells, and of helper.py." in said

    reader = visit(address)
    best, later = reader.panels[3:]
    expect(best.locator(".dl-sentence")).to_have_text(plain(panels.BestDose.state_at(dose=6)))
    expect(reader.page.locator("#BestDose .obstacle")).to_contain_text("No module named 'scipy'")
    expect(reader.page.locator(".absent")).to_contain_text("needs the live page")
    best.get_by_role("slider", name="Dose").first.press("End")
    expect(best.locator(".still-note a")).to_have_attribute(
        "href", f"{LIVE}voila/render/own.ipynb#BestDose?dose=10"
    )
    type_value(later, "dose", "2")
    expect(later).to_contain_text("at dose 2 ")


def test_nothing_done_while_python_loads_is_lost(own, visit):
    reader = visit("about:blank")
    with reader.before_python(own[0] + "#Surprise?dose=1.5") as page:
        progress = page.locator("#python-progress")
        page.wait_for_function("document.querySelector('#python-progress progress').value > 0.5")
        expect(progress).to_contain_text("Loading Python")
        times, steering, sketch, _, doses = reader.panels
        times.get_by_role("slider").first.press("Home")
        expect(times.locator(".still-note")).to_contain_text("in a moment")
        press_draw_and_type(steering, sketch, doses)
    reader.wait_for_lesson()

    pressed = steering_pressed_twice()
    drawn = panels.DrawSchedule.state_at()
    drawn = drawn.changed(doses=[0, *drawn.settings.doses[1:]])
    typed = panels.Surprise.state_at().changed(dose=1.5, c_max=20)
    for panel, state in ((steering, pressed), (sketch, drawn), (doses, typed)):
        expect(panel.locator(".dl-sentence")).to_have_text(plain(state))
    expect(times.locator(".dl-sentence")).to_have_text("It is 0.")
    expect(progress).to_be_hidden()
    assert page.locator("[data-stale]").count() == 0


def without_webassembly(page):
    page.add_init_script("delete window.WebAssembly")


def with_a_missing_file(page):
    page.route("**/python/numpy-*-2.js", lambda route: route.fulfill(status=404))


def with_a_damaged_file(page):
    body = 'document.currentScript.piece = "AAAA";'
    page.route("**/python/library-*-2.js", lambda route: route.fulfill(body=body))


def with_a_host_that_forbids_workers(page):
    def forbid(route):
        headers = {"Content-Type": "text/html", "Content-Security-Policy": "worker-src 'none'"}
        route.fulfill(response=route.fetch(), headers=headers)

    page.route("**/*.html", forbid)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (without_webassembly, "no WebAssembly"),
        (with_a_missing_file, "-2.js could not be loaded"),
        (with_a_damaged_file, "is damaged"),
        (with_a_host_that_forbids_workers, "does not allow its worker"),
    ],
)
def test_if_python_cannot_start_the_page_says_why_and_can_be_read(spoil, cause, hosted_site, visit):
    reader = visit("about:blank")
    spoil(page := reader.page)
    reader.open(hosted_site(course.LESSONS[0]))
    expect(page.locator("#gone")).to_contain_text(cause)
    expect(page.locator("#python-progress")).to_be_hidden()
    page.locator(".dl-options button").first.click()
    expect(page.locator(".dl-feedback").first).not_to_be_empty()
    panel = reader.panels[0]
    panel.locator("[type=range]").first.press("End")
    expect(panel.locator(".still-note")).to_contain_text("needs Python")
    expect(panel.locator(".dl-marks path").first).to_be_attached()
    # The browser logs what it could not load. An exception in the page still fails the test.
    reader.problems[:] = [each for each in reader.problems if not each.startswith("console")]


def test_a_point_is_dragged_and_a_schedule_is_drawn(hosted_site, visit):
    for name, title in ((course.LESSONS[4], "PulseMap"), (course.LESSONS[2], "DrawSchedule")):
        page = visit(hosted_site(name)).page
        panel = page.locator(f"#{title} .dl-panel")
        wheel_to(panel, 60)
        before, (x, y) = drawing(panel), spot(panel.locator(".dl-sketch > *").first)
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x + 60, y - 40, steps=6)
        page.wait_for_function(
            "el => !el.querySelector('[data-stale]')", arg=panel.element_handle()
        )
        with answered(panel):
            page.mouse.move(x + 90, y + 30)
            page.mouse.up()
        assert drawing(panel) != before


def test_a_site_that_was_built_without_node_works(tmp_path, monkeypatch, capsys, visit):
    write_notebook(tmp_path / "index.ipynb", ["from dosinglab import panels", "panels.Surprise()"])
    # A cache of its own, or the packs that Node has compiled would be used.
    (tmp_path / "cache").mkdir()
    monkeypatch.setattr(cache, "folder", lambda: tmp_path / "cache")
    monkeypatch.setenv("PATH", "")
    build(tmp_path, tmp_path / "out", None)
    assert "Without Node" in capsys.readouterr().out
    (panel,) = visit((tmp_path / "out" / "index.html").as_uri()).panels
    type_value(panel, "dose", "2")
    expect(panel.locator(".dl-sentence")).to_have_text(plain(panels.Surprise.state_at(dose=2)))
