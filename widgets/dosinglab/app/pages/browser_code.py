"""Which of a lesson's outputs Python in the reader's browser can work, and the code that it needs."""

import ast
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from dosinglab.app.course import SECRETS

Data = dict[str, Any]
_LONGEST_TRIAL_SECONDS = 300


def is_interactive(block: Data) -> bool:
    """Tell whether a block needs Python. A page judges our own kinds of question by itself."""
    return block["kind"] == "widget" and not (block["description"] or {}).get("ours")


def code_for(
    blocks: list[Data], sources: dict[int, str], folder: Path
) -> tuple[Data | None, list[str]]:
    """Return the cells and modules that a page's Python runs, and warnings. Mark the blocks too.

    A block that this Python works gets its `position` among the widgets that its cell shows. One
    that it cannot work gets the reason, as `obstacle`. An exercise gets the code before it, as `setup`.
    """
    ours = [block for block in blocks if is_interactive(block) and block["description"]]
    exercises = [block for block in blocks if block["kind"] == "exercise"]
    checks = [exercise["check"] for exercise in exercises]
    if not (ours or exercises):
        return None, []
    trial = _tried([*sources.values(), *checks], folder)
    warnings, first_error = [], ""
    for cell, result in zip(sources, trial["results"] if ours else [], strict=False):
        error, shown = result["error"], result["shown"]
        first_error = first_error or error
        # A name is usually missing because of an import that failed earlier.
        cause = error if error and not error.startswith("NameError") else first_error
        outputs = [
            each for each in blocks if each.get("cell") == cell and each["kind"] != "nothing"
        ]
        for block in outputs:
            position = _position(block.get("description"), shown, must_be_equal=bool(first_error))
            if position is not None:
                shown[position] = None
                if is_interactive(block):
                    block["position"] = position
            elif error or is_interactive(block):
                block["obstacle"] = cause.partition(": ")[2] or cause or "It shows another widget"
        if stuck := next((block for block in outputs if "obstacle" in block), None):
            warnings.append(
                f"The cell `{sources[cell].strip().splitlines()[0]}` cannot run in the reader's "
                f"browser, and keeps its output from this run: {stuck['obstacle']}."
            )
    for exercise, result in zip(exercises, trial["results"][len(sources) :], strict=True):
        # The function that is to be checked is missing here.
        if result["error"] and not result["error"].startswith("NameError"):
            warnings.append(f"The exercise cannot be checked in a browser: {result['error']}.")
        if not _has_secrets(sources.values()):
            exercise["setup"] = _setup(exercise, blocks, sources)
    last = max((block["cell"] for block in ours if "position" in block), default=-1)
    cells = [[cell, source] for cell, source in sources.items() if cell <= last]
    if not cells and not any("setup" in exercise for exercise in exercises):
        return None, warnings
    return {"cells": cells, "modules": trial["modules"]}, warnings


def _has_secrets(sources: Iterable[str]) -> bool:
    return any(secret in source for secret in SECRETS for source in sources)


def _setup(exercise: Data, blocks: list[Data], sources: dict[int, str]) -> list[str]:
    """Return the cells before an exercise, without the last lines that only show a widget."""
    showing = {block["cell"] for block in blocks if block["kind"] == "widget"}
    setup = []
    for cell, source in sources.items():
        if cell in showing and isinstance(last := ast.parse(source).body[-1], ast.Expr):
            source = source.rpartition(ast.get_source_segment(source, last) or source)[0]
        if cell < exercise["cell"] and source.strip():
            setup.append(source)
    return setup


def _position(
    description: Data | None, shown: list[Data | None], must_be_equal: bool
) -> int | None:
    """Return where the trial showed this widget. After an error, its twin may rest on other values."""
    if not description:
        return None
    for position, twin in enumerate(shown):
        if twin and all(twin.get(key) == description.get(key) for key in ("kind", "name")):
            is_equal = _without_numbers(twin) == json.loads(json.dumps(description))
            return position if is_equal or not must_be_equal else None
    return None


def _without_numbers(description: Data) -> Data:
    plain = {key: value for key, value in description.items() if key != "number"}
    if "parts" in plain:
        plain["parts"] = [_without_numbers(part) for part in plain["parts"]]
    return plain


def _tried(sources: list[str], folder: Path) -> Data:
    """Return what trial.py finds. If that cannot be run, every cell gets the reason as its error."""
    command = [sys.executable, "-P", "-m", "dosinglab.app.pages.trial", str(folder)]
    if _has_secrets(sources):
        reason = "The lesson holds solutions for marking, so its code is not published"
    else:
        reason = "Python stopped, or took too long, without the packages that a browser lacks"
        with (
            tempfile.TemporaryDirectory() as empty,
            suppress(subprocess.SubprocessError, ValueError),
        ):
            output = subprocess.check_output(
                command,
                input=json.dumps(sources),
                cwd=empty,
                text=True,
                timeout=_LONGEST_TRIAL_SECONDS,
            )
            return json.loads(output)
    return {"results": [{"error": reason, "shown": []} for _ in sources], "modules": {}}
