"""The panels of lesson 8, the two theorems."""
