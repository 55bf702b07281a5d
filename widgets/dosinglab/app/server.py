"""Voilà, set up to serve a folder of lessons to one reader or to a class."""

import ipaddress
import logging
import mimetypes
import os
import socket
import tempfile
import threading
import webbrowser
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from tornado.ioloop import PeriodicCallback
from traitlets.config import Config
from voila.app import Voila
from voila.static_file_handler import AllowListFileHandler
from voila.tornado.handler import TornadoVoilaHandler
from voila.tornado.kernel_websocket_handler import VoilaKernelWebsocketHandler

from dosinglab.app.handlers import FrontDoor, KernelSocket, Login
from dosinglab.app.lessons import ASSETS, Assets, LessonHandler, start_packing_runtime
from dosinglab.app.pages.site import start_warming_cache
from dosinglab.app.pictures import Pictures
from dosinglab.app.places import Places, allow_files_for, places_in_memory
from dosinglab.app.runtime import download
from dosinglab.app.settings import configure

# A tab that closes says goodbye. One that crashes does not, and its kernel ends after this long.
ORPHAN_SECONDS = 300
# Windows notices Ctrl+C only when the server wakes, so it must wake often.
TICK_MILLISECONDS = 500
# Windows takes these from its registry, where other programs change them.
FILE_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


@dataclass(frozen=True)
class Options:
    folder: Path
    ip: str
    port: int
    open_browser: bool
    token: bool
    max_kernels: int | None
    idle_minutes: float
    # Where a proxy shows this server, ending in a slash.
    public_url: str | None = None

    @property
    def has_visitors(self) -> bool:
        """Whether people on other machines can reach the server."""
        return bool(self.public_url) or not is_loopback(self.ip)


def is_loopback(ip: str) -> bool:
    """Tell whether only this machine can reach the address."""
    try:
        return ipaddress.ip_address(ip).is_loopback
    except ValueError:
        return ip == "localhost"


class CourseServer(Voila):
    """Voilà without its file browser, and with limits on its kernels."""

    options: Options

    def init_settings(self) -> dict[str, Any]:
        settings = super().init_settings()
        wanted = self.options.max_kernels or places_in_memory()
        places = allow_files_for(wanted)
        if places < wanted:
            print(
                f"The limit on open files (ulimit -Hn) allows {places} open lessons, not {wanted}."
            )
        self.kernel_manager.set_places(places)
        # On loopback, refuse other Host names, by which a web page could reach the server.
        settings["allow_remote_access"] = not is_loopback(self.ip)
        if self.options.public_url:
            public = urlsplit(self.options.public_url)
            settings["local_hostnames"] = ["localhost", public.hostname]
            # Some proxies replace the Host, which then differs from a page's origin.
            settings["allow_origin"] = f"{public.scheme}://{public.netloc}"
            self.identity_provider.secure_cookie = public.scheme == "https"
        return settings

    def init_handlers(self) -> list[Any]:
        base = self.base_url
        browsing = (f"{base}voila/tree", f"{base}voila/api/contents")
        ours = {
            TornadoVoilaHandler: LessonHandler,
            VoilaKernelWebsocketHandler: KernelSocket,
            AllowListFileHandler: Pictures,
        }
        kept = [
            (path, ours.get(kind, kind), *rest)
            for path, kind, *rest in super().init_handlers()
            if not path.startswith(browsing)
        ]
        return [
            (f"{base}?", FrontDoor),
            (f"{base}login", Login),
            (base + ASSETS + "(.*)", Assets),
            *kept,
        ]

    def launch_browser(self) -> None:
        """Announce the address. Voilà calls this once it listens, on whichever port was free."""
        limit = timedelta(minutes=self.options.idle_minutes)
        PeriodicCallback(lambda: self.kernel_manager.end_unused(limit), TICK_MILLISECONDS).start()
        start_packing_runtime()
        start_warming_cache(self.options.folder)
        here = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.ip) or str(self.ip)
        local = self._with_token(self._address(here))
        if self.port != self.options.port:
            print(f"Port {self.options.port} is taken, so this is port {self.port}.")
        print(f"The course is at {local}")
        if self.options.has_visitors:
            name = self.ip if here == self.ip else socket.gethostname()
            public = self._with_token(self.options.public_url or self._address(name))
            print(f"Hand out this link: {public}")
            print(f"There is room for {self.kernel_manager.places} open lessons.")
            if download.is_complete():
                print("Visitors who find no kernel free get Python in their own browser.")
            else:
                print(
                    "Further visitors must wait. After `dosinglab cache`, their browser runs Python."
                )
        print("Press Ctrl+C to stop.", flush=True)
        if self.options.open_browser:
            threading.Thread(target=webbrowser.open, args=[local], daemon=True).start()

    def _address(self, host: str) -> str:
        host = f"[{host}]" if ":" in host else host
        return f"http://{host}:{self.port}{self.base_url}"

    def _with_token(self, address: str) -> str:
        token = self.identity_provider.token
        return f"{address}?token={token}" if token else address


def serve(options: Options) -> None:
    """Serve the notebooks in a folder until interrupted."""
    for suffix, kind in FILE_TYPES.items():
        mimetypes.add_type(kind, suffix)
    config = Config()
    configure(config)
    config.VoilaConfiguration.update(
        show_tracebacks=not options.has_visitors, multi_kernel_manager_class=Places
    )
    config.MappingKernelManager.update(cull_idle_timeout=ORPHAN_SECONDS, cull_interval=30)
    server = CourseServer(
        config=config,
        config_file_paths=[],
        root_dir=str(options.folder),
        ip=options.ip,
        port=options.port,
        base_url=urlsplit(options.public_url or "/").path,
        auto_token=options.token and options.has_visitors,
        log_level=logging.ERROR,
    )
    if os.name == "posix":
        # A kernel's TCP ports are picked before it starts, and in a rush others take them first.
        config.KernelManager.transport = "ipc"
        # A socket's path may have 103 bytes, of which Jupyter adds 65.
        if len(os.fsencode(tempfile.gettempdir())) > 36:
            server.connection_dir_root = "/tmp"
    if options.public_url:
        # The proxy knows one port only.
        server.port_retries = 0
    # Tornado warns about Jupyter's own ping settings, which a learner can do nothing about.
    logging.getLogger("tornado.general").setLevel(logging.ERROR)
    server.options = options
    server.initialize([])
    server.start()
