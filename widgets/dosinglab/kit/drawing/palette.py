"""The light theme's colours, read from the style sheet, for pictures that stand alone."""

import re
from importlib.resources import files

from dosinglab.kit.values.scene import Role

_SHEET = (files("dosinglab.kit") / "static" / "kit.css").read_text(encoding="utf-8")
# The light theme is the sheet's first rule.
COLOURS: dict[str, str] = dict(re.findall(r"--dl-(\w+): (#\w+);", _SHEET.split("}")[0]))


def of_role(role: Role) -> str:
    return COLOURS[role.name.lower()]


def resolved(markup: str) -> str:
    """Return markup with our CSS variables spelt out, which drawing programs do not read."""
    return re.sub(r"var\(--dl-(\w+)\)", lambda found: COLOURS.get(found[1], found[0]), markup)
