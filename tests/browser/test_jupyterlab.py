from playwright.sync_api import expect

from tests import course
from tests.browser.reader import drawing, type_value
from tests.driver import running

LESSON = "01-model"


def test_a_lesson_and_its_exercise_in_jupyterlab(tmp_path, visit):
    with running("lab", tmp_path / "mine") as server:
        # So tall that JupyterLab, which draws only the cells in view, draws them all.
        address = server.url.replace("/lab?", "/lab/tree/index.ipynb?").replace(
            "index.ipynb", f"{LESSON}.ipynb"
        )
        reader = visit(address, viewport={"width": 1400, "height": 14000})
        page = reader.page
        expect(page.get_by_text("Python 3 (ipykernel) | Idle")).to_be_visible(timeout=60_000)
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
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
        problems = list(reader.problems)
        reader.leave()
        reader.problems[:] = problems
