"""The panels of lesson 1, the model."""
