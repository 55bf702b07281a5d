"""The limits on arguments, and refusals that name the argument."""

import reprlib
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
# A float for scalar input, an array otherwise. The type checker cannot follow which.
Values = Any

MAX_RATE = 1e6
MIN_DOSE_SCALE, MAX_DOSE = 1e-15, 1e15
MIN_TIME, MAX_TIME = 1e-12, 1e9
MAX_VALUES = 1_000_000
MAX_STEPS = 20_000
# How far, relatively, rounding may carry a value past its bound.
ROUNDING = 1e-9


def _refusal(name: str, wanted: str, low: float, high: float, value: object) -> ValueError:
    given = reprlib.repr(value)
    return ValueError(f"{name} must be {wanted} from {low:g} to {high:g}, not {given}")


def number(name: str, value: object, low: float, high: float) -> float:
    """Return `value` as a float, if it is one real number from `low` to `high`."""
    if isinstance(value, np.ndarray | np.generic) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real) or not low <= value <= high:  # type: ignore[operator]
        raise _refusal(name, "a number", low, high, value)
    return float(value)


def count(name: str, value: object, high: int) -> int:
    """Return `value` as an int, if it is a whole number from 1 to `high`."""
    checked = number(name, value, 1, high)
    if not checked.is_integer():
        raise _refusal(name, "a whole number", 1, high, value)
    return int(checked)


def numbers(name: str, values: ArrayLike, low: float, high: float) -> Array:
    """Return `values` as a float array, if all lie from `low` to `high`."""
    too_many = f"{name} may hold at most {MAX_VALUES:,} values"
    if isinstance(values, list | tuple | range) and len(values) > MAX_VALUES:
        raise ValueError(too_many)
    try:
        array = np.asarray(values)
    except ValueError:
        raise _refusal(name, "numbers", low, high, values) from None
    if array.size > MAX_VALUES:
        raise ValueError(too_many)
    if array.dtype.kind not in "iuf":
        raise _refusal(name, "numbers", low, high, values)
    if array.size and not (low <= array.min() and array.max() <= high):
        outside = array[~((low <= array) & (array <= high))]
        raise _refusal(name, "numbers" if array.ndim else "a number", low, high, outside[0].item())
    return array.astype(float, copy=False)


def broadcastable(**arrays: Array) -> None:
    """Refuse arrays whose shapes do not fit together, or make too large a table."""
    names = " and ".join(arrays)
    try:
        size = np.broadcast(*arrays.values()).size
    except ValueError:
        shapes = " and ".join(str(array.shape) for array in arrays.values())
        raise ValueError(f"{names} must broadcast together, but have shapes {shapes}") from None
    if size > MAX_VALUES:
        raise ValueError(f"{names} may broadcast to at most {MAX_VALUES:,} values, not {size:,}")


def instance(name: str, value: object, kind: type) -> None:
    """Refuse a `value` that is not a `kind`."""
    if not isinstance(value, kind):
        raise ValueError(f"{name} must be a dosinglab.{kind.__name__}, not {reprlib.repr(value)}")


def store(frozen: object, name: str, low: float, high: float) -> None:
    """Check a field of a frozen dataclass, and keep it as a float."""
    object.__setattr__(frozen, name, number(name, getattr(frozen, name), low, high))


def plain(values: ArrayLike) -> Values:
    """Return a float in place of an array without axes."""
    array = np.asarray(values)
    return float(array) if array.ndim == 0 else array
