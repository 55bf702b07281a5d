"""A scene as text: SVG, captions in HTML, and CSV."""
