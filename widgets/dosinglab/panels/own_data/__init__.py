"""The panels of lesson 12, your own data."""
