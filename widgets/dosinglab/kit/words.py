"""The wording of numbers, as the kit offers it to panels."""

from dosinglab.text.words import duration, factor, number, pace, percent, power_of_ten, size

__all__ = ["duration", "factor", "number", "pace", "percent", "power_of_ten", "size"]
