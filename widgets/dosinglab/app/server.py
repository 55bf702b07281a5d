"""Voilà, set up to serve a folder of lessons to one reader or to a class."""

import ipaddress
import logging
import socket
import threading
import webbrowser
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, ClassVar
from urllib.parse import quote

import psutil
import tornado.web
from jupyter_server.auth.decorator import allow_unauthenticated
from jupyter_server.base.handlers import JupyterHandler
from tornado.ioloop import PeriodicCallback
from traitlets.config import Config
from voila.app import Voila
from voila.tornado.handler import TornadoVoilaHandler
from voila.tornado.kernel_websocket_handler import VoilaKernelWebsocketHandler

from dosinglab.app.course import contents
from dosinglab.app.settings import configure

KERNEL_BYTES = 150e6


@dataclass(frozen=True)
class Options:
    folder: Path
    ip: str
    port: int
    open_browser: bool
    token: bool
    max_kernels: int | None
    idle_minutes: float


def is_loopback(ip: str) -> bool:
    """Tell whether only this machine can reach the address."""
    try:
        return ipaddress.ip_address(ip).is_loopback
    except ValueError:
        return ip == "localhost"


class FrontDoor(JupyterHandler):
    """Sends a visitor to the first lesson."""

    @tornado.web.authenticated
    def get(self) -> None:
        lessons = contents(Path(self.contents_manager.root_dir))
        if not lessons:
            raise tornado.web.HTTPError(404)
        self.redirect(f"{self.base_url}voila/render/{quote(lessons[0]['file'])}")


class LessonHandler(TornadoVoilaHandler):
    """Renders a lesson, if there is room for its kernel."""

    # Admitted, but with no kernel to count yet. Without these a rush would overshoot the cap.
    arriving: ClassVar[set["LessonHandler"]] = set()

    @tornado.web.authenticated
    async def get(self, path: str) -> None:
        taken = len(self.kernel_manager.list_kernel_ids()) + len(self.arriving)
        if path.endswith(".ipynb") and taken >= self.settings["max_kernels"]:
            self.set_status(503)
            self.set_header("Refresh", "15")
            await self.finish(self.render_template("full.html"))
            return
        self.arriving.add(self)
        try:
            async for html in self.get_generator(path=path):
                self.arriving.discard(self)
                self.write(html)
                self.flush()
        finally:
            self.arriving.discard(self)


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
        page = self.settings["voila_jinja2_env"].get_template("token.html")
        self.finish(page.render(base_url=self.base_url))


class CourseServer(Voila):
    """Voilà without its file browser, and with limits on its kernels."""

    options: Options

    def init_settings(self) -> dict[str, Any]:
        affordable = max(int(0.8 * psutil.virtual_memory().available / KERNEL_BYTES), 2)
        return {
            **super().init_settings(),
            # On loopback, refuse other Host names, by which a web page could reach the server.
            "allow_remote_access": not is_loopback(self.ip),
            "max_kernels": self.options.max_kernels or affordable,
        }

    def init_handlers(self) -> list[Any]:
        browsing = ("/voila/tree", "/voila/api/contents")
        ours = {TornadoVoilaHandler: LessonHandler, VoilaKernelWebsocketHandler: KernelSocket}
        kept = [
            (path, ours.get(kind, kind), *rest)
            for path, kind, *rest in super().init_handlers()
            if not path.startswith(browsing)
        ]
        return [("/", FrontDoor), ("/login", Login), *kept]

    async def cull_idle(self) -> None:
        """End the kernels of pages that are open but unused. Jupyter's culler takes the orphans."""
        manager, limit = self.kernel_manager, timedelta(minutes=self.options.idle_minutes)
        for kernel_id in manager.list_kernel_ids():
            if (
                kernel_id in manager
                and datetime.now(UTC) - manager.get_kernel(kernel_id).last_activity > limit
            ):
                await manager.shutdown_kernel(kernel_id)

    def launch_browser(self) -> None:
        """Announce the address. Voilà calls this once it listens, on whichever port was free."""
        PeriodicCallback(self.cull_idle, min(30, 15 * self.options.idle_minutes) * 1000).start()
        here = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.ip) or str(self.ip)
        if self.port != self.options.port:
            print(f"Port {self.options.port} is taken, so this is port {self.port}.")
        print(f"The course is at {self._link(here)}")
        if not is_loopback(self.ip):
            print(
                "Hand out this link: "
                f"{self._link(self.ip if here == self.ip else socket.gethostname())}"
            )
            print(f"There is room for {self.app.settings['max_kernels']} open lessons.")
        print("Press Ctrl+C to stop.", flush=True)
        if self.options.open_browser:
            threading.Thread(target=webbrowser.open, args=[self._link(here)], daemon=True).start()

    def _link(self, host: str) -> str:
        host, token = f"[{host}]" if ":" in host else host, self.identity_provider.token
        return f"http://{host}:{self.port}/" + (f"?token={token}" if token else "")


def serve(options: Options) -> None:
    """Serve the notebooks in a folder until interrupted."""
    config = Config()
    configure(config)
    config.VoilaConfiguration.show_tracebacks = is_loopback(options.ip)
    server = CourseServer(
        config=config,
        config_file_paths=[],
        root_dir=str(options.folder),
        ip=options.ip,
        port=options.port,
        auto_token=options.token and not is_loopback(options.ip),
        log_level=logging.ERROR,
    )
    # Tornado warns about Jupyter's own ping settings, which a learner can do nothing about.
    logging.getLogger("tornado.general").setLevel(logging.ERROR)
    server.options = options
    server.initialize([])
    server.start()
