"""The built site: no server, no kernel."""

import struct
import zlib
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest
from playwright.sync_api import expect

from dosinglab import panels
from dosinglab.kit.drawing import export
from tests import course
from tests.browser.gestures import click, in_sight, spot, wheel_to
from tests.browser.pixels import ink
from tests.browser.reader import LIVE, answered, drawing, type_value
from tests.browser.test_every_lesson import check_links, check_phone, check_question
from tests.browser.test_sandbox import save
from tests.driver import hosted


def folder_of(site):
    return Path(url2pathname(urlsplit(site("index")).path)).parent


@pytest.mark.parametrize("name", course.WITH_PANELS)
def test_a_lesson_from_a_file(name, site, visit):
    reader = visit(site(name), reduced_motion="reduce")
    page = reader.page
    assert len(reader.panels) == course.panel_count(name)
    for panel in reader.panels:
        controls = panel.locator(".dl-console > .dl-controls")
        sliders = controls.locator("[type=range]:enabled")
        lead = sliders.first if sliders.count() else controls.locator(":checked").first
        before = drawing(panel)
        at_end = lead.evaluate("each => each.type === 'range' && each.value === each.max")
        with answered(panel):
            lead.press("Home" if at_end else "End" if sliders.count() else "ArrowRight")
        assert drawing(panel) != before
        assert panel.get_attribute("data-stale") is None
    page.evaluate(
        """() => {
            window.stale = [];
            addEventListener("dl-answered", ({ target }) => setTimeout(() =>
                target.closest("[data-stale]") && stale.push(target.dataset.panel)));
        }"""
    )
    # A task's links show only once the guess is in.
    for question in page.locator(".dl-question").all():
        check_question(question)
    check_links(page)
    assert page.evaluate("stale") == []
    check_phone(reader)


def test_the_site_is_small_and_shows_no_source(site):
    files = [path.read_bytes() for path in folder_of(site).rglob("*") if path.is_file()]
    assert sum(len(zlib.compress(each)) for each in files) < 20e6
    assert not any(b"dl.preset(" in each or b"import panels" in each for each in files)


def test_under_a_prefix_the_slider_steps_and_the_dish_plays(site, visit):
    folder = folder_of(site)
    with hosted(folder.parent) as host:
        reader = visit(f"{host}/{folder.name}/")
        page, (panel,) = reader.page, reader.panels
        slider, sentence = panel.get_by_role("slider", name="Dose"), panel.locator(".dl-sentence")
        expect(panel.locator(".dl-dish p")).not_to_contain_text("hour 0.0")
        slider.press("ArrowLeft")
        expect(sentence).to_have_text(panels.Surprise(dose=7.5).scene.sentence.replace("**", ""))
        x, y = spot(slider)
        page.mouse.click(x + 3, y)
        expect(sentence).to_contain_text("at dose 5 ")
        page.get_by_role("link", name="The best constant dose").click()
        page.wait_for_url("**/02-constant-dose.html#BestDose")
        expect(page.locator("#BestDose .dl-sentence")).to_be_in_viewport()
        page.goto("about:blank")


def test_other_controls_lead_to_the_live_page_with_their_settings(site, server, visit):
    reader = visit(site("03-optimal-control"))
    panel = reader.panels[0]
    note, before = panel.locator(".still-note"), drawing(panel)
    bar = panel.locator(".dl-pad [role=slider]").first
    wheel_to(panel, 60)
    bar.press("Home")
    panel.get_by_role("radio", name="III", exact=True).check()
    expect(note).to_contain_text("needs the live page")
    assert in_sight(note) and drawing(panel) == before
    link = note.get_by_role("link").get_attribute("href")
    live = visit(link.replace(LIVE, server.url)).panels[0]
    expect(live.get_by_role("radio", name="III", exact=True)).to_be_checked()
    expect(live.locator(".dl-pad [role=slider]").first).to_have_attribute("aria-valuenow", "0")
    click(note.get_by_role("button", name="Undo"))
    expect(note).to_be_empty()
    expect(bar).not_to_have_attribute("aria-valuenow", "0")


@pytest.mark.parametrize("live", [True, False])
def test_saving_and_the_full_screen(live, site, server, visit, tmp_path):
    reader = visit(server.url if live else site("index"))
    page, (panel,) = reader.page, reader.panels
    type_value(panel, "dose", "2,5")
    state, saved = panels.Surprise.state_at(dose=8).changed(dose=2.5), {}
    for kind in ("SVG", "CSV", "PNG"):
        click(panel.get_by_text("Save", exact=True))
        saved[kind] = save(page, f"Save as {kind}", tmp_path / kind).read_bytes()
    assert saved["SVG"].decode() == export.to_svg(state)
    assert saved["CSV"].decode() == export.to_csv(state)
    assert struct.unpack(">I", saved["PNG"][16:20]) == (2528,)
    assert len(saved["PNG"]) > 80_000  # A blank one is a third of that.

    frame = panel.locator(".plotarea_background" if live else ".dl-frame").first
    for height in (768 - 370 - 52, 210):
        click(panel.get_by_role("button", name="Full screen"))
        page.wait_for_function(
            f"frame => Math.abs(frame.getBoundingClientRect().height - {height}) < 1",
            arg=frame.element_handle(),
        )
        assert in_sight(panel.locator(".dl-sentence"))


@pytest.mark.parametrize(
    "name", [name for name in course.LESSONS if "underbrace" in course.text(name)]
)
def test_every_underbrace_reaches_both_ends_of_its_term(name, site, visit):
    page = visit(site(name)).page
    page.evaluate("document.querySelectorAll('.prose details').forEach(each => each.open = true)")
    page.evaluate("document.fonts.ready")
    braces = page.locator("munder:has(> mo:text-is('⏟'))").all()
    assert braces
    for brace in braces:
        brace.evaluate("each => each.firstChild.setAttribute('style', 'visibility: hidden')")
        columns = ink(page, brace.screenshot()).any(axis=0)
        assert columns[:3].any() and columns[-3:].any() and columns[3:-3].all()


def test_with_forced_colours_a_switch_shows_its_option_and_a_play_button_its_sign(site, visit):
    page = visit(site("01-model"), forced_colors="active").page
    switch = page.locator(".dl-switch:visible").first
    on, off = (
        switch.locator(f"input{state} + span").first for state in (":checked", ":not(:checked)")
    )
    assert ink(page, on.screenshot()).mean() > 0.5 > ink(page, off.screenshot()).mean()
    button = ink(page, page.locator(".dl-play").first.screenshot())
    assert button[5:-5, 5:-5].any()
