"""The host that shows panels and questions. Both hosts offer these names, and neither computes.

In a kernel it is `widgets`. Python in the reader's browser has no ipywidgets, and there it is
`browser`.
"""

from importlib.util import find_spec
from typing import TYPE_CHECKING

if TYPE_CHECKING or find_spec("ipywidgets"):
    from dosinglab.kit.widgets.boxes import PanelBox, Stack
    from dosinglab.kit.widgets.frontend import Card, Loader, Toolbar
    from dosinglab.kit.widgets.notebook import start_at_top
else:
    from dosinglab.kit.browser.parts import Card, Loader, PanelBox, Stack, Toolbar, start_at_top

__all__ = ["Card", "Loader", "PanelBox", "Stack", "Toolbar", "start_at_top"]
