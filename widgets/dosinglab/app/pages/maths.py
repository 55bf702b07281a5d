"""TeX to MathML, which a browser sets by itself. latex2mathml converts, and this mends its spacing."""

import html
import re
import unicodedata
from contextlib import suppress
from copy import copy
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

_CLOSING = set(")]}|!′")
_TIGHT = set("/|∂∗.")
_LIMITS = {"min", "max", "sup", "inf", "lim", "lim\u2006sup", "lim\u2006inf"}
_WORDS = {"ln", "log", "exp", "sin", "cos", "tan", "det", *_LIMITS}
_ACCENTS = {"¯": "¯", "^": "ˆ"}
_DESCENDING = set("βγημξρφχψgpqy")
_PRIMES = set("′″‴")
_BRACES = {"⏟": "under", "⏞": "over"}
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
    for part in list(root.iter()):
        _mend(part)
        _apply_typeface(part)
        _add_drawn_brace(part)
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
        part.attrib.setdefault("mathvariant", "normal")
    if text and set(text) <= _PRIMES:
        part.tag = "mo"
        part.attrib |= {"class": "prime", "lspace": "0", "rspace": "0"}
    if text == "∞":
        part.tag = "mn"
    if part.tag in ("msub", "msubsup", "mover") and next(part.iter("mi"), part).text == "f":
        part.set("class", "leaning")
    if part.tag == "msub" and part[0].text in _DESCENDING:
        part.set("class", "descending")
    if part.tag == "mo" and text == "*":
        part.text = text = "∗"
    if part.tag == "mo" and (text in _TIGHT or text in _WORDS):
        part.attrib |= {"lspace": "0", "rspace": "0"}
    if part.tag == "mover" and len(part) == 2 and part[1].text in _ACCENTS:
        part.set("accent", "true")
        part[1].text = _ACCENTS[part[1].text or ""]
        part[1].set("stretchy", "false")


def _apply_typeface(part: Element) -> None:
    """Spell bold and the like with Unicode's own letters, since Chromium ignores mathvariant."""
    face = part.get("mathvariant", "normal")
    if face != "normal":
        del part.attrib["mathvariant"]
        part.text = "".join(_in_typeface(letter, face) for letter in part.text or "")


def _in_typeface(letter: str, face: str) -> str:
    name = re.sub("LATIN |GREEK |LETTER ", "", unicodedata.name(letter, ""))
    face = face.upper().replace("BOLD-", "BOLD ").replace("-ITALIC", " ITALIC")
    prefixes = (
        f"MATHEMATICAL {face}",
        # Digits have no italic.
        f"MATHEMATICAL {face.removesuffix(' ITALIC')}",
        # A few letters, such as ℝ and ℭ, have older names.
        face.replace("FRAKTUR", "BLACK-LETTER"),
    )
    for prefix in prefixes:
        with suppress(KeyError):
            return unicodedata.lookup(f"{prefix} {name}")
    return letter


def _add_drawn_brace(part: Element) -> None:
    """Put four parts beside a brace, from which lesson.css draws it where the browser cannot."""
    if part.tag in ("munder", "mover") and len(part) == 2 and part[1].text in _BRACES:
        native, drawn = copy(part), Element("mtext")
        drawn.extend([Element("i") for _ in range(4)])
        part.tag, part.attrib = "mrow", {"class": f"braced {_BRACES[part[1].text or '']}"}
        part[:] = [native, drawn]


def _space(row: list[Element]) -> None:
    """Give signs and the names of functions the room that TeX gives them."""
    for index, part in enumerate(row):
        before = row[index - 1] if index else None
        after = row[index + 1] if index + 1 < len(row) else None
        follows_value = before is not None and (before.tag != "mo" or before.text in _CLOSING)
        if part.tag == "mo" and part.text in ("+", "−") and not follows_value:
            part.attrib |= {"lspace": "0", "rspace": "0"}
        if part.text == "Δ" and after is not None and after.tag != "mo":
            part.set("class", "prefix")
        name = part[0] if part.tag in ("msub", "munder") else part
        if name.text in _WORDS:
            name.tag = "mo"
            name.set("lspace", _THIN if follows_value else "0")
            name.set("rspace", _THIN if after is not None and after.tag != "mo" else "0")
