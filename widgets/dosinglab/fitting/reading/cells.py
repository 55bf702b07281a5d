"""What one cell says: a number with its unit, a clock time or a date."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from dosinglab.fitting.reading.grid import Exact


class Unit(NamedTuple):
    name: str
    size: float
    family: str = "time"


class Quantity(NamedTuple):
    """A number as it was written, and its unit if it had one."""

    digits: str
    factor: float = 1.0
    unit: Unit | None = None
    exact: bool = True

    @property
    def doubtful(self) -> bool:
        return not self.exact and bool(_EITHER.fullmatch(self.digits))

    @property
    def mark(self) -> str:
        """The decimal mark that these digits prove, or ""."""
        marks = [] if self.exact or self.doubtful else re.findall("[.,]", self.digits)
        last = marks[-1] if marks else ""
        return OTHER_MARK[last] if marks.count(last) > 1 else last

    def value(self, usual_mark: str) -> float:
        """Return the number, or NaN if its marks make no sense."""
        mark = "." if self.exact else self.mark or usual_mark
        other = OTHER_MARK[mark]
        in_thousands = rf"\d{{1,3}}(\{other}\d{{2,3}})*\{other}\d{{3}}"
        if not re.fullmatch(rf"(\d*|{in_thousands})(\{mark}\d*)?(e[+-]?\d+)?", self.digits):
            return float("nan")
        return self.factor * float(self.digits.replace(other, "").replace(mark, "."))


Numbers = list[Quantity | None]
Reader = Callable[[str], Quantity | None]
DATE = Unit("date", 1, "date")
# Each unit, in seconds, and its spellings.
_TIME_UNITS = {
    ("second", 1): "s sec secs second seconds",
    ("minute", 60): "min mins minute minutes minuten",
    ("hour", 3600): "h hr hrs hour hours stunde stunden heure heures hora horas",
    ("day", 86400): "d j div day days tag tage jour jours dia dias día días dag dagen giorno giorni",
    ("week", 604800): "wk wks week weeks woche wochen",
}  # fmt: skip
TIME_UNITS = {word: Unit(*unit) for unit, words in _TIME_UNITS.items() for word in words.split()}
time_unit = TIME_UNITS.get
_PREFIXES = {"p": 1e-12, "n": 1e-9, "µ": 1e-6, "m": 1e-3, "": 1.0}
_SYMBOLS = {"pico": "p", "nano": "n", "micro": "µ", "u": "µ", "μ": "µ", "milli": "m"}
_PREFIX, _GRAMS_PER = "(?:[pnuμm]|pico|nano|micro|milli)?", "g ?(?:/|_|per|_per_) ?"
_DOSE_UNITS = {
    rf"{_GRAMS_PER}ml|g[ .·]?ml\^?-1": Unit("g/mL", 1000, "mass"),
    rf"{_GRAMS_PER}l|g[ .·]?l\^?-1": Unit("g/L", 1, "mass"),
    rf"{_GRAMS_PER}kg|gkg|(?<=m)pk": Unit("g/kg", 1, "body mass"),
    r"molar|mol ?[/_] ?l|m(?!\^?\d)": Unit("M", 1, "molar"),
    "gy": Unit("Gy", 1, "radiation"),
}
DOSE_UNIT = rf"{_PREFIX}(?:{'|'.join(_DOSE_UNITS)})(?![^\W\d_])"
_CONTROLS = "dmso|veh(?:icle)?|controls?|ctr?l|untreated|no[ _]drug|mock|pbs|nt|kontrolle|t[eé]moin"
CONTROL = re.compile(rf"(?<![^\W_])(?:{_CONTROLS})(?![^\W\d_])", re.IGNORECASE)
OTHER_CONTROL = re.compile(r"(?<![a-z])pos|cell.?free|no.?cells?|blank|background|dead|kill")
START = re.compile(r"(?i)baseline|start|initial|pre.?(treatment|dose)?|(t|d|day|time).?(0|zero)")
_NO_VALUE = {"na", "n/a", "n.a.", "nan", "nd", "n.d.", "null", "none", "#n/a"}
MISSING = {"", "-", "--", ".", "?"} | _NO_VALUE
OTHER_MARK = {".": ",", ",": "."}
NUMBER = r"(?:\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)(?:e[+-]?\d{1,3})?"
# A word, a signed number, a power of ten and a unit: "Day 2", or "-1.5 x 10^3 cells".
_QUANTITY = re.compile(
    rf"(?P<before>[^\W\d_]{{1,8}}(?=[ =_]*[+-]?\d))?[ =_]*(?P<sign>[+-]?) ?(?P<digits>{NUMBER})"
    r"(?: ?[x×*·] ?10\^(?P<power>[+-]?\d{1,2}))? ?(?P<after>[^\d.,]{0,20})"
)
# A number and its unit inside a text: 1 000, 2_5, 2p5, 3 x 10^-9 or 2.5, and then nM.
_DOSE = re.compile(
    r"(?<![\d.,])(?<!\^-)("
    r"^\d{1,3}(?: \d{3})+|(?:^\d+|(?<=dose_)\d+|(?<![^\W_])0)_\d+|\d+p\d+"
    r"|(?:[\d.,]+ ?[x×*] ?)?10(?:\^-|-(?=\d+ ?m\b))\d{1,2}"
    rf"|(?:\d[\d']*(?:[.,]\d+)*|[.,]\d+)(?:e[+-]?\d{{1,3}})?)[ _.]?[(\[]?({DOSE_UNIT})"
)
_CLOCK = re.compile(r"(?:(\d{1,4}) ?(?:d|days?,?|\.) ?)?(\d{1,5}):(\d\d)(?::(\d\d(?:\.\d+)?))?")
# A dot or a comma before exactly three digits: a decimal mark, or the mark of thousands.
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def dose_unit(text: str) -> Unit | None:
    """Return the concentration unit that is all of this lower-case text."""
    for spelling, unit in _DOSE_UNITS.items():
        if match := re.fullmatch(f"({_PREFIX})(?:{spelling})", text):
            prefix = _SYMBOLS.get(match[1], match[1])
            return Unit(prefix + unit.name, _PREFIXES[prefix] * unit.size, unit.family)
    return None


def _split(cell: str) -> tuple[Quantity, str, str] | None:
    """Return a cell's number, and the words before and after it."""
    match = _QUANTITY.fullmatch(cell.lower().replace("µ", "μ")) if len(cell) < 60 else None
    if not match:
        return None
    factor = (-1 if match["sign"] == "-" else 1) * 10.0 ** int(match["power"] or 0)
    digits = re.sub("[ ']", "", match["digits"])
    # With an exponent or spaced thousands, a mark is a decimal mark.
    plain = not match["power"] and digits == match["digits"]
    exact = isinstance(cell, Exact) or not plain
    number = Quantity(digits.replace(",", ".") if exact else digits, factor, None, exact)
    return number, match["before"] or "", match["after"].strip(" _()[]")


