"""Showing a widget in a notebook, with a snapshot of it for wherever the widget cannot run.

JupyterLab offers no fallback for a saved widget whose kernel has gone. So the snapshot is an output
of its own, which a running widget hides, and which hides a widget that failed.
"""

import os
from collections.abc import Callable

import ipywidgets as widgets
from IPython.display import display

from dosinglab.bundle import KIT_FILES, joined

_HIDE_FAILED = (
    "<style>.jp-OutputArea-child:has(+ * .dl-snapshot):not(:has(.jp-OutputArea-output *))"
    "{display:none}</style>"
)
# An exported page has the notebook's class on its body, and no cells to run.
_RUN_AGAIN = (
    "<style>body.jp-Notebook .dl-run-again{display:none}</style>"
    '<p class="dl-run-again"><em>To use this, choose Run → Run All Cells.</em></p>'
)
VIEW = "application/vnd.jupyter.widget-view+json"


def show(widget: widgets.Widget, token: str, snapshot: Callable[[], dict[str, str]]) -> None:
    """Display a widget and its `snapshot`. `token` is the one that hides that; see `Frontend`."""
    view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
    # A served page has its own pictures, and should not wait for these.
    if os.environ.get("SERVER_SOFTWARE", "").startswith("voila"):
        display({VIEW: view, "text/plain": repr(widget)}, raw=True)
        return
    data = snapshot()
    html = data["text/html"] + _RUN_AGAIN
    data["text/html"] = f'<div class="dl-snapshot {token}">{_HIDE_FAILED}{html}</div>'
    display({VIEW: view, "text/plain": ""}, raw=True)
    display(data, raw=True)


def start_at_top() -> None:
    """Take the reader back to the first cell after Run All, which leaves them at the last.

    Call it in a lesson's first code cell. When that cell is run on its own, nothing moves.
    """
    script = joined(KIT_FILES, "top.js")
    display({"application/javascript": script, "text/plain": ""}, raw=True)
