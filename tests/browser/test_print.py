"""Lecture notes, from the PDF that Chromium prints."""

import subprocess
import unicodedata

import pytest
from playwright.sync_api import expect

from tests.browser.reader import type_value
from tests.driver import tool

LESSON = "02-constant-dose"


def squeezed(text):
    return "".join(unicodedata.normalize("NFKC", text).split())


@pytest.mark.parametrize("live", [True, False])
def test_a_lesson_prints_whole_from_the_dark_theme(live, server, site, visit, tmp_path):
    reader = visit(
        server.lesson(LESSON) if live else site(LESSON), everything=False, color_scheme="dark"
    )
    page, first = reader.page, reader.panels[0]
    page.locator(".dl-options button").first.click()
    curves = first.locator(".dl-marks").first
    before = curves.inner_html()
    type_value(first, "dose", "5")
    page.wait_for_function(
        "([panel, old]) => panel.querySelector('.dl-marks').innerHTML !== old",
        arg=[first.element_handle(), before],
    )
    expect(page.locator(".dl-figure")).to_have_count(page.locator("[data-facts]").count())
    pdf = tmp_path / "notes.pdf"
    page.pdf(path=pdf, format="A4")
    text = subprocess.check_output([tool("pdftotext"), "-raw", pdf, "-"]).decode()
    sheets = [squeezed(sheet) for sheet in text.split("\f")]

    for panel in reader.panels:
        parts = panel.locator(".dl-head strong, .dl-ticks text, .dl-sentence").all_text_contents()
        # Each tick is there, so no plot is cropped; and on one sheet, so no panel is split.
        assert any(all(squeezed(part)[:25] in sheet for part in parts) for sheet in sheets), parts[
            0
        ]
    for fold in page.locator(".prose details").all():
        assert squeezed(fold.locator("p").first.text_content())[:12] in "".join(sheets)
    notes, answers = "".join(sheets).rsplit("Answers", 1)
    spec = page.evaluate("document.querySelector('.output:has([data-kind=choice])').still.spec")
    why = squeezed(spec["explanations"][spec["options"].index(spec["correct"])])[:25]
    assert why in answers and why not in notes
    assert "Nowtryit" not in notes and "Showeverything" not in notes

    subprocess.run(
        [tool("pdftoppm"), "-gray", "-r", "20", "-singlefile", "-f", "2", pdf, tmp_path / "sheet"],
        check=True,
    )
    pixels = (tmp_path / "sheet.pgm").read_bytes()[20:]
    assert sum(pixels) / len(pixels) > 225 and min(pixels) < 160, "not dark ink on white"
    expect(first).to_have_css("background-color", "rgb(28, 33, 41)")
    expect(page.locator(".prose details[open], #answers")).to_have_count(0)
