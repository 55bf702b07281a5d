import nbformat
from playwright.sync_api import expect

from dosinglab.panels.own_data import EXAMPLE
from tests import course
from tests.browser.reader import drawing, type_value
from tests.browser.test_sandbox import save
from tests.driver import running

LESSON = "01-model"


def run_all(visit, server, name):
    address = server.url.replace("/lab?", "/lab/tree/index.ipynb?").replace(
        "index.ipynb", f"{name}.ipynb"
    )
    # So tall that JupyterLab, which draws only the cells in view, draws them all.
    reader = visit(address, viewport={"width": 1400, "height": 14000})
    page = reader.page
    expect(page.get_by_text("Python 3 (ipykernel) | Idle")).to_be_visible(timeout=60_000)
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
    return reader


def leave(reader):
    """Leave before the server stops, without JupyterLab's complaints about being left."""
    problems = list(reader.problems)
    reader.leave()
    reader.problems[:] = problems


def test_a_lesson_and_its_exercise_in_jupyterlab(tmp_path, visit):
    with running("lab", tmp_path / "mine") as server:
        reader = run_all(visit, server, LESSON)
        page = reader.page
        verdict = page.locator(".dl-verdict")
        expect(verdict).to_contain_text("returned nothing", timeout=60_000)
        expect(page.locator(".dl-sentence")).to_have_count(course.panel_count(LESSON))
        expect(page.locator(".dl-question")).to_have_count(course.question_count(LESSON))
        expect(page.locator("mjx-container").first).to_be_visible()
        expect(page.locator(".cm-content:visible", has_text="correct=")).to_have_count(0)

        panel = reader.panels[1]
        expect(panel.locator("path.line[d^=M]").first).to_be_attached()
        before = drawing(panel)
        type_value(panel, "dose", "5")
        assert drawing(panel) != before

        editor = page.locator(".jp-CodeCell .cm-content", has_text="def drift")
        editor.fill(course.solution(LESSON))
        editor.press("Shift+Enter")
        page.keyboard.press("Shift+Enter")
        expect(verdict).to_contain_text("Passed")
        leave(reader)


def test_a_fit_travels_to_the_sandbox_as_a_file(tmp_path, visit):
    cells = ["from dosinglab import panels", "panels.OwnData()", "panels.Sandbox()"]
    notebook = nbformat.from_dict(
        {**course.notebook("index"), "cells": list(map(nbformat.v4.new_code_cell, cells))}
    )
    nbformat.write(notebook, tmp_path / "mine.ipynb")
    with running("lab", tmp_path) as server:
        reader = run_all(visit, server, "mine")
        page = reader.page
        own, sandbox = page.locator(".dl-stack").first, page.locator(".dl-stack").last
        expect(page.locator(".dl-toolbar")).to_have_count(2, timeout=60_000)
        own.locator("[type=file]").set_input_files(str(EXAMPLE))
        expect(own.locator(".dl-sentence").last).to_contain_text("0.775 µM")
        expect(own.get_by_role("link")).to_have_count(0)
        saved = save(page, "Save it as a sandbox file", tmp_path / "fit.json")
        sandbox.locator("[type=file]").set_input_files(saved)
        expect(sandbox.locator("table")).to_contain_text("Fit: 0.775 µM")
        leave(reader)
