"""A lesson's pictures, for visitors who may see the lesson. Voilà gives them to anyone.

This is also the server extension that settings.py turns on for Binder and JupyterHub.
"""

import os
from typing import Any

import tornado.web
from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.serverapp import ServerApp
from jupyter_server.utils import url_path_join
from voila.configuration import VoilaConfiguration
from voila.static_file_handler import AllowListFileHandler


class Pictures(JupyterHandler, AllowListFileHandler):
    @tornado.web.authenticated
    async def get(self, path: str, include_body: bool = True) -> None:
        # A proxy's cache must not hand it on to strangers.
        self.set_header("Cache-Control", "private, no-cache")
        await AllowListFileHandler.get(self, path, include_body)


def _jupyter_server_extension_points() -> list[dict[str, Any]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: ServerApp) -> None:
    # Extensions load in alphabetical order, and the first route for an address wins.
    voila = VoilaConfiguration(parent=server)
    files = {
        "allowlist": voila.file_allowlist,
        "denylist": voila.file_denylist,
        "path": os.path.expanduser(server.root_dir),
    }
    route = url_path_join(server.base_url, "voila/files/(.*)")
    server.web_app.add_handlers(".*$", [(route, Pictures, files)])
