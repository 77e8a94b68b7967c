"""`fx702p web`: the calculator in a browser."""

import shutil
import threading
import webbrowser
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from fx702p.errors import CalculatorError, FileError, with_cause
from fx702p.frontend.arguments import add_files, whole
from fx702p.frontend.terminal.messages import say
from fx702p.frontend.terminal.screen import progress_bar
from fx702p.frontend.web.export import export
from fx702p.frontend.web.page.listing.text import best_text
from fx702p.frontend.web.runtime import VERSION, find_runtime
from fx702p.frontend.web.server import LOOPBACK, SiteServer
from fx702p.frontend.web.site import Site, build_site
from fx702p.machine.memory import Memory
from fx702p.media.bundled import locate
from fx702p.media.files import decode_text, refusing
from fx702p.media.loading import replace_programs
from fx702p.media.reader import read_files
from fx702p.media.signatures import read_limited

_PORT = 7020  # It is always the same, because a browser keeps the storage of each port apart.


def add_options(parser: ArgumentParser) -> None:
    add_files(parser, "*")
    add = parser.add_argument
    add("--export", metavar="DIR", help="write the site for any static host, and do not serve it")
    add("--port", type=whole(0, 65535), metavar="N", help=f"default: {_PORT}; 0 takes any")
    add("--no-browser", action="store_true", help="only print the address")
    add("--pyodide", metavar="DIR", help=f"a copy of npm's pyodide {VERSION}; default: npm gets it")


def main(options: Namespace) -> int:
    listing = _listing(options.files) if options.files else ""
    cache = _prepared_cache()
    site = build_site(find_runtime(cache, options.pyodide, say), cache, listing, say)
    if options.export:
        for note in export(site, Path(options.export)):
            say(note)
        say(f"the site is in {options.export}; any static host can serve it")
        return 0
    with _listening(site, options.port) as server:
        address = f"http://{LOOPBACK}:{server.server_port}/"
        print(address, flush=True)
        say("the calculator is at that address, for this machine alone; Ctrl-C ends it")
        if not options.no_browser:
            # A browser in the terminal would not return until it had been served.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.serve_forever()
    return 0


def _prepared_cache() -> Path:
    """Return the cache folder, without the copies of the site that release 1.1 left there."""
    cache = user_cache_path("fx702p", appauthor=False)
    with refusing(cache):
        cache.mkdir(mode=0o700, parents=True, exist_ok=True)
    for leftover in cache.glob("site-*"):
        shutil.rmtree(leftover, ignore_errors=True)
    return cache


def _listing(files: list[str]) -> str:
    """Return the text that the page opens with. Files of text keep their comments."""
    contents = read_files(files, progress=progress_bar)
    for problem in contents.problems:
        say(str(problem))
    try:
        replace_programs(Memory(), contents)
    except CalculatorError as error:
        raise FileError(f"{contents.source}: {with_cause(error)}") from None
    return best_text(contents, "".join(map(_text_of, files)))


def _text_of(file: str) -> str:
    """Return the text of a file, or "" if it is not an ordinary file of text."""
    path = locate(file, ".bas")
    with suppress(FileError):
        if Path(path).is_file():
            return decode_text(read_limited(path), file) + "\n"
    return ""


def _listening(site: Site, port: int | None) -> SiteServer:
    """Start a server on the port that was asked for, or else on the usual one, or on any."""
    try:
        return SiteServer(site, _PORT if port is None else port)
    except OSError as error:
        if port is not None:
            raise FileError(f"port {port}: {error.strerror}; --port chooses another") from None
    say(f"port {_PORT} is taken; on another, the browser will not show the work that it has stored")
    return SiteServer(site, 0)
