"""The meanings of symbols, from the tables of a course's symbols.ipynb, for the page's symbols.js."""

import re
import unicodedata
from pathlib import Path

from dosinglab.app.course import prose_lines

_ROW = re.compile(r"\| (\$.*?\$) \| (.*?) \|")
_NO_SYMBOL = re.compile(r"\\(?:text|mathrm|begin|end)\{[^}]*\}")
# A command that is no letter matches too, so that its name is not read as letters.
_SYMBOL = re.compile(
    r"(?P<delta>\\Delta\s*(?=d|\\mu|\\nu))?(?:(?P<accent>\\bar|\\hat)\s*)?"
    r"(?P<letter>\\[A-Za-z]+|[A-Za-z])"
    r"(?:_(?P<sub>\{[^{}]*\}|\\[a-z]+|\w))?(?P<star>\^\\ast)?"
)
_ACCENTS = {None: "", r"\bar": "\N{COMBINING MACRON}", r"\hat": "\N{COMBINING CIRCUMFLEX ACCENT}"}


def glossary(folder: Path) -> dict[str, str]:
    """Return each symbol's meaning, from the rows that begin with one."""
    rows = filter(None, map(_ROW.match, prose_lines(folder / "symbols.ipynb")))
    return {symbol: row[2].replace("**", "") for row in rows for symbol in symbols_in(row[1])}


def symbols_in(tex: str) -> list[str]:
    r"""Return the symbols of a formula, each as its letter, accent, subscript and star.

    >>> symbols_in(r"\ln \lambda_0(c^\ast) + \Delta\mu \, c_{\max} \text{ per hour}")
    ['λ0', 'c*', 'Δμ', 'cmax']
    """
    symbols = []
    for found in _SYMBOL.finditer(_NO_SYMBOL.sub(" ", tex).replace("\\\\", " ")):
        if letter := _letter(found["letter"]):
            sub = re.sub(r"[{}\\ ]", "", (found["sub"] or "").replace(r"\infty", "∞"))
            delta, star = "Δ" if found["delta"] else "", "*" if found["star"] else ""
            symbols.append(delta + letter + _ACCENTS[found["accent"]] + sub + star)
    return symbols


def _letter(tex: str) -> str:
    """Return a Latin or Greek letter, or nothing for any other command."""
    if len(tex) == 1:
        return tex
    # Unicode spells lambda without its b.
    name = tex[1:].removeprefix("var").replace("ambda", "amda")
    try:
        return unicodedata.lookup(f"GREEK {'CAPITAL' if name.istitle() else 'SMALL'} LETTER {name}")
    except KeyError:
        return ""
