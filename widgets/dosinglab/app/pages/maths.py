"""TeX to MathML, which a browser sets by itself. latex2mathml converts, and this mends its spacing."""

import html
import re
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

_CLOSING = set(")]}|!′")
_TIGHT = set("/|∂∗.")
_LIMITS = {"min", "max", "sup", "inf", "lim", "lim\u2006sup", "lim\u2006inf"}
_WORDS = {"ln", "log", "exp", "sin", "cos", "tan", "det", *_LIMITS}
_ACCENTS = {"¯": "¯", "^": "ˆ"}
_DESCENDING = set("βγημξρφχψgpqy")
_THIN = "0.167em"


def mathml(tex: str, displayed: bool) -> str:
    """Return a formula as HTML. Raises ValueError for TeX that cannot be set."""
    source = re.sub(r"\\(begin|end)\{aligned\}", r"\\\1{align*}", tex)
    # Without the braces, a matrix's brackets grow to the height of the whole line.
    source = re.sub(r"\\begin\{(.matrix)\}.*?\\end\{\1\}", r"{\g<0>}", source, flags=re.S)
    source = re.sub(r"\\mathrm\{(\w+)\}", r"\\text{\1}", source)
    try:
        root = convert_to_element(source, display="block" if displayed else "inline")
    except Exception as error:
        raise ValueError(f"cannot set the formula {tex}") from error
    for part in root.iter():
        # The converter leaves character references in the text.
        part.text = html.unescape(part.text or "")
        if "\\" in part.text:
            raise ValueError(f"cannot set {part.text} in the formula {tex}")
    for part in root.iter():
        _mend(part)
        if displayed and part.tag == "msub" and part[0].text in _LIMITS:
            part.tag = "munder"
    for part in root.iter():
        if part.tag in ("mrow", "mtd"):
            _space(list(part))
    root.attrib.pop("xmlns")
    markup = tostring(root, encoding="unicode", short_empty_elements=False)
    kind = "formula displayed" if displayed else "formula"
    return f'<span class="{kind}" data-tex="{html.escape(tex)}">{markup}</span>'


def _mend(part: Element) -> None:
    """Follow TeX where the converter or the browser does not. lesson.css has the classes."""
    text = part.text or ""
    if part.tag == "mi" and re.fullmatch("[Α-Ω]", text):
        part.set("mathvariant", "normal")
    if part.tag == "mi" and set(text) == {"′"}:
        part.tag = "mo"
        part.set("class", "prime")
    if part.tag in ("msub", "msubsup", "mover") and next(part.iter("mi"), part).text == "f":
        part.set("class", "leaning")
    if part.tag == "msub" and part[0].text in _DESCENDING:
        part.set("class", "descending")
    if part.tag == "mo" and text == "*":
        part.text = text = "∗"
    if part.tag == "mo" and (text in _TIGHT or text in _WORDS or set(text) == {"′"}):
        part.attrib |= {"lspace": "0", "rspace": "0"}
    if part.tag == "mover" and len(part) == 2 and part[1].text in _ACCENTS:
        part.set("accent", "true")
        part[1].text = _ACCENTS[part[1].text or ""]
        part[1].set("stretchy", "false")


def _space(row: list[Element]) -> None:
    """Give signs and the names of functions the room that TeX gives them."""
    for index, part in enumerate(row):
        before = row[index - 1] if index else None
        after = row[index + 1] if index + 1 < len(row) else None
        follows_value = before is not None and (before.tag != "mo" or before.text in _CLOSING)
        if part.tag == "mo" and part.text in ("+", "−") and not follows_value:
            part.attrib |= {"lspace": "0", "rspace": "0"}
        name = part[0] if part.tag in ("msub", "munder") else part
        if name.text in _WORDS:
            name.tag = "mo"
            name.set("lspace", _THIN if follows_value else "0")
            name.set("rspace", _THIN if after is not None and after.tag != "mo" else "0")
