"""What a column's heading says that it holds."""

import re
import unicodedata
from enum import IntEnum
from functools import lru_cache

from dosinglab.fitting.reading import cells
from dosinglab.fitting.reading.cells import Quantity, Unit, word_set


class Hint(IntEnum):
    """How plainly a heading names a role. For a dose: "drug", "conc", and "conc (nM)"."""

    NONE, WEAK, CLEAR, SURE = range(4)


_TIME = word_set("time times timepoint timepoints elapsed zeit zeitpunkt temps tiempo tempo tijd")
_CONCENTRATION = word_set("conc concentration concentrations konzentration concentracion")
_DOSE = word_set("dose doses dosage dosis") | _CONCENTRATION
_AGENT = word_set("drug treatment compound condition inhibitor agent")
_MEASURES = {
    "confluence": word_set("confluence confluency konfluenz"),
    "luminescence": word_set("luminescence lum lumi rlu ctg glo"),
    "signal": word_set("fluorescence rfu absorbance od intensity"),
    "viability": word_set("viability"),
    "count": word_set(
        "count counts cells cellcount cellnumber nuclei zellzahl zellen anzahl cellules"
    ),
}
_MAYBE_COUNT = word_set("n number cell value signal readout measurement response size area mean")
_SPREAD = word_set("sd sem se std stdev stderr err error cv")
_NOT_COUNT = word_set("dead seeded seeding plated initial passage line type id blank background")
REPLICATE = word_set("replicate replicates rep repl replica replikat repeat well wells flask dish")
LINE = word_set(
    "line cellline zelllinie type strain genotype clone drug compound inhibitor agent patient"
)
GROUP = LINE | word_set("treatment condition group sample model medium")
REMARKS = word_set(
    "note notes comment comments remark remarks operator user initials by date flag qc"
)
_FILING = word_set("plate batch experiment exp run file row col column index unnamed id instrument")
ASIDE = REPLICATE | REMARKS | _FILING | {"passage"}
LOGARITHM = word_set("log ln lg")
MEAN = word_set("mean average avg median mittelwert moyenne")
# A count under such a heading may have been divided by that of a control.
RELATIVE = word_set("viability control ctrl dmso vehicle untreated")
_AMOUNT = re.compile(r"(?i)(?<![^\W_])\d[\d.,:]* ?[^\W\d][\w/]*|(?:day|week|tag) ?\d+")
_REPLICATE_MARK = re.compile(
    r"(?i)(?<![^\W_])(?:rep(?:l|licate)?|r|y|well|#)[ _.]?(?:\d{1,2}|[a-h]\d{0,2})(?![^\W_])|#\d+"
)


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
    found = re.findall(rf"(?<![^\W_]){cells.DOSE_UNIT}", lower) or joined_on
    return cells.dose_unit(found[-1].lower()) if found else None


def measure(heading: str) -> str:
    return next((name for name, known in _MEASURES.items() if known & words(heading)), "")


def is_unit(heading: str) -> bool:
    return bool({"unit", "units", "einheit"} & words(heading)) and not measure(heading)


def says_time(heading: str) -> Hint:
    found = words(heading)
    if measure(heading) or is_unit(heading) or "doubling" in found:
        return Hint.NONE
    if found & _TIME or (found != {"d"} and time_unit(heading) and not re.search(r"\d", heading)):
        return Hint.CLEAR
    return Hint.WEAK if found & word_set("t d date datum timestamp datetime") else Hint.NONE


def says_dose(heading: str) -> Hint:
    found = words(heading)
    is_other = measure(heading) or is_unit(heading) or "stock" in found or is_spread(heading)
    if is_other or cells.dose_in(heading) or dose_heading(heading):
        return Hint.NONE
    if found & _DOSE or dose_unit(heading):
        return Hint.SURE if found & _DOSE and dose_unit(heading) else Hint.CLEAR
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


def replicate_stem(heading: str) -> str | None:
    """Return what is left of the likes of "rep 2" or "count_2" without the number."""
    match = re.fullmatch(r"(.*?)[ _.#(]*(?:\d{1,2}|(?<=[ _])[a-hA-H])\)?", heading[:200])
    return match[1].casefold() if match else None


@lru_cache(maxsize=4096, typed=True)
def dose_heading(heading: str) -> tuple[Quantity, str] | None:
    """Return the dose that heads a column of a wide table, and any other words, as of a cell line."""
    if is_spread(heading) or "unnamed" in words(heading):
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


def _named_dose(text: str) -> tuple[Quantity, str, str] | None:
    """Find a dose that has no unit after it, as in "dose 0.5", "c=0.5", "count_0.5" or R's "X0.5"."""
    known = "|".join(_DOSE.union(*_MEASURES.values()))
    word = rf"(?<![^\W_])(?:c ?[=_] ?|(?:{known})(?:[ _]?[(\[][^)\]]*[)\]])?[ _=:(]*)"
    number = r"(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)(?![\d.,]*\d)"
    match = re.search(rf"(?:^X|^(?=\d[\d.]*[ _])|{word}){number}", text, re.IGNORECASE)
    if not match or not (dose := cells.as_count(match[1])):
        return None
    if not match.start(1) and len(text) > match.end() + 4:
        return None
    return dose._replace(unit=dose_unit(match[0])), text[: match.start()], text[match.end() :]
