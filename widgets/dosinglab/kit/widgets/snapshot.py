"""Showing a widget in a notebook, with a picture of it for wherever the widget cannot run.

JupyterLab offers no fallback for a saved widget whose kernel has gone. So the picture is an output
of its own, which a running widget hides, and which hides a widget that failed.
"""

import base64
import os
import re
from collections.abc import Callable
from html import escape
from importlib.resources import files

import ipywidgets as widgets
from IPython.display import display

_HIDE_FAILED = (
    "<style>.jp-OutputArea-child:has(+ * .dl-snapshot):not(:has(.jp-OutputArea-output *))"
    "{display:none}</style>"
)
# An exported page has the notebook's class on its body, and no cells to run.
_RUN_AGAIN = (
    "<style>body.jp-Notebook .dl-run-again{display:none}</style>"
    '<p class="dl-run-again"><em>To use this, choose Run → Run All Cells.</em></p>'
)
# Greek letters; and from Unicode's raised and lowered digits to its geometric shapes.
_IN_MATHS_FONT = re.compile("[Α-ω⁰-◿]+")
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


def of_picture(svg: str, text: str) -> dict[str, str]:
    return {"text/html": of_svg(svg, text), **_for_pdf(svg), "text/plain": text}


def _for_pdf(svg: str) -> dict[str, str]:
    """Return a picture that LaTeX can include. For an SVG, nbconvert would need Inkscape."""
    # Imported late, since a served page never needs it.
    from resvg_py import svg_to_bytes

    # A machine may have no fonts at all, as on Binder.
    font = str(files("ziafont.fonts") / "DejaVuSans.ttf")
    try:
        png = svg_to_bytes(
            svg,
            zoom=1.5,
            skip_system_fonts=True,
            font_files=[font],
            sans_serif_family="DejaVu Sans",
        )
    except ValueError:
        # A browser forgives faults in an author's Diagram that resvg does not.
        return {}
    return {"image/png": base64.b64encode(png).decode()}


def of_svg(svg: str, text: str) -> str:
    # An untrusted notebook shows no SVG output, but does show an image.
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
    return f'<img src="{source}" alt="{escape(text)}" style="max-width:100%">'


def of_text(lines: list[str]) -> dict[str, str]:
    html = "<br>".join(map(escape, lines))
    latex = "\n\n".join(map(_as_latex, lines))
    return {
        "text/html": f"<blockquote>{html}</blockquote>",
        "text/latex": f"\\begin{{quote}}\n{latex}\n\\end{{quote}}",
        "text/plain": "\n".join(lines),
    }


def _as_latex(text: str) -> str:
    """Escape text for a PDF. Its text font lacks Greek letters and signs, so those become formulas."""
    text = re.sub(r"[\\{}$&#^_~%]", lambda sign: f"\\symbol{{{ord(sign[0])}}}", text)
    return _IN_MATHS_FONT.sub(r"\\(\g<0>\\)", text)
