"""Checks of a number, a function and a score. They return nothing: nbgrader reads a value as marks."""

import math
import reprlib
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from dosinglab.kit.questions.exercise import Exercise
from dosinglab.text.judge import is_near, slip_made, with_usual_slips
from dosinglab.text.typed import readings

# Wide enough for an answer to three digits, worked from rounded steps.
TOLERANCE = 0.01


class NotYet(AssertionError):
    """A failed check."""

    def _render_traceback_(self) -> list[str]:
        """Have a notebook show the message alone, without our source above it."""
        return [f"Not yet. {self}"]


def check_number(
    answer: object,
    right: float | None = None,
    slips: Mapping[float, str] | None = None,
    fraction: bool = False,
) -> None:
    """Pass an answer that is within 1% of `right`, and never give that value away.

    Without `right`, pass any one number. `slips` maps likely wrong answers to their hints.
    With `fraction`, the number must lie from 0 to 1.

    Examples
    --------
    >>> check_number("0,85", 0.851)
    Right.
    """
    meant = _numbers_in(answer)
    if fraction and not any(0 <= each <= 1 for each in meant):
        could_be_percent = 1 < meant[0] <= 100
        hint = f" If you mean {meant[0]:g}%, write {meant[0] / 100:g}." if could_be_percent else ""
        raise NotYet(f"The answer is a fraction from 0 to 1, and yours is {meant[0]:g}.{hint}")
    if right is None:
        print(f"Your answer is read as {meant[0]:g}.")
        return
    if not is_near(meant, right, TOLERANCE):
        slip = slip_made(meant, with_usual_slips(right, "", slips).items(), TOLERANCE)
        miss = f"Your result, {meant[0]:.5g}, is not within {TOLERANCE:.0%} of the answer."
        raise NotYet(f"{miss} {slip[1]}" if slip else miss)
    print("Right.")


def check_function(
    function: Callable[..., Any],
    reference: Callable[..., float],
    inputs: Sequence[Mapping[str, Any]],
    tolerance: float = 1e-6,
) -> None:
    """Pass a function that agrees with `reference` on all `inputs`, as `kit.Exercise` judges it.

    Examples
    --------
    >>> check_function(abs, lambda x: max(x, -x), [{"x": -2}, {"x": 3}])
    Your function is right on all 2 inputs.
    """
    # nbgrader gives no marks to a cell that warns, and a right answer may divide by 0 on its way.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        verdict = Exercise(reference, inputs, tolerance).check(function)
    if not verdict.attempted:
        raise NotYet("Your function returns nothing. It needs a return statement.")
    if not verdict:
        raise NotYet(verdict.message)
    print(verdict.message)


def check_score(score: float, needed: float) -> None:
    """Pass a design's score, if it is at least `needed`.

    Examples
    --------
    >>> check_score(82.57, needed=80)
    Your score of 82.5 reaches 80.
    """
    # Rounded down, so that a near miss does not read as a hit.
    shown = f"Your score of {np.floor(10 * score) / 10:g}"
    if not score >= needed:
        raise NotYet(f"{shown} is short of {needed:g}.")
    print(f"{shown} reaches {needed:g}.")


def _numbers_in(answer: object) -> list[float]:
    """Return what an answer may mean. Text such as "1,200" can be read in two ways."""
    if isinstance(answer, tuple) and len(answer) == 2:
        raise NotYet(
            f"Python reads your answer as the pair {reprlib.repr(answer)}. "
            "Give one number, with a decimal point and not a comma."
        )
    if isinstance(answer, str):
        try:
            return readings(answer)
        except ValueError as error:
            raise NotYet(f"Your answer must be one real number. {error}") from None
    try:
        value = complex(np.asarray(answer).item())
    except (TypeError, ValueError):
        value = complex(math.nan)
    if value.imag or not math.isfinite(value.real):
        raise NotYet(f"Your answer must be one real number, not {reprlib.repr(answer)}.")
    return [value.real]
