"""Numbers as people type them."""

import math
import re
import unicodedata
from collections.abc import Iterable

_LONGEST = 60
_SIGNS = str.maketrans("−–—‐⁄", "----/")
_RAISED = re.compile("[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]+$")
_DIGITS = r"[\d.,]*\d[\d.,]*"
_FORM = re.compile(
    rf"(?P<sign>[+-]?)(?P<digits>{_DIGITS})"
    r"(?:(?:e|[x×*·]10(?:\^|\*\*))\(?(?P<power>[+-]?\d{1,3})\)?)?"
    rf"(?:/(?P<divisor>{_DIGITS}))?(?P<rest>.*)"
)


def readings(text: str, unit: str = "") -> list[float]:
    """Return what `text` can mean: one number, or two for the likes of "1,200".

    It may have a decimal comma, any minus sign, an exponent, a divisor, a percent sign and the
    `unit`. Anything else raises a ValueError that is fit to show to the learner.
    """
    if len(text) > _LONGEST:
        raise ValueError(f"That is too long for a number: the limit is {_LONGEST} characters.")
    squeezed = re.sub(r"^([+-]?)10\^", r"\g<1>1e", _squeezed(_RAISED.sub(r"^\g<0>", text.strip())))
    match = _FORM.fullmatch(squeezed)
    if match and (match["rest"] == "%" or _is_unit(match["rest"], unit)):
        power = int(match["power"] or 0) - 2 * (match["rest"] == "%" and "%" not in unit)
        found = [
            float(f"{match['sign']}{digits}e{power}") / float(divisor)
            for digits in _decimals(match["digits"])
            for divisor in _decimals(match["divisor"] or "1")
            if float(divisor)
        ]
        if found and all(map(math.isfinite, found)):
            return found
    problem = f"“{text.strip()}” is not a number" if squeezed else "The box is empty"
    if match and match["rest"].isalpha() and unit:
        problem = f"“{text.strip()}” is not in the unit asked for ({unit})"
    raise ValueError(f"{problem}. Type something like 0.85, 0,85 or 8.5e-1.")


def _squeezed(text: str) -> str:
    return re.sub(r"\s", "", unicodedata.normalize("NFKC", text).translate(_SIGNS)).lower()


def _is_unit(text: str, unit: str) -> bool:
    """Accept the unit or its start: "h" for "hours", "/h" for "per hour"."""
    text, unit = (_squeezed(each).replace("/", "per").lstrip("×x") for each in (text, unit))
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
    return found


def is_near(meant: Iterable[float], target: float, tolerance: float) -> bool:
    """Tell whether any reading of an answer is within a relative `tolerance` of `target`."""
    return any(abs(each - target) <= tolerance * abs(target) for each in meant)
