"""The panels of lesson 2, a constant dose."""
