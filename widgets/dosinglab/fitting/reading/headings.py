"""What a column's heading says that it holds."""

import re
import unicodedata
from collections.abc import Collection
from enum import IntEnum
from functools import lru_cache

from dosinglab.fitting.reading import cells
from dosinglab.fitting.reading.cells import Quantity, Unit


class Hint(IntEnum):
    """How plainly a heading names a role. For a dose: "drug", "conc", and "conc (nM)"."""

    NONE, WEAK, CLEAR, SURE = range(4)


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_TIME = _set("time times timepoint timepoints elapsed zeit zeitpunkt temps tiempo tempo tijd")
_CONCENTRATION = _set("conc concentration concentrations konzentration concentracion")
_DOSE = _set("dose doses dosage dosis") | _CONCENTRATION
_DRUG = _set("drug compound inhibitor agent")
_AGENT = _DRUG | {"treatment", "condition"}
_MEASURES = {
    "confluence": _set("confluence confluency konfluenz"),
    "luminescence": _set("luminescence lum lumi rlu ctg glo"),
    "signal": _set("fluorescence rfu absorbance od intensity"),
    "viability": _set("viability"),
    "count": _set("count counts cells cellcount cellnumber nuclei zellzahl zellen anzahl cellules"),
}
_MAYBE_COUNT = _set("n number cell value signal readout measurement response size area mean")
_SPREAD = _set("sd sem se std stdev stderr err error cv")
_NOT_COUNT = _set("dead seeded seeding plated initial passage line type id blank background")
REPLICATE = _set("replicate replicates rep repl replica replikat repeat well wells flask dish")
LINE = _DRUG | _set("line cellline zelllinie type strain genotype clone patient")
GROUP = LINE | _AGENT | _set("group sample model medium")
REMARKS = _set("note notes comment comments remark remarks operator user initials by date flag qc")
_FILING = _set("plate batch experiment exp run file row col column index unnamed id instrument")
ASIDE = REPLICATE | REMARKS | _FILING | {"passage"}
# Beside these words, um, nm and mm are lengths.
_SIZE = _set("diameter diam radius length width height depth thickness size area volume")
LENGTH = _SIZE | _set("perimeter distance position wavelength durchmesser diametre diametro")
LOGARITHM = _set("log ln lg")
MEAN = _set("mean average avg median mittelwert moyenne")
# A count under such a heading may have been divided by that of a control.
RELATIVE = _set("viability control ctrl dmso vehicle untreated")
NUMBERED = re.compile(r"(.+)[-_ (](\d+(?:[.,]\d+)?)(\D*)")
_AMOUNT = re.compile(r"(?i)(?<![^\W_])\d[\d.,:]* ?[^\W\d][\w/]*|(?:day|week|tag) ?\d+")
_REPLICATE_NAME = r"(?:rep(?:l|licate)?|r|y|well|#)[ _.]?(?:\d{1,2}|[a-h]\d{0,2})"
_REPLICATE_MARK = re.compile(rf"(?i)(?<![^\W_]){_REPLICATE_NAME}(?![^\W_])|#\d+")


@lru_cache(maxsize=4096)
def words(heading: str) -> frozenset[str]:
    """Return the words of a heading, in lower case and without accents."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading[:200])
    plain = unicodedata.normalize("NFKD", spaced.casefold())
    return frozenset(re.findall(r"[^\W\d_]+", re.sub("[\u0300-\u036f]", "", plain)))


def time_unit(heading: str) -> Unit | None:
    units = {cells.time_unit(word) for word in words(heading)} - {None}
    return units.pop() if len(units) == 1 else None


def dose_unit(heading: str) -> Unit | None:
    lower = heading[:200].lower().replace("µ", "μ")
    joined_on = re.findall(r"(?<=[a-z]{4})[nNuUμ]M$", heading)  # as in "concnM"
    found = re.findall(rf"(?<![^\W_])(?!^m[-_ ]\d){cells.DOSE_UNIT}", lower)  # M-7 is a mouse
    return cells.dose_unit((found or joined_on)[-1].lower()) if found or joined_on else None


def measure(*texts: str) -> str:
    return next((name for text in texts for name in _MEASURES if _MEASURES[name] & words(text)), "")


def is_unit(heading: str) -> bool:
    return bool({"unit", "units", "einheit"} & words(heading)) and not measure(heading)


def says_time(heading: str) -> Hint:
    found = words(heading)
    if measure(heading) or is_unit(heading) or "doubling" in found:
        return Hint.NONE
    if found & _TIME or (found != {"d"} and time_unit(heading) and not re.search(r"\d", heading)):
        return Hint.CLEAR
    return Hint.WEAK if found & _set("t d date datum timestamp datetime") else Hint.NONE


def says_dose(heading: str) -> Hint:
    found = words(heading)
    is_other = measure(heading) or is_unit(heading) or "stock" in found or is_spread(heading)
    if is_other or cells.dose_in(heading) or dose_heading(heading):
        return Hint.NONE
    has_unit = dose_unit(heading) and not found & LENGTH
    if found & _DOSE or has_unit:
        return Hint.SURE if found & _DOSE and has_unit else Hint.CLEAR
    return Hint.WEAK if found & _AGENT or heading.lower() == "c" else Hint.NONE


def says_count(heading: str) -> Hint:
    found, kind = words(heading), measure(heading)
    per_well = re.search(r"(?i)(per|/|_per_) ?well", heading)
    if found & (_NOT_COUNT | _SPREAD) or (found & ASIDE and not per_well and not kind):
        return Hint.NONE
    if kind not in ("", "viability") or {"cell", "number"} <= found:
        return Hint.SURE if found & {"live", "viable"} else Hint.CLEAR
    return Hint.WEAK if kind or found & _MAYBE_COUNT else Hint.NONE


def about_units(text: str, role: str) -> str:
    """Return the phrases of a title that give a role's unit: "doses in nM", but not "at 3 PM"."""
    named, unmistakable = {
        "time": (_TIME, r"(?i)hour|hrs|day|min|week|stund|tag|[(\[][hd][)\]]"),
        "dose": (_DOSE, r"[pnuμm]M\b|\(M\)|g/|molar|Gy"),
    }[role]
    phrases = re.split(r"[,;\n]", _AMOUNT.sub(" ", text))
    return " ".join(p for p in phrases if words(p) & named or re.search(unmistakable, p))


