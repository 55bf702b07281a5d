"""The kit's scripts and styles, joined in the order that kit/static/views.json gives.

It stands outside the kit so that a server can use it without importing the widget libraries.
"""

import json
from pathlib import Path

KIT_FILES = Path(__file__).parent / "kit" / "static"


def joined(folder: Path, *names: str) -> str:
    return "\n".join((folder / name).read_text(encoding="utf-8") for name in names)


def kit_script() -> str:
    """Return the shared helpers, and `VIEWS`, which has each widget's view by name."""
    kit = json.loads(joined(KIT_FILES, "views.json"))
    # Each view keeps its names to itself. Its last file defines its `render`.
    views = "".join(
        f"{name}: (() => {{\n{joined(KIT_FILES, *scripts)}\nreturn widget(render);\n}})(),\n"
        for name, scripts in kit["views"].items()
    )
    return f"{joined(KIT_FILES, *kit['shared'])}\nconst VIEWS = {{\n{views}}};"


def kit_style() -> str:
    return joined(KIT_FILES, *json.loads(joined(KIT_FILES, "views.json"))["styles"])
