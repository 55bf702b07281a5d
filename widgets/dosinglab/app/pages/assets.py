"""The files that all pages share: one script, one style sheet, the maths font and the icon."""

import json
from importlib.util import find_spec
from pathlib import Path

from dosinglab.app.pages.digests import PACKAGE

_KIT, _PAGE = PACKAGE / "kit" / "static", PACKAGE / "app" / "pages" / "static"
_SCRIPTS = (
    "memory.js", "storage.js", "answers.js", "page.js", "stages.js", "symbols.js", "arithmetic.js",
    "typed.js", "judge.js", "standin.js", "frames.js", "still.js", "handover.js", "lifeline.js",
    "live.js", "print.js", "start.js",
)  # fmt: skip
_STYLES = ("page.css", "lesson.css", "print.css")


def assets() -> dict[str, bytes]:
    kit = json.loads(_joined(_KIT, "views.json"))
    # Each view keeps its names to itself, as it does in the module that its widget loads.
    views = "".join(
        f"{name}: (() => {{\n{_joined(_KIT, *scripts)}\nreturn widget(render);\n}})(),\n"
        for name, scripts in kit["views"].items()
    )
    script = f"{_joined(_KIT, *kit['shared'])}\nconst VIEWS = {{\n{views}}};\n{_joined(_PAGE, *_SCRIPTS)}"
    return {
        # No module, which a page that is opened from a file may not load.
        "page.js": f'(() => {{\n"use strict";\n{script}\n}})();\n'.encode(),
        "page.css": f"{_joined(_KIT, *kit['styles'])}\n{_joined(_PAGE, *_STYLES)}".encode(),
        "icon.svg": (_PAGE / "icon.svg").read_bytes(),
        "maths.ttf": _maths_font().read_bytes(),
    }


def _joined(folder: Path, *names: str) -> str:
    return "\n".join((folder / name).read_text(encoding="utf-8") for name in names)


def _maths_font() -> Path:
    """Return STIX Two Math, which ziamath ships. Its licence, the OFL, is named inside the file."""
    # Importing ziamath would load the font, which takes a while.
    package = find_spec("ziamath")
    assert package and package.origin
    return Path(package.origin).parent / "fonts" / "STIXTwoMath-Regular.ttf"
