"""The panels of lesson 6, uniform induction."""
