"""Help for a lesson that is opened in JupyterLab."""

from IPython.display import display

from dosinglab.bundle import KIT_FILES, joined


def start_at_top() -> None:
    """Take the reader back to the first cell after Run All, which leaves them at the last.

    Call it in a lesson's first code cell. When that cell is run on its own, nothing moves.
    """
    script = joined(KIT_FILES, "top.js")
    display({"application/javascript": script, "text/plain": ""}, raw=True)
