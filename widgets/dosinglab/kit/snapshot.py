"""Showing a widget in a notebook, with a picture of it for wherever the widget cannot run.

JupyterLab offers no fallback for a saved widget whose kernel has gone. So the picture is an output
of its own, which a running widget hides, and which hides a widget that failed.
"""

import base64
import os
from collections.abc import Callable
from html import escape

import ipywidgets as widgets
from IPython.display import display

_HIDE_FAILED = (
    "<style>.jp-OutputArea-child:has(+ * .dl-snapshot):not(:has(.jp-OutputArea-output *))"
    "{display:none}</style>"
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
    data["text/html"] = f'<div class="dl-snapshot {token}">{_HIDE_FAILED}{data["text/html"]}</div>'
    display({VIEW: view, "text/plain": ""}, raw=True)
    display(data, raw=True)


def of_picture(svg: str, text: str) -> dict[str, str]:
    return {"text/html": of_svg(svg, text), "image/svg+xml": svg, "text/plain": text}


def of_svg(svg: str, text: str) -> str:
    # An untrusted notebook shows no SVG output, but does show an image.
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
    return f'<img src="{source}" alt="{escape(text)}" style="max-width:100%">'


def of_text(lines: list[str]) -> dict[str, str]:
    html = "<br>".join(map(escape, lines))
    return {"text/html": f"<blockquote>{html}</blockquote>", "text/plain": "\n".join(lines)}
