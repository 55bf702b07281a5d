"""Numbers as people type them. A test holds app/pages/static/typed.js to the same results."""

import math
import re
import unicodedata
from contextlib import suppress

from dosinglab.text.arithmetic import FUNCTIONS, Token, evaluate

_LONGEST = 60
# The last is the Arabic decimal mark.
_SIGNS = str.maketrans("−–—‐⁄÷×·⋅٫", "----//***.")
_RAISED = re.compile("(?<![a-df-zA-DF-Z⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹])[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_ONE_SIGN_FRACTION = re.compile("[¼-¾⅐-⅞]")
# Spaces between groups of three digits, before the decimal mark or after it.
_GROUPED = re.compile(
    r"(?:(?<![\d.,])[1-9]\d{0,2}(?: \d{3})+|[.,]\d{3}(?: \d{3})*(?: \d{1,3}))(?!\d| ?/ ?\d)"
)
_MIXED = re.compile(r"(?<![\d.,/^e])(\d+) (\d{1,2}) ?/ ?(\d+)(?![\d.,^e])")
_TOKEN = re.compile(
    r"(?P<digits>[\d.,]*\d[\d.,]*)(?:e(?P<power>[+-]?\d{1,3}|\([+-]?\d{1,3}\)))?"
    # A sign of multiplication or division before a word belongs to the unit.
    r"|ln|exp|sqrt|e(?![a-z])|[-+^()√]|[*x/](?=[-+\d.,(√]|ln|exp|sqrt|e(?![a-z]))"
)
_MEANINGS: dict[str, Token] = {"x": "*", "e": math.e}
# What could be meant in several ways, with what to ask.
_UNCLEAR = (
    (r"\d \d", "Is it one number or two? Type one number, such as 2.5, 25 or 2 1/2."),
    (r"^[\d.,]+ ?- ?[\d.,]+$", "Is it a range or a subtraction? Put a subtraction in brackets."),
    (r"/ ?[\d.,]+ ?[*x] ?10 ?\^", "Is the power of ten part of the divisor? Add brackets."),
    (r"log ?[\d(]", "Which base is meant? Type ln for the natural logarithm."),
)


def readings(text: str, unit: str = "") -> list[float]:
    """Return what `text` can mean: one number, or two for the likes of "1,200".

    It may have a decimal comma, any minus sign, an exponent, a percent sign and the `unit`. It may be
    a mixed fraction, or a formula such as ln(2)/0.00173. Anything else raises a ValueError that is
    fit to show to the learner.
    """
    if len(text) > _LONGEST:
        raise ValueError(f"That is too long for a number: the limit is {_LONGEST} characters.")
    quoted, spaced = f"“{text.strip()}”", _normalized(text)
    for pattern, question in _UNCLEAR:
        if re.search(pattern, spaced):
            raise ValueError(f"{quoted} is unclear. {question}")
    with suppress(ValueError):
        parts, rest = _split(spaced.replace(" ", ""))
        if rest == "%" or _is_unit(rest, unit):
            scale = 0.01 if rest == "%" and "%" not in unit else 1
            # Where a comma can be read in two ways, it is read alike in the whole formula.
            both = [_value([part[way] for part in parts], scale) for way in (0, -1)]
            return list(dict.fromkeys(both))
    problem = f"{quoted} is not a number" if spaced else "The box is empty"
    if unit and re.fullmatch(r"[-+\d., ]*\d[ a-z]+", spaced):
        problem = f"{quoted} is not in the unit asked for ({unit})"
    raise ValueError(f"{problem}. Type something like 0.85, 0,85, 8.5e-1 or ln(2)/3.")


def _plain(text: str) -> str:
    """Return text with ASCII digits and signs, small letters and single spaces."""
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS).lower()
    text = re.sub(r"\d", lambda digit: str(int(digit[0])), text)
    return " ".join(text.split()).replace("**", "^")


def _normalized(text: str) -> str:
    """Return plain text, without the spaces in 1 200 and with 1 1/2 written as a sum."""
    # Unicode would turn 2² into 22, and 1½ into 11/2.
    text = _plain(_ONE_SIGN_FRACTION.sub(r" \g<0>", _RAISED.sub(r"^\g<0>", text)))
    text = _GROUPED.sub(lambda groups: groups[0].replace(" ", ""), text)
    return _MIXED.sub(_as_sum, text)


def _as_sum(mixed: re.Match[str]) -> str:
    whole, above, below = mixed.groups()
    return f"({whole}+{above}/{below})" if int(above) < int(below) else mixed[0]


def _split(text: str) -> tuple[list[list[Token]], str]:
    """Return the readings of each token of a formula, and the text that follows the formula."""
    parts: list[list[Token]] = []
    while found := _TOKEN.match(text):
        if found["digits"]:
            power = (found["power"] or "0").strip("()")
            parts.append([float(f"{each}e{power}") for each in _decimals(found["digits"])])
        else:
            parts.append([_MEANINGS.get(found[0], found[0])])
        text = text[found.end() :]
    return parts, text


def _value(tokens: list[Token], scale: float) -> float:
    value = evaluate(tokens) * scale
    # Rounding takes away the last bit that arithmetic spoils, as in 8.5 × 10⁻¹.
    is_computed = len(tokens) > 2 or scale != 1 or tokens[0] in FUNCTIONS
    return float(f"{value:.15g}") if is_computed else value


def _is_unit(text: str, unit: str) -> bool:
    """Accept the unit or its start: "h" for "hours", "/h" for "per hour"."""
    text, unit = (_plain(t).replace(" ", "").replace("/", "per").lstrip("*x") for t in (text, unit))
    return unit.startswith(text) or (text in ("hr", "hrs") and unit.startswith("hour"))


def _decimals(digits: str) -> list[str]:
    """Return the digits with a decimal point and no grouping, in each way that they can be read."""
    if re.fullmatch(r"\d*\.?\d*", digits):
        return [digits]
    found = [digits.replace(",", ".")] if re.fullmatch(r"\d*,\d*", digits) else []
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits):
        found.append(digits.replace(",", ""))
    if re.fullmatch(r"[1-9]\d{0,2}(\.\d{3})+(,\d*)?", digits):
        found.append(digits.replace(".", "").replace(",", "."))
    if not found:
        raise ValueError(f"{digits} is not a number")
    return found
