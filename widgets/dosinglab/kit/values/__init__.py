"""A panel as plain values: its controls, its state, its scene, and what a message does to them."""
