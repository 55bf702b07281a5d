"""What typed text means. Python and the page are both run on these tables."""

import math

from dosinglab.kit import Slider

# The text, the unit asked for, and its readings or a part of the refusal.
NUMBERS = [
    *(
        (text, "", [0.85])
        for text in (
            "0.85", "0,85", "0, 85", "8.5e-1", "8.5e(-1)", "8.5 e -1", " .85 ", "+0.85", "8,5E−1",
            "85%", "85 %", "17/20", "17 ÷ 20", "8.5 × 10^-1", "8.5*10**(-1)", "8.5x10^-1", "8.5×10⁻¹",
            "０.８５", "0,850", "٠٫٨٥", "०.८५", "(1 - 0.15)", "0.5 + 0.35",
        )
    ),
    ("−0.002", "", [-0.002]),
    ("– 0,002 /h", "per hour", [-0.002]),
    ("-0.2%", "per hour", [-0.002]),
    ("260 h", "hours", [260]),
    ("260 hrs", "hours", [260]),
    ("2 × EC₅₀", "× EC₅₀", [2]),
    ("2x", "× EC₅₀", [2]),
    ("2 EC50", "× EC₅₀", [2]),
    ("85%", "%", [85]),
    ("٥", "", [5]),
    ("1 200", "", [1200]),
    ("1\N{NARROW NO-BREAK SPACE}200\N{NO-BREAK SPACE}000,5", "", [1200000.5]),
    ("0.001 73", "", [0.00173]),
    ("1,200", "", [1.2, 1200]),
    ("1,200/1,000", "", [1.2]),
    ("1,200.5", "", [1200.5]),
    ("1.200,5", "", [1200.5]),
    ("10^6", "", [1e6]),
    ("-10⁻³", "", [-1e-3]),
    ("2²", "", [4]),
    ("-2^2", "", [-4]),
    ("2^3^2", "", [512]),
    ("1 1/2", "", [1.5]),
    ("−2 3/4 hours", "hours", [-2.75]),
    ("1½", "", [1.5]),
    ("1 ½", "", [1.5]),
    ("¾", "", [0.75]),
    ("ln(2)/0.00173", "hours", [math.log(2) / 0.00173]),
    ("LN 2 / 0,00173 h", "hours", [math.log(2) / 0.00173]),
    ("ln2/1.73e-3", "", [math.log(2) / 0.00173]),
    ("0.693/(1.73×10^-3)", "", [0.693 / 0.00173]),
    ("exp(-0.04*24)", "", [math.exp(-0.96)]),
    ("e^-2", "", [math.exp(-2)]),
    ("e²", "", [math.exp(2)]),
    ("√2", "", [math.sqrt(2)]),
    ("1 + 2*sqrt(9)/4", "", [2.5]),
    *((text, "", "one number or two") for text in ("2 5", "12 34", "1 3/2", "0.5 1/2", "1 200/3")),
    *((text, "", "range or a subtraction") for text in ("10-3", "0.2 – 0.3")),
    ("0.693/1.73×10^-3", "", "part of the divisor"),
    ("log(2)/0.1", "", "Type ln"),
    ("11 days", "hours", "not in the unit"),
    ("", "", "empty"),
    (" ", "hours", "empty"),
    ("9" * 61, "", "too long"),
    *(
        (text, "hours", "not a number")
        for text in (
            "abc", "1.2.3", "nan", "inf", "1e999", "1/0", "1/(1/0)", "--1", "ln(0)", "√(-1)", "(1", "1)",
            "2(3)", "9^9^9^9", "(-8)^0.5", "<b>", "h", "%", "(" * 60, "__import__('os')",
        )
    ),
]  # fmt: skip

WIDE = Slider("x", "Length", "T", "hours", 100, 1, 1e7)
TRACKED = Slider("x", "Length", "T", "hours", 100, 1, 1e7, track=(100, 2000))
WHOLE = Slider("x", "Count", "n", "", 1, -5, 5, step=1)
# The slider, what is typed into its box, and the setting or the refusal.
BOXES = [
    (WIDE, "1,200", "Length: type 1.2 or 1200, without a comma."),
    (TRACKED, "1,200", 1200),
    (TRACKED, "1,5", 1.5),
    (WHOLE, "1,200", 1),
    (WHOLE, "2 1/2", 2),
    (WHOLE, "3.5", 4),
    (WHOLE, "-2.5", -2),
    (WHOLE, "٥", 5),
    (WHOLE, "6", "Count must be from −5 to 5, not 6."),
    (WIDE, "0", "Length must be from 1 to 10⁷, not 0."),
    (WIDE, "", "Length: The box is empty. Type something like 0.85, 0,85, 8.5e-1 or ln(2)/3."),
]


def outcome(read, *arguments):
    """Return what a reader returns, or the words of its refusal."""
    try:
        return read(*arguments)
    except ValueError as error:
        return str(error)
