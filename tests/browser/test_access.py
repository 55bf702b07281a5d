"""Every page by axe-core, wide and light and then narrow and dark; and by the keyboard alone."""

import pytest
from playwright.sync_api import expect

from tests import course

AXE = """async () => (await axe.run({ resultTypes: ["violations"], preload: false })).violations
    .filter(found => ["serious", "critical"].includes(found.impact))
    .flatMap(found => found.nodes.slice(0, 3).map(node => `${found.id}: ${node.html.slice(0, 200)}`))"""

# Notes each control that takes the focus and shows it. A group's radios and bars count as one.
WATCH_FOCUS = """() => {
    window.unit = element => element.closest(".dl-switch, .dl-pad") ?? element;
    window.reached = new Set();
    addEventListener("keyup", () => {
        const focused = document.activeElement;
        const face = focused.type === "radio" ? focused.nextSibling : focused;
        if (getComputedStyle(face).outlineStyle !== "none") reached.add(unit(focused));
    });
}"""
UNREACHED = """() => [...document.querySelectorAll("main :is(a[href], button, input, summary, [role=slider])")]
    .filter(each => each.checkVisibility() && !each.disabled && !reached.has(unit(each)))
    .map(each => each.outerHTML)"""


@pytest.mark.parametrize("name", course.NAMES)
def test_access(name, server, site, visit, node_modules):
    # Both kinds of page draw their controls with the same views.
    live = name in ("index", "03-optimal-control", "12-your-own-data", "sandbox")
    page = visit(server.lesson(name) if live else site(name)).page
    page.evaluate(WATCH_FOCUS)
    for _ in range(40):
        for _ in range(15):
            page.keyboard.press("Tab")
        if not (unreached := page.evaluate(UNREACHED)):
            break
    assert unreached == []
    for sentence in page.locator(".dl-sentence").all():
        expect(sentence).to_have_role("status")

    page.evaluate("document.querySelectorAll('main details').forEach(each => each.open = true)")
    page.add_script_tag(path=node_modules / "axe-core" / "axe.min.js")
    assert not (found := page.evaluate(AXE)), "\n".join(found)
    page.get_by_role("button", name="Dark theme").press("Enter")
    page.set_viewport_size({"width": 390, "height": 800})
    page.wait_for_timeout(300)
    assert not (found := page.evaluate(AXE)), "\n".join(found)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
