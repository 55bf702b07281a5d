"""The panels of lesson 3, optimal control."""
