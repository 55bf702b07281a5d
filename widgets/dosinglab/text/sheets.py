"""Text for spreadsheets."""


def as_text(text: str) -> str:
    """Return a cell that a spreadsheet shows, and does not run as a formula."""
    return "'" + text if text.startswith(tuple("=+-@＝＋－＠")) else text
