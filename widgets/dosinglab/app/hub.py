"""`dosinglab-singleuser`: a student's server on JupyterHub, with their own copy of the lessons."""

import os
import sys
from pathlib import Path

import nbformat

from dosinglab.app.course import KERNEL, OWN_FOLDER, copy_lessons
from dosinglab.app.pages.site import start_warming_cache
from dosinglab.app.settings import JUPYTER_DATA


def main() -> None:
    try:
        from jupyterhub.singleuser import main as serve
    except ImportError:
        sys.exit(
            "dosinglab-singleuser is started by JupyterHub, and needs it: pip install jupyterhub"
        )
    folder = Path(os.environ.get("JUPYTERHUB_ROOT_DIR", ".")).expanduser().absolute() / OWN_FOLDER
    copied, _ = copy_lessons(folder)
    for name in copied:
        _use_our_kernel(folder / name)
    start_warming_cache(folder)
    # One more folder of settings. The flag --config would replace the site's own.
    folders = filter(None, [os.environ.get("JUPYTER_CONFIG_PATH"), str(JUPYTER_DATA)])
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(folders)
    serve()


def _use_our_kernel(lesson: Path) -> None:
    """Have JupyterLab open a lesson on the course's Python, since the hub's python3 may be another."""
    notebook = nbformat.read(lesson, 4)
    notebook.metadata.kernelspec = KERNEL
    nbformat.write(notebook, lesson)
