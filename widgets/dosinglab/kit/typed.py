"""The reading of typed numbers, as the kit offers it to panels."""

from dosinglab.text.typed import readings

__all__ = ["readings"]
