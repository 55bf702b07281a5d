"""The panel of the front page."""
