"""What `dosinglab serve` answers in Voilà's place."""

from pathlib import Path
from typing import Any
from urllib.parse import quote

import tornado.web
from jupyter_server.auth.decorator import allow_unauthenticated
from jupyter_server.base.handlers import JupyterHandler
from voila.tornado.kernel_websocket_handler import VoilaKernelWebsocketHandler

from dosinglab.app.course import contents


class FrontDoor(JupyterHandler):
    """Sends a visitor to the first lesson."""

    @tornado.web.authenticated
    def get(self) -> None:
        lessons = contents(Path(self.contents_manager.root_dir))
        if not lessons:
            raise tornado.web.HTTPError(404)
        self.redirect(f"{self.base_url}voila/render/{quote(lessons[0]['file'])}")

    def write_error(self, status_code: int, **details: Any) -> None:
        if self.check_host():
            super().write_error(status_code, **details)
        else:
            self.finish(_plain_page(self, "host.html"))


class KernelSocket(VoilaKernelWebsocketHandler):
    """The kernel's WebSocket, safe for clients of the older protocol."""

    def write_message(self, message: Any, binary: bool = False) -> Any:
        # Voilà reads every binary frame as the new protocol. On an old one it loops until the
        # memory is gone. It does so to hide source code, which such a frame never carries.
        if isinstance(message, bytes) and not self.selected_subprotocol:
            return super(VoilaKernelWebsocketHandler, self).write_message(message, binary)
        return super().write_message(message, binary)


class Login(JupyterHandler):
    """Where a visitor without the token is sent."""

    @allow_unauthenticated
    def get(self) -> None:
        self.set_status(403)
        self.finish(_plain_page(self, "token.html"))


def _plain_page(handler: JupyterHandler, name: str) -> str:
    page = handler.settings["voila_jinja2_env"].get_template(name)
    return page.render(base_url=handler.base_url, host=handler.request.host)
