"""A picture or a text that stands for a widget wherever that cannot run, by media type."""

import base64
import re
from html import escape
from importlib.resources import files

# Greek letters; and from Unicode's raised and lowered digits to its geometric shapes.
_IN_MATHS_FONT = re.compile("[Α-ω⁰-◿]+")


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
