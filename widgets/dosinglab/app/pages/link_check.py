"""Finds the links of a course that lead to no panel, control or heading."""

import html
import json
import re
from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any
from urllib.parse import parse_qsl, unquote

Data = dict[str, Any]
# The lesson, the name and the query of a link, in prose and in a question's text.
_IN_PROSE = re.compile(r'href="(?:([^"#?:/]+)\.ipynb)?#([^"?]+)\??([^"]*)"')
_IN_QUESTION = re.compile(r"\]\(()#([^):?]+)\??([^)]*)\)")


def broken_links(lesson: str, pages: dict[str, list[Data]]) -> Iterator[str]:
    """Yield what is wrong with each of a lesson's links. `pages` has every lesson's blocks."""
    for other, name, query in dict.fromkeys(_links(pages[lesson])):
        target = unquote(other) or lesson
        # The build names a missing lesson as a missing file.
        if target not in pages:
            continue
        link = f"{other}{'.ipynb' if other else ''}#{name}{'?' if query else ''}{query}"
        places = _places(pages[target])
        if unquote(name) not in places:
            yield f"The link {link} names no panel or heading{_suggestion(name, list(places))}"
        # The runner tries the settings of links within a lesson.
        elif other:
            controls = places[unquote(name)]
            for control, _ in parse_qsl(query):
                if control not in controls:
                    yield f"The link {link} names no control {control}{_suggestion(control, controls)}"


def _links(blocks: list[Data]) -> Iterator[tuple[str, str, str]]:
    for block in blocks:
        yield from _IN_PROSE.findall(html.unescape(block.get("html", "")))
        spec = (block.get("description") or {}).get("spec", {})
        yield from _IN_QUESTION.findall(json.dumps(spec, ensure_ascii=False))
        if evidence := spec.get("evidence"):
            name, _, query = evidence.removeprefix("#").partition("?")
            yield "", name, query


def _places(blocks: list[Data]) -> dict[str, list[str]]:
    """Return what a link can name on a page, each with the controls that it can set there."""
    places: dict[str, list[str]] = {}
    for block in blocks:
        for name in re.findall(r' (?:id|name)="([^"]+)"', block.get("html", "")):
            places.setdefault(unquote(html.unescape(name)), [])
        description = block.get("description") or {}
        for part in description.get("parts", [description]):
            if part.get("kind") == "panel":
                places[part["name"]] = list(part["start"])
    return places


def _suggestion(wrong: str, known: list[str]) -> str:
    near = get_close_matches(wrong, known, n=1)
    return f". Did you mean {near[0]}?" if near else "."
