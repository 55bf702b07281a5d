"""Time the lessons in Chromium against a bare bqplot page, on one server and in one run.

Run with `python -m benchmarks.browser [LESSON ...]`, after `pip install ".[benchmark]"`.
"""

import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from dosinglab.app.course import contents, copy_lessons
from tests.driver import SHOW_EVERYTHING, launch_chromium, running, wait_until, write_notebook

LOADS, MOVES = 3, 5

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

# Notes when the first curve is there, and when the frame after each change to a plot begins.
PROBE = """
addEventListener("keydown", (event) => { window.pressed = event.timeStamp; }, true);
new MutationObserver((changes) => {
  if (!window.firstFigure && document.querySelector(".bqplot path.line[d], .dl-caption svg[role]"))
    window.firstFigure = performance.now();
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
    """Return the time to the first figure, each panel's repaint times, and the kernel's memory."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    page = context.new_page()
    page.add_init_script(PROBE)
    page.add_init_script(SHOW_EVERYTHING)
    page.goto(server.lesson(name))
    first = page.wait_for_function("window.firstFigure", polling=100).json_value()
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
    return first, repaints, memory


def report(visits):
    def first(name):
        return statistics.median(visit[0] for visit in visits[name])

    def repaint(name, panel):
        return statistics.median(time for visit in visits[name] for time in visit[1][panel])

    print("| Page | First figure | Ratio | Kernel |\n|---|---|---|---|")
    for name, seen in visits.items():
        ratio, memory = first(name) / first("bare"), max(visit[2] for visit in seen)
        print(f"| {name} | {first(name) / 1000:.1f} s | {ratio:.2f} | {memory:.0f} MB |")
    print("\n| Page | Panel | Slider to repaint | Ratio |\n|---|---|---|---|")
    for name, seen in visits.items():
        for panel in seen[0][1]:
            time = repaint(name, panel)
            print(f"| {name} | {panel} | {time:.0f} ms | {time / repaint('bare', 'bare'):.2f} |")


def main(names):
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = Path(scratch)
        copy_lessons(folder)
        names = names or [Path(lesson["file"]).stem for lesson in contents(folder)]
        write_notebook(folder / "bare.ipynb", [BARE_PAGE])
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
