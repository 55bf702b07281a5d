"""The course's panels. Each works alone in any notebook: ``panels.ConstantDose(model)``.

A lesson's panels are in a folder named for its subject, one to a file. A module whose name begins
with an underscore holds what the panels beside or below it share. `__init__.pyi` lists the panels.
"""

import re
import sys
from importlib import import_module
from pathlib import Path

_LIST = Path(__file__).with_suffix(".pyi").read_text(encoding="utf-8")
_MODULES = {name: module for module, name in re.findall(r"from (\S+) import (\w+)", _LIST)}
__all__ = sorted(_MODULES)


def __getattr__(name: str) -> type:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULES[name], __name__), name)


# In a browser a panel is imported when it is first used, since all together would delay the start.
if sys.platform != "emscripten":
    globals().update({name: __getattr__(name) for name in __all__})
