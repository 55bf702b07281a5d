"""Help for a lesson that is opened in JupyterLab."""

from IPython.display import display

from dosinglab.kit.frontend import static_text


def start_at_top() -> None:
    """Take the reader back to the first cell after Run All, which leaves them at the last.

    Call it in a lesson's first code cell. When that cell is run on its own, nothing moves.
    """
    display({"application/javascript": static_text("top.js"), "text/plain": ""}, raw=True)
