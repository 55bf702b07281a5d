"""The panels of lesson 4, the transient ratio."""
