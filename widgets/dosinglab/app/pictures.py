"""A lesson's pictures, for visitors who may see the lesson. Voilà gives them to anyone."""

import tornado.web
from jupyter_server.base.handlers import JupyterHandler
from voila.static_file_handler import AllowListFileHandler


class Pictures(JupyterHandler, AllowListFileHandler):
    @tornado.web.authenticated
    async def get(self, path: str, include_body: bool = True) -> None:
        # A proxy's cache must not hand it on to strangers.
        self.set_header("Cache-Control", "private, no-cache")
        await AllowListFileHandler.get(self, path, include_body)
