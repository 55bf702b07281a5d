"""How Voilà shows a lesson, whether it runs alone or inside a Jupyter server."""

import os
from pathlib import Path
from typing import Any

from traitlets.config import Config

from dosinglab.app.course import KERNEL, edition, served_cells

# A Jupyter data folder with our template, and with the KERNEL, which is always this very Python.
JUPYTER_DATA = Path(__file__).parent / "jupyter"
# Other extensions on the machine would slow the page, and some throw in Voilà.
EXTENSIONS = [
    "@jupyter-widgets/jupyterlab-manager",
    "@voila-dashboards/widgets-manager8",
    "anywidget",
    "bqplot",
    "bqscales",
]


def prepare_lesson(handler: Any, notebook: Any, cwd: str) -> None:
    """Fit a notebook for the page, before its kernel starts."""
    notebook.cells = served_cells(notebook.cells)
    notebook.metadata["edition"] = edition(notebook.cells)
    # A host's own python3 may lack the course.
    if notebook.metadata.get("kernelspec", {}).get("name", "python3") == "python3":
        notebook.metadata["kernelspec"] = dict(KERNEL)


def search_first(folder: Path) -> None:
    """Have Jupyter look in a data folder before all others."""
    search = filter(None, [str(folder), os.environ.get("JUPYTER_PATH")])
    os.environ["JUPYTER_PATH"] = os.pathsep.join(search)


def configure(config: Config) -> None:
    """Add the course's template and hook to a Jupyter configuration.

    When to end idle kernels is the host's to say: some end them even while their page is open.
    """
    search_first(JUPYTER_DATA)
    config.VoilaConfiguration.update(
        template="dosinglab",
        allow_template_override="NO",
        allow_theme_override="NO",
        extension_allowlist=EXTENSIONS,
        prelaunch_hook=prepare_lesson,
    )
    config.ServerApp.jpserver_extensions.update({"dosinglab.app.extension": True})
