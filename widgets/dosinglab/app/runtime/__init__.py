"""Python for the reader's browser: `download` gets Pyodide and numpy, and `packs` fits them for a page."""
