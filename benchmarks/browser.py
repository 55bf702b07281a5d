"""Time the lessons in Chromium against a bare bqplot page, on one server and in one run.

Run with `python -m benchmarks.browser [LESSON ...]`, after `pip install ".[benchmark]"`.
"""

import statistics
import sys
import tempfile
from collections import namedtuple
from pathlib import Path

from playwright.sync_api import sync_playwright

from dosinglab.app.course import copy_lessons
from dosinglab.app.pages.site import fill_cache
from tests.course import WITH_PANELS
from tests.driver import SHOW_EVERYTHING, launch_chromium, running, wait_until, write_notebook

LOADS, MOVES = 3, 5
Visit = namedtuple("Visit", "readable live repaints memory")

BARE_PAGE = """
import bqplot as bq, ipywidgets as widgets, numpy as np

x, lines, figures = np.linspace(0, 10, 400), [], []
for _ in range(3):
    scales = {"x": bq.LinearScale(), "y": bq.LinearScale(min=-1, max=1)}
    lines.append(bq.Lines(x=x, y=np.sin(x), scales=scales))
    axes = [bq.Axis(scale=scales["x"]), bq.Axis(scale=scales["y"], orientation="vertical")]
    figures.append(bq.Figure(marks=lines[-1:], axes=axes, layout={"width": "33%", "height": "262px"}))

def move(change):
    for index, line in enumerate(lines):
        line.y = np.sin(change.new * x + index)

slider = widgets.FloatSlider(1, min=0, max=5)
slider.observe(move, "value")
widgets.VBox([slider, widgets.HBox(figures)])
"""

# Notes when the first curve is painted with the maths font loaded, when the first live curve is
# there, and when the frame after each change to a plot begins.
PROBE = """
addEventListener("keydown", (event) => { window.pressed = event.timeStamp; }, true);
const painted = () => new Promise((go) => requestAnimationFrame(() => setTimeout(go)));
let seen = false;
new MutationObserver((changes) => {
  const drawn = ".bqplot path.line[d], .dl-caption svg[role]";
  if (!window.live && document.querySelector(`main :is(${drawn}):not(.still *)`))
    window.live = performance.now();
  if (!seen && (seen = document.querySelector(`${drawn}, .dl-marks path`)))
    painted().then(() => document.fonts.ready).then(painted).then(() => (window.readable = performance.now()));
  if (changes.some((change) => change.target.closest?.(".bqplot, .dl-caption, .dl-sentence")))
    requestAnimationFrame(() => { window.painted = performance.now(); });
}).observe(document, { subtree: true, childList: true, attributeFilter: ["d", "href"] });
"""
SETTLED = """!document.querySelector("[data-waiting]")
    && performance.now() - Math.max(window.painted, window.pressed + 100) > 150"""


def repaint_times(page, control):
    """Step a control by keyboard; return the times to the last change on screen."""
    control.scroll_into_view_if_needed()
    control.focus()
    page.wait_for_timeout(500)
    at_start = control.evaluate("(e) => e.type === 'range' && e.value === e.min")
    times = []
    # One way only, so that no setting is met twice and served from a cache.
    for _ in range(MOVES):
        page.keyboard.press("ArrowUp" if at_start else "ArrowDown")
        page.wait_for_function(SETTLED, polling=50)
        times.append(page.evaluate("window.painted - window.pressed"))
    # A step too small to change the picture has no repaint.
    return [time for time in times if time > 0]


def visit(browser, server, name):
    """Return the times until a page can be read and is live, its repaints, and its kernel's memory."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    page = context.new_page()
    page.add_init_script(PROBE)
    page.add_init_script(SHOW_EVERYTHING)
    page.goto(server.lesson(name))
    readable = page.wait_for_function("window.readable", polling=100).json_value()
    live = page.wait_for_function("window.live", polling=100).json_value()
    assert not page.locator(".unset").count(), "a formula was left as TeX"
    page.wait_for_function("!document.querySelector('[data-waiting-cell]')")
    page.wait_for_timeout(500)
    repaints = {}
    if name == "bare":
        repaints[name] = repaint_times(page, page.locator(".noUi-handle"))
    for panel in page.locator(".dl-panel").all():
        control = panel.locator(".dl-console > .dl-controls [type=range]:enabled, .dl-pad > div")
        if control.count():
            repaints[panel.locator(".dl-head strong").inner_text()] = repaint_times(
                page, control.first
            )
    memory = max(kernel.memory_info().rss for kernel in server.kernels()) / 1e6
    page.goto("about:blank")
    wait_until(lambda: not server.kernels(), "the kernel to end")
    context.close()
    return Visit(readable, live, repaints, memory)


def report(visits):
    def median(name, field):
        return statistics.median(getattr(visit, field) for visit in visits[name])

    def repaint(name, panel):
        return statistics.median(time for visit in visits[name] for time in visit.repaints[panel])

    bare_figure, bare_repaint = median("bare", "live"), repaint("bare", "bare")
    print("| Page | Readable | Ratio | Live | Ratio | Repaint ratios | Slowest panel | Kernel |")
    print("|---" * 8 + "|")
    for name, seen in visits.items():
        cells = [name]
        for time in (median(name, "readable"), median(name, "live")):
            cells += [f"{time / 1000:.2f} s", f"{time / bare_figure:.2f}"]
        times = sorted((repaint(name, panel), panel) for panel in seen[0].repaints)
        (fastest, _), (slowest, title) = times[0], times[-1]
        cells.append(f"{fastest / bare_repaint:.2f} to {slowest / bare_repaint:.2f}")
        cells += [f"{slowest:.0f} ms: {title}", f"{median(name, 'memory'):.0f} MB"]
        print("|", " | ".join(cells), "|")


def main(names):
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = Path(scratch)
        copy_lessons(folder)
        names = names or WITH_PANELS
        write_notebook(folder / "bare.ipynb", [BARE_PAGE])
        fill_cache(folder)
        browser = launch_chromium(playwright)
        visits = {name: [] for name in ["bare", *names]}
        with running("serve", folder) as server:
            visit(browser, server, "bare")  # warms the server and the disk cache
            for _ in range(LOADS):
                for name, seen in visits.items():
                    seen.append(visit(browser, server, name))
        report(visits)


if __name__ == "__main__":
    main(sys.argv[1:])
