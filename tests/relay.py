"""A network that can be cut, between a browser and a server on this machine."""

import socket
import threading
from contextlib import suppress


class Relay:
    """Passes TCP on to `port`. Data in the directions that are `losing` vanishes, until a cut."""

    def __init__(self, port):
        self.losing, self.down, self._open = set(), False, []
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        threading.Thread(target=self._accept, args=[port], daemon=True).start()

    def _accept(self, port):
        with suppress(OSError):
            while True:
                browser, _ = self._listener.accept()
                if self.down:
                    browser.close()
                    continue
                server = socket.create_connection(("127.0.0.1", port))
                self._open += [browser, server]
                for ends in ((browser, server, "requests"), (server, browser, "replies")):
                    threading.Thread(target=self._pass_on, args=ends, daemon=True).start()

    def _pass_on(self, source, target, direction):
        with suppress(OSError):
            while data := source.recv(65536):
                if direction not in self.losing:
                    target.sendall(data)
            target.shutdown(socket.SHUT_WR)

    def cut(self):
        self.down = True
        while self._open:
            with suppress(OSError), self._open.pop() as end:
                end.shutdown(socket.SHUT_RDWR)

    def mend(self):
        self.losing, self.down = set(), False

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.cut()
        self._listener.close()
