"""Which of a lesson's outputs Python in the reader's browser can work, and the code that it needs."""

import json
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

Data = dict[str, Any]
_LONGEST_TRIAL_SECONDS = 300
# nbgrader's marks for what a class must not see.
_SECRETS = ("BEGIN SOLUTION", "BEGIN HIDDEN TESTS")


def is_interactive(block: Data) -> bool:
    """Tell whether a block needs Python. A page judges our own kinds of question by itself."""
    return block["kind"] == "widget" and not (block["description"] or {}).get("ours")


def code_for(
    blocks: list[Data], sources: dict[int, str], folder: Path
) -> tuple[Data | None, list[str]]:
    """Return the cells and modules that a page's Python runs, and warnings. Mark the blocks too.

    A block that this Python works gets its `position` among the widgets that its cell shows. One
    that it cannot work gets the reason, as `obstacle`.
    """
    ours = [block for block in blocks if is_interactive(block) and block["description"]]
    trial = _tried(list(sources.values()), folder) if ours else {"results": [], "modules": {}}
    warnings, first_error = [], ""
    for cell, result in zip(sources, trial["results"], strict=False):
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
    working = [block["cell"] for block in ours if "position" in block]
    if not working:
        return None, warnings
    cells = [[cell, source] for cell, source in sources.items() if cell <= max(working)]
    return {"cells": cells, "modules": trial["modules"]}, warnings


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
    if any(secret in source for secret in _SECRETS for source in sources):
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
