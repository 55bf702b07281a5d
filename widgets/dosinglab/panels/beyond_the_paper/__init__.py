"""The panels of lesson 11, beyond the paper."""
