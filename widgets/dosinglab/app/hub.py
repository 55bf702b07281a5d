"""`dosinglab-singleuser`: a student's server on JupyterHub, with their own copy of the lessons."""

import os
import sys
from pathlib import Path

from dosinglab.app.course import OWN_FOLDER, copy_lessons
from dosinglab.app.settings import JUPYTER_DATA


def main() -> None:
    try:
        from jupyterhub.singleuser import main as serve
    except ImportError:
        sys.exit(
            "dosinglab-singleuser is started by JupyterHub, and needs it: pip install jupyterhub"
        )
    copy_lessons(Path(os.environ.get("JUPYTERHUB_ROOT_DIR", ".")).expanduser() / OWN_FOLDER)
    # One more folder of settings. The flag --config would replace the site's own.
    folders = filter(None, [os.environ.get("JUPYTER_CONFIG_PATH"), str(JUPYTER_DATA)])
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(folders)
    serve()
