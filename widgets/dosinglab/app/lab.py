"""JupyterLab on the learner's own copy of the lessons."""

import os
from pathlib import Path

from jupyterlab.labapp import LabApp

from dosinglab.app.settings import JUPYTER_DATA, search_first


def open_lab(folder: Path, port: int, open_browser: bool) -> None:
    """Run JupyterLab in `folder` until interrupted."""
    # A python3 kernel that the user once installed would start another Python, without the course.
    search_first(JUPYTER_DATA / "lab")
    arguments = [
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--ServerApp.port={port}",
        f"--ServerApp.open_browser={open_browser}",
        f"--LabApp.open_browser={open_browser}",
        "--LabApp.default_url=/lab/tree/index.ipynb",
        # These three would each call out to the internet.
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        arguments.append("--allow-root")
    LabApp.launch_instance(arguments)
