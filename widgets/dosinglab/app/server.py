"""Voilà, set up to serve a folder of lessons as a course."""

import ipaddress
import logging
import os
import threading
import webbrowser
from pathlib import Path
from typing import Any
from urllib.parse import quote

import tornado.web
from jupyter_server.base.handlers import JupyterHandler
from nbformat import NotebookNode
from traitlets.config import Config
from voila.app import Voila

from dosinglab.app.course import LAB_ONLY, contents

# A Jupyter data folder with our template, and a kernel that is always this very Python.
JUPYTER_DATA = Path(__file__).parent / "jupyter"
# Other extensions on the machine would slow the page, and some throw in Voilà.
EXTENSIONS = [
    "@jupyter-widgets/jupyterlab-manager",
    "@voila-dashboards/widgets-manager8",
    "anywidget",
    "bqplot",
    "bqscales",
]
# A tab that closes says goodbye. One that crashes does not, and its kernel ends after this long.
ORPHAN_SECONDS = 300


def is_loopback(ip: str) -> bool:
    """Tell whether only this machine can reach the address."""
    try:
        return ipaddress.ip_address(ip).is_loopback
    except ValueError:
        return ip == "localhost"


def prepare_lesson(handler: JupyterHandler, notebook: NotebookNode, cwd: str) -> None:
    """Fit a notebook for the page, before its kernel starts."""
    # Reading the token sets the cookie, without which the tab's goodbye is refused.
    _ = handler.xsrf_token
    notebook.cells = [c for c in notebook.cells if LAB_ONLY not in c.metadata.get("tags", ())]
    notebook.metadata["contents"] = contents(Path(handler.contents_manager.root_dir) / cwd)


class FrontDoor(JupyterHandler):
    """Sends a visitor to the first lesson."""

    @tornado.web.authenticated
    def get(self) -> None:
        lessons = contents(Path(self.contents_manager.root_dir))
        if not lessons:
            raise tornado.web.HTTPError(404)
        self.redirect(f"{self.base_url}voila/render/{quote(lessons[0]['file'])}")


class CourseServer(Voila):
    """Voilà without its file browser."""

    def init_settings(self) -> dict[str, Any]:
        # On loopback, refuse other Host names, by which a web page could reach the server.
        return {**super().init_settings(), "allow_remote_access": not is_loopback(self.ip)}

    def init_handlers(self) -> list[Any]:
        browsing = ("/voila/tree", "/voila/api/contents")
        kept = [route for route in super().init_handlers() if not route[0].startswith(browsing)]
        return [("/", FrontDoor), *kept]

    def launch_browser(self) -> None:
        """Announce the address. Voilà calls this once it listens, on whichever port was free."""
        host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.ip) or str(self.ip)
        url = f"http://[{host}]:{self.port}/" if ":" in host else f"http://{host}:{self.port}/"
        if self.identity_provider.token:
            url += f"?token={self.identity_provider.token}"
        if self.port != self.wanted_port:
            print(f"Port {self.wanted_port} is taken, so this is port {self.port}.")
        print(f"The course is at {url}\nPress Ctrl+C to stop.", flush=True)
        if self.wants_browser:
            threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()


def serve(folder: Path, ip: str, port: int, open_browser: bool) -> None:
    """Serve the notebooks in `folder` until interrupted."""
    search = filter(None, [str(JUPYTER_DATA), os.environ.get("JUPYTER_PATH")])
    os.environ["JUPYTER_PATH"] = os.pathsep.join(search)
    config = Config(
        VoilaConfiguration=Config(
            template="dosinglab",
            allow_template_override="NO",
            allow_theme_override="NO",
            extension_allowlist=EXTENSIONS,
            prelaunch_hook=prepare_lesson,
            show_tracebacks=is_loopback(ip),
        ),
        MappingKernelManager=Config(cull_idle_timeout=ORPHAN_SECONDS, cull_interval=30),
    )
    server = CourseServer(
        config=config,
        config_file_paths=[],
        root_dir=str(folder),
        ip=ip,
        port=port,
        auto_token=not is_loopback(ip),
        log_level=logging.ERROR,
    )
    # Tornado warns about Jupyter's own ping settings, which a learner can do nothing about.
    logging.getLogger("tornado.general").setLevel(logging.ERROR)
    server.wanted_port, server.wants_browser = port, open_browser
    server.initialize([])
    server.start()