def is_spread(heading: str) -> bool:
    """Tell whether a column holds standard deviations, their N, or the like."""
    return bool(words(heading) & _SPREAD or re.search(r"\S[ :_]N$", heading))


def replicate_stem(heading: str) -> str:
    """Return what is left of the likes of "rep 2" or "count_2" without the number."""
    match = re.fullmatch(r"(.*?)[ _.#(]*(?:\d{1,2}|(?<=[ _])[a-hA-H])\)?", heading[:200])
    return (match[1] if match else heading).casefold()


@lru_cache(maxsize=4096, typed=True)
def dose_heading(heading: str) -> tuple[Quantity, str] | None:
    """Return the dose that heads a column of a wide table, and any other words, as of a cell line."""
    is_wavelength = measure(heading) == "signal" and re.search(r"(?<!\d)[2-9]\d\d.?nm", heading)
    if is_wavelength or is_spread(heading) or "unnamed" in words(heading):
        return None
    bare = cells.as_count(heading)
    if bare and not heading.endswith("%") and bare.digits.count(".") < 2:
        return bare, ""
    text = _REPLICATE_MARK.sub(" ", heading[:200]).strip()
    found = cells.dose_in(text) or _named_dose(text)
    if not found:
        return None
    dose, before, after = found
    # A lone 2 or B after the dose numbers a replicate, as does Incucyte's "(12)".
    after = re.sub(r"^[\W_]*(?:\d{1,2}|[A-Ha-h])[\W_]*$", "", after)
    if not dose.value("."):
        # "0.1% DMSO" says how much solvent the control had.
        solvent = re.compile(r"(?<![\w-])[\d.,]+ ?%?(?![\w-])")
        before, after = (cells.CONTROL.sub("", solvent.sub("", each)) for each in (before, after))
    filler = _DOSE | _MAYBE_COUNT.union(*_MEASURES.values(), ["average", "x"])
    rest = re.findall(r"[^\W_]+(?:-[^\W_]+)*", re.sub(r"\([A-P]?\d+\)", " ", f"{before} {after}"))
    return dose, " ".join(word for word in rest if word.casefold() not in filler)


def labelled_dose(cell: str) -> Quantity | None:
    """Read what `cells.as_dose` does, and labels that name their number, such as "dose_2.5"."""
    named = dose_heading(cell) if words(cell) & _DOSE else None
    return cells.as_dose(cell) or (named[0] if named else None)


def spelled_doses(labels: Collection[str], in_cells: bool = False) -> dict[str, str]:
    """Return "Foo dose=7.5" for Foo-7.5, if the labels have a control and do not just count up."""
    found = {m[0]: m for m in map(NUMBERED.fullmatch, labels) if m and (in_cells or not m[3])}
    numbers = {float(match[2].replace(",", ".")) for match in found.values()}
    # Beside a word for the control, M-101 and M-102 are names, as are two drugs' code numbers.
    stems = {match[1] for match in found.values()}
    is_series = len(stems) < len(found) and max(numbers) >= 2 * min(numbers)
    has_control = any(cells.CONTROL.search(label) for label in labels if label not in found)
    counts_up = numbers | {0} == set(range(len(numbers | {0})))
    if counts_up or not (0 in numbers or (in_cells and has_control and is_series)):
        return {}
    return {label: f"{m[1]} dose={m[2]} {m[3]}".strip() for label, m in found.items()}


def _named_dose(text: str) -> tuple[Quantity, str, str] | None:
    """Find a dose that has no unit after it, as in "dose 0.5", "c=0.5", "count_0.5" or R's "X0.5"."""
    known = "|".join(_DOSE.union(*_MEASURES.values()))
    word = rf"(?<![^\W_])(?:c ?[=_] ?|(?:{known})(?:[ _]?[(\[][^)\]]*[)\]])?[ _=:(]*)"
    number = r"(\d+(?:[.,p]\d+)?(?:e[+-]?\d+)?)(?![\d.,]*\d)"
    match = re.search(rf"(?i)(?:^X|^(?=\d[\d.]*[ _].{{0,3}}$)|{word}){number}", text)
    if not match or not (dose := cells.as_count(match[1].replace("p", "."))):
        return None
    return dose._replace(unit=dose_unit(match[0])), text[: match.start()], text[match.end() :]
