"""The panels of lesson 10, small tumors."""
