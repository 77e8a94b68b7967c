"""Serves a folder to this machine alone."""

from functools import partial
from http import HTTPStatus
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from io import BytesIO
from pathlib import Path
from typing import BinaryIO

from fx702p.frontend.web.faceplate import POLICY

LOOPBACK = "127.0.0.1"
# Windows takes these from its registry, where they are often wrong.
_TYPES = {".js": "text/javascript", ".mjs": "text/javascript", ".wasm": "application/wasm"}
_TYPES |= {".css": "text/css", ".svg": "image/svg+xml", ".txt": "text/plain; charset=utf-8"}


class _Handler(SimpleHTTPRequestHandler):
    extensions_map = SimpleHTTPRequestHandler.extensions_map | _TYPES

    def send_head(self) -> BytesIO | BinaryIO | None:
        # Another site could point a name of its own at this address, and so read the listing.
        if self.headers.get("Host", "").partition(":")[0] not in (LOOPBACK, "localhost"):
            self.send_error(HTTPStatus.FORBIDDEN)
            return None
        return super().send_head()

    def end_headers(self) -> None:
        self.send_header("Content-Security-Policy", POLICY)  # a worker takes no other
        self.send_header("Cache-Control", "no-cache")
        super().end_headers()

    def log_message(self, *_: object, **__: object) -> None:
        pass


class _Server(ThreadingHTTPServer):
    def handle_error(self, *_: object, **__: object) -> None:
        """A browser may hang up at any time."""


def server(folder: Path, port: int) -> ThreadingHTTPServer:
    return _Server((LOOPBACK, port), partial(_Handler, directory=str(folder)))
