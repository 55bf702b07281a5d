"""The panels of lesson 7, the four lemmas."""
