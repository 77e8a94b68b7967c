"""Serves the site from memory, to this machine alone."""

import sys
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import PurePosixPath

from fx702p.frontend.web.index_page import SECURITY_POLICY
from fx702p.frontend.web.site import Site

LOOPBACK = "127.0.0.1"
# The standard library would take these from Windows' registry, where they are often wrong.
_CONTENT_TYPES = {
    ".css": "text/css",
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript",
    ".json": "application/json",
    ".mjs": "text/javascript",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".txt": "text/plain; charset=utf-8",
    ".wasm": "application/wasm",
    ".webmanifest": "application/manifest+json",
}


class SiteServer(ThreadingHTTPServer):
    """Listens on a port of the loopback address. Port 0 stands for any that is free."""

    def __init__(self, site: Site, port: int) -> None:
        self.site = site
        # Elsewhere this option only allows a quick restart. On Windows it would let a second
        # server bind a port that is taken.
        self.allow_reuse_address = sys.platform != "win32"
        super().__init__((LOOPBACK, port), _Handler)

    def handle_error(self, *_: object, **__: object) -> None:
        """Say nothing, since a browser may hang up at any time."""


class _Handler(BaseHTTPRequestHandler):
    server: SiteServer

    def do_GET(self) -> None:
        self.wfile.write(self._send_headers())

    def do_HEAD(self) -> None:
        self._send_headers()

    def log_message(self, *_: object, **__: object) -> None:
        """Keep the terminal free of a line for each request."""

    def _send_headers(self) -> bytes:
        """Answer the request up to its body, and return that."""
        # Another site could point a name of its own at this address, and so read the listing.
        if self.headers.get("Host", "").partition(":")[0] not in (LOOPBACK, "localhost"):
            self.send_error(HTTPStatus.FORBIDDEN)
            return b""
        name = self.path.partition("?")[0].removeprefix("/") or "index.html"
        if name not in self.server.site:
            self.send_error(HTTPStatus.NOT_FOUND)
            return b""
        body = self.server.site[name]
        content_type = _CONTENT_TYPES.get(PurePosixPath(name).suffix, "application/octet-stream")
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", content_type)
        self.send_header("Content-Length", str(len(body)))
        # A worker takes its policy only from a header, and not from the page.
        self.send_header("Content-Security-Policy", SECURITY_POLICY)
        self.send_header("Cache-Control", "no-cache")
        self.end_headers()
        return body