@lru_cache(maxsize=4096, typed=True)
def as_time(cell: str) -> Quantity | None:
    """Read the likes of 48, "48 h", "Day 2", "48:00:00" and "2024-03-01 09:00"."""
    if parts := _split("0" if cell.lower() == "baseline" else cell):
        number, before, after = parts
        word = after or (before if before in TIME_UNITS else re.sub("^(time)?t?", "", before))
        if not re.fullmatch(r"\d{1,2}\.\d{1,2}\.\d{4}", number.digits):
            return number._replace(unit=time_unit(word)) if word in ("", *TIME_UNITS) else None
    if clock := _CLOCK.fullmatch(cell.lower()):
        days, hours, minutes, seconds = (float(part or 0) for part in clock.groups())
        return Quantity(repr(24 * days + hours + minutes / 60 + seconds / 3600), 1, time_unit("h"))
    iso = re.sub(r"^(\d{1,2})\.(\d{1,2})\.(\d{4})", lambda m: f"{m[3]}-{m[2]:0>2}-{m[1]:0>2}", cell)
    with suppress(ValueError, OverflowError):
        moment = datetime.fromisoformat(iso.replace("/", "-")).replace(tzinfo=None)
        return Quantity(repr((moment - datetime(1900, 1, 1)).total_seconds()), 1, DATE)
    return None


@lru_cache(maxsize=4096, typed=True)
def as_dose(cell: str) -> Quantity | None:
    """Read the likes of 0.5, "500 nM", "Drug 500 nM" and "DMSO"."""
    if parts := _split("0" if cell.lower() == "none" else cell):
        number, before, after = parts
        if not before and (not after or dose_unit(after)):
            return number._replace(unit=dose_unit(after))
    return found[0] if (found := dose_in(cell)) else None


def dose_in(text: str) -> tuple[Quantity, str, str] | None:
    """Find one dose with a unit, or a word for a control, in a text. Return what is on each side."""
    lower = text[:200].lower().replace("µ", "μ")
    found = list(_DOSE.finditer(lower))
    if len(found) == 1:
        # File names write 2.5 as 2p5 or 2_5, and 10^-9 loses its raised figures.
        number = re.sub(r"^10\^?(?=-)", "1e", re.sub("[p_]", ".", found[0][1]))
        if parts := _split(re.sub(r"(?<=10)(?=-)", "^", number)):
            start, end = found[0].span()
            return parts[0]._replace(unit=dose_unit(found[0][2])), text[:start], text[end:]
    elif not found and (control := CONTROL.search(lower)) and not OTHER_CONTROL.search(lower):
        return Quantity("0"), text[: control.start()], text[control.end() :]
    return None


def as_count(cell: str) -> Quantity | None:
    """Read the likes of 12345, "12 345", "1.2 × 10^4" and "35 %"."""
    parts = _split(cell)
    known = ("", "%", "cells", "cells/ml", "rlu", "rfu", "au")
    return parts[0] if parts and not parts[1] and parts[2] in known else None
