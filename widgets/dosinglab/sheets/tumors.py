"""Each student's own synthetic tumor, from their id and the instructor's seed.

Students and their marker must get the same numbers on any machine, in any release. So the draws come
from SHA-256 and not from a random generator, and neither the recipe nor the ranges may ever change.
"""

import hashlib
import os
import reprlib
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from dosinglab import Hill, Linear, Model, equilibrium

TOP_DOSE = 10
# How a line about a wrong or missing id begins. app/autograde.py copies such lines to the log.
ID_NOTICE = "This sheet gives"
# Per hour. Within these ranges a tumor behaves as the sheets' questions assume.
RANGES = {
    "lambda0": (0.03, 0.04),
    "lambda1": (0.0005, 0.001),
    "mu0": (0.0003, 0.0006),
    "nu0": (0.0045, 0.006),
    "kill": (0.08, 0.1),
    "induction": (0.0001, 0.00016),
    "blocked share of nu0": (0.75, 0.9),
}


def own_tumor(student_id: str | int, seed: str | int) -> Model:
    """Return a student's tumor: linear Case III, with rates near the paper's, and print them.

    Letter case and spaces in the id do not matter. While nbgrader marks a sheet, the id is that of the
    student who handed it in, whatever the sheet says.

    Examples
    --------
    >>> own_tumor("example", seed=0).c_max  # doctest: +ELLIPSIS
    The tumor of example, with rates per hour and doses c from 0 to 10:
    ...
    10.0
    """
    is_marking = os.environ.get("NBGRADER_EXECUTION") == "autograde"
    name = _sender(student_id) if is_marking else _plain("student_id", student_id)
    digest = hashlib.sha256(f"{_plain('seed', seed)} {name}".encode()).digest()
    model = tumor_at([int.from_bytes(digest[i : i + 4]) / 2**32 for i in range(0, 28, 4)])
    print(f"The tumor of {name}, with rates per hour and doses c from 0 to {TOP_DOSE}:")
    print(_equations(model))
    return model


def tumor_at(shares: Sequence[float]) -> Model:
    """Return the tumor that lies these shares of the way along the ranges, to three digits."""
    lambda0, lambda1, mu0, nu0, kill, induction, blocked = (
        _rounded(low + share * (high - low))
        for share, (low, high) in zip(shares, RANGES.values(), strict=True)
    )
    inhibition = Linear(_rounded(blocked * nu0 / TOP_DOSE))
    return Model(lambda0, lambda1, mu0, nu0, TOP_DOSE, Hill(kill), Linear(induction), inhibition)


def _sender(student_id: object) -> str:
    """Return the id of the student whose sheet is being marked, and say if the sheet gives another."""
    # nbgrader runs a sheet in autograded/STUDENT/ASSIGNMENT.
    sender = _plain("student_id", Path.cwd().parent.name)
    try:
        given = _plain("student_id", student_id)
    except ValueError:
        print(f"{ID_NOTICE} no id. It is marked for {sender}, who handed it in.")
    else:
        if given != sender:
            print(f"{ID_NOTICE} the id {given}, but {sender} handed it in.")
    return sender


def _rounded(value: float) -> float:
    return float(f"{value:.3g}")


def _plain(name: str, value: object) -> str:
    text = str(value) if isinstance(value, str | int) else ""
    text = "".join(unicodedata.normalize("NFKC", text).casefold().split())
    if not 0 < len(text) <= 200:
        raise ValueError(
            f'{name} must be text of 1 to 200 characters, such as "ab123", not {reprlib.repr(value)}'
        )
    return text


def _equations(model: Model) -> str:
    assert isinstance(model.kill, Hill) and model.induction and model.inhibition
    kill, k, m = model.kill.effect, model.induction(1), model.inhibition(1)
    return (
        f"  λ₀(c) = {model.lambda0:g} − {kill:g} c/(c + 1)\n"
        f"  λ₁    = {model.lambda1:g}\n"
        f"  μ(c)  = {model.mu0:g} + {k:g} c\n"
        f"  ν(c)  = {model.nu0:g} − {m:g} c\n"
        f"Without the drug it settles at f₀ = {equilibrium(model, 0).f0:.4f}."
    )
