"""A scenario as a link and as a file, and its curves as CSV. docs/sandbox.md has the formats."""

import csv
import io
import json
import reprlib
from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import parse_qsl, urlencode

from dosinglab.kit import History, Sketch, Slider
from dosinglab.kit.typed import readings
from dosinglab.panels.sandbox.scenario import DEFAULTS, FIELDS, SLOTS, Scenario, checked
from dosinglab.text.sheets import as_text

FORMAT, VERSION = "dosinglab-sandbox", 2
MOST_BYTES = 100_000
# Many proxies refuse an address of over 8 kB.
LONGEST_QUERY = 6000
TOO_LARGE = f"it is larger than {MOST_BYTES // 1000} kB, and a scenario is about 2 kB"
# What servers, mail and chat programs add to a link.
_FOREIGN = ("token", "utm_", "fbclid", "gclid", "mc_", "theme", "template", "redirects", "_xsrf")


def to_query(scenario: Scenario) -> str:
    """Return a link's query. The version goes last, so that a link cut short is noticed."""

    def text(value: Any) -> str:
        if isinstance(value, tuple):
            return "_".join(map(text, value))
        return value if isinstance(value, str) else repr(float(value)).removesuffix(".0")

    changed = {name: scenario[name] for name in FIELDS if scenario[name] != DEFAULTS[name]}
    # A default must be spelt out too where a reader would fit it to the other fields.
    read = checked(changed)
    named = [name for name in FIELDS if name in changed or read[name] != scenario[name]]
    return urlencode({**{name: text(scenario[name]) for name in named}, "version": VERSION})


def short_query(scenario: Scenario) -> tuple[str, list[str]]:
    """Return a query that fits in an address, and the slots whose steps it had to leave out."""
    longest_first = sorted(SLOTS, key=lambda slot: -len(scenario[f"{slot}_times"]))
    left_out: list[str] = []
    while len(query := to_query(scenario)) > LONGEST_QUERY and longest_first:
        left_out.append(slot := longest_first.pop(0))
        scenario = {**scenario, f"{slot}_times": (), f"{slot}_doses": ()}
    return query, sorted(left_out)


def from_query(query: str) -> dict[str, Any] | None:
    """Return the scenario in a link's query, or None if it holds none."""
    if len(query) > MOST_BYTES:
        raise ValueError(f"it is longer than {MOST_BYTES:,} characters")
    pairs = parse_qsl(query.replace("&amp;", "&"), keep_blank_values=True)
    values = _once([(name, text) for name, text in pairs if not name.startswith(_FOREIGN)])
    if not values:
        return None
    if "version" not in values:
        raise ValueError("version is missing from its end, so it may have been cut short")
    # A link at the end of a sentence picks up the punctuation.
    _check_version(values.pop("version").rstrip(".,;:!?)]>\"' "))
    return checked({name: _read(name, text) for name, text in values.items()})


def to_file(scenario: Scenario) -> str:
    settings = {name: scenario[name] for name in FIELDS}
    return json.dumps({"format": FORMAT, "version": VERSION, "settings": settings}, indent=2) + "\n"


def is_scenario(name: str, content: bytes) -> bool:
    """Tell whether a file is meant as a scenario, and not as a schedule."""
    # Without its zeros, UTF-16 or -32 reads like UTF-8 here.
    return name.lower().endswith(".json") or FORMAT.encode() in content.replace(b"\0", b"")


def from_file(content: bytes) -> dict[str, Any]:
    """Return the scenario in a file, in UTF-8, -16 or -32."""
    if len(content) > MOST_BYTES:
        raise ValueError(TOO_LARGE)
    try:
        document = json.loads(content, object_pairs_hook=_once)
    except UnicodeDecodeError:
        raise ValueError("it is not Unicode text: save it as UTF-8") from None
    except json.JSONDecodeError as error:
        line = reprlib.repr(error.doc.split("\n")[error.lineno - 1].strip())
        place = f"line {error.lineno}, {line}"
        raise ValueError(f"it is not valid JSON: {error.msg}, at {place}") from None
    except RecursionError:
        raise ValueError("it is nested too deeply to be a scenario") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ValueError(f'format must be "{FORMAT}": this is not a saved scenario')
    _check_version(document.get("version"))
    if not isinstance(settings := document.get("settings"), dict):
        raise ValueError("settings must be an object with the sandbox's fields")
    return checked({name: _read(name, value) for name, value in settings.items()})


def _once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for name, value in pairs:
        if values.setdefault(name, value) != value:
            raise ValueError(f"{reprlib.repr(name)} is given twice, with different values")
    return values


def _check_version(version: object) -> None:
    # Version 2 only added to version 1, so one reader serves both.
    if str(version).strip().removesuffix(".0") not in ("1", "2"):
        given = reprlib.repr(version)
        raise ValueError(f"version is {given}, and this dosinglab reads versions 1 and 2")


def _read(name: str, value: Any) -> Any:
    """Turn a number that came as text into a number, and forgive a choice its letter case."""
    field = FIELDS.get(name)
    if isinstance(field, Sketch | History) and isinstance(value, str | list):
        items = value.split("_") if value and isinstance(value, str) else value
        return [_number(name, each) if isinstance(each, str) else each for each in items]
    if not isinstance(value, str):
        return value
    if isinstance(field, Slider):
        return _number(name, value)
    options = getattr(field, "options", ())
    return next((each for each in options if each.lower() == value.strip().lower()), value)


def _number(name: str, text: str) -> float:
    try:
        first, *others = readings(text, "%" if name == "inhibition" else "")
    except ValueError:
        raise ValueError(f"{name} must be a number, not {reprlib.repr(text)}") from None
    if others:
        raise ValueError(f"{name} could be {first:g} or {others[0]:g}: write it without a comma")
    return first


def to_csv(curves: Sequence[tuple[str, Mapping[str, Sequence[float]]]]) -> str:
    """Return named curves in long form, with a byte-order mark so that Excel reads UTF-8."""
    out = io.StringIO()
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["schedule", *(curves[0][1] if curves else ())])
    for name, columns in curves:
        writer.writerows([as_text(name), *row] for row in zip(*columns.values(), strict=True))
    return "\ufeff" + out.getvalue()
