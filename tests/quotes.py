"""For the tests that compute each number that the prose quotes, and look for it in its lesson."""

import re

import numpy as np

import dosinglab as dl
from tests import course

I, II, III = CASES = [dl.preset(f"linear-{case}") for case in ("I", "II", "III")]  # noqa: E741
LN2 = np.log(2)


def sigma(model, dose, exposure=1):
    return dl.equilibrium(model, dose, exposure).growth_rate


def bold(panel):
    """Return the numbers that a panel's sentence has in bold, as it prints them."""
    parts = panel.scene.sentence.replace("−", "-").split("**")[1::2]
    return [number for part in parts for number in re.findall(r"-?\d+\.?\d*%?", part)]


def quoted(quote, text):
    """Tell whether `text` holds `quote`, with each of its numbers whole and of the same sign."""
    quote, text = quote.replace("−", "-"), text.replace("−", "-")
    before = r"(?<![\d-])(?<!\d[.,])" if quote[0].isdigit() else ""
    after = r"(?![\d%]|[.,]\d|e-?\d| × 10)" if quote[-1].isdigit() else ""
    return bool(re.search(before + re.escape(quote) + after, text))


def missing(name, quotes):
    quotes = list(quotes)
    assert quotes
    return [quote for quote in quotes if not quoted(quote, course.prose(name))]
