"""Coding exercises: the learner's function against a reference, input by input."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any

import numpy as np

_NOTHING = "returned nothing: it needs a return statement with your formula"
_INVITATION = "So far the function has returned nothing. Write your formula after its return."


@dataclass(frozen=True)
class Verdict:
    """Whether an exercise was `passed`, and a `message` that says which input went wrong.

    An exercise is not `attempted` while its function returns nothing for every input. If the
    function raised an exception, that is the `error`.
    """

    passed: bool
    message: str
    attempted: bool = True
    error: BaseException | None = field(default=None, compare=False)

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        if not self.attempted:
            return f"Your turn. {self.message}"
        return f"{'Passed' if self.passed else 'Not yet'}. {self.message}"

    def _repr_html_(self) -> str:
        edge = "#00875f" if self.passed else "#8a8f98"
        style = f"border-left:4px solid {edge};padding:.5em 1em"
        return f'<div class="dl-verdict" style="{style}">{escape(repr(self))}</div>'


@dataclass(frozen=True)
class Exercise:
    """A function to write, which returns one number.

    Parameters
    ----------
    reference : callable
        Gives the right answers.
    inputs : sequence of mappings
        The arguments to try, by name and in the function's order.
    tolerance : float
        The relative error allowed.
    """

    reference: Callable[..., float]
    inputs: Sequence[Mapping[str, Any]]
    tolerance: float = 1e-6

    def __post_init__(self) -> None:
        if not self.inputs:
            raise ValueError("inputs must hold at least one set of arguments")

    def check(self, function: Callable[..., Any]) -> Verdict:
        """Try `function` on every input, and report the first that it gets wrong."""
        if not callable(function):
            return Verdict(False, "Pass the function itself, without calling it.")
        faults = (self._fault(function, list(arguments.values())) for arguments in self.inputs)
        for index, fault in enumerate(faults):
            if index == 0 and fault == _NOTHING and all(later == _NOTHING for later in faults):
                return Verdict(False, _INVITATION, attempted=False)
            if fault:
                arguments = self.inputs[index]
                listed = ", ".join(f"{name}={value!r}" for name, value in arguments.items())
                error = fault if isinstance(fault, Exception) else None
                what = f"raised {type(error).__name__}: {error}" if error else fault
                return Verdict(False, f"For {listed}, your function {what}.", error=error)
        return Verdict(True, f"Your function is right on all {len(self.inputs)} inputs.")

    def _fault(self, function: Callable[..., Any], arguments: list[Any]) -> str | Exception:
        expected = float(self.reference(*arguments))
        try:
            result = function(*arguments)
        except Exception as error:
            return error
        if result is None or result is ...:
            return _NOTHING
        try:
            got = complex(np.asarray(result).item() + 0)
        except (TypeError, ValueError):
            return f"returned {result!r}, which is not one number"
        if got.imag or not math.isclose(got.real, expected, rel_tol=self.tolerance, abs_tol=1e-12):
            return f"returned {got if got.imag else got.real:.8g}, but the answer is {expected:.8g}"
        return ""
