"""The light theme's colours, read from the style sheet, for pictures that stand alone."""

import re
from importlib.resources import files

import numpy as np

from dosinglab.kit.values.scene import Role

_SHEET = (files("dosinglab.kit") / "static" / "kit.css").read_text(encoding="utf-8")
# The light theme is the sheet's first rule.
COLOURS: dict[str, str] = dict(re.findall(r"--dl-(\w+): (#\w+);", _SHEET.split("}")[0]))
# From blue through purple and red to amber. All are of middling lightness, to show in both themes.
_TINTS = np.array([[25, 150, 190], [85, 105, 235], [175, 80, 200], [230, 70, 90], [200, 140, 0]])


def of_tint(mark: object) -> str | None:
    """Return the colour of a mark that has a `tint`. It is the same in both themes."""
    if (tint := getattr(mark, "tint", None)) is None:
        return None
    stops = np.linspace(0, 1, len(_TINTS))
    return "#" + "".join(f"{round(np.interp(tint, stops, each)):02x}" for each in _TINTS.T)


def of_role(role: Role) -> str:
    return COLOURS[role.name.lower()]


def resolved(markup: str) -> str:
    """Return markup with our CSS variables spelt out, which drawing programs do not read."""
    return re.sub(r"var\(--dl-(\w+)\)", lambda found: COLOURS.get(found[1], found[0]), markup)
