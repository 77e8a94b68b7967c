"""`fx702p web`: the calculator in a browser."""

import tempfile
import threading
import webbrowser
from argparse import ArgumentParser, Namespace
from http.server import HTTPServer
from pathlib import Path

from platformdirs import user_cache_path

from fx702p.errors import CalculatorError, FileError, with_cause
from fx702p.frontend.arguments import add_files, whole
from fx702p.frontend.terminal.messages import say
from fx702p.frontend.terminal.screen import progress_bar
from fx702p.frontend.web.runtime import VERSION, runtime
from fx702p.frontend.web.server import LOOPBACK, server
from fx702p.frontend.web.site import site_files, write_site
from fx702p.machine.memory import Memory
from fx702p.media.files import refusing
from fx702p.media.listing.writer import own_form
from fx702p.media.loading import replace_programs
from fx702p.media.reader import read_files

_PORT = 7020  # always the same, because a browser keeps the memory of each port apart


def add_options(parser: ArgumentParser) -> None:
    add_files(parser, "*")
    add = parser.add_argument
    add("--export", metavar="DIR", help="write the site for any static host, and do not serve it")
    add("--port", type=whole(0, 65535), metavar="N", help=f"default: {_PORT}; 0 takes any")
    add("--no-browser", action="store_true", help="only print the address")
    add("--pyodide", metavar="DIR", help=f"a copy of npm's pyodide {VERSION}; default: npm gets it")


def main(options: Namespace) -> int:
    listing = _listing(options.files)
    cache = user_cache_path("fx702p", appauthor=False)
    with refusing(cache):
        cache.mkdir(mode=0o700, parents=True, exist_ok=True)
    files = site_files(runtime(cache, options.pyodide, say), cache, listing, say)
    if options.export:
        for note in write_site(files, Path(options.export)):
            say(note)
        say(f"the site is in {options.export}; any static host can serve it")
        return 0
    with tempfile.TemporaryDirectory(prefix="site-", dir=cache) as folder:
        write_site(files, Path(folder))
        with _listening(Path(folder), options.port) as site:
            address = f"http://{LOOPBACK}:{site.server_port}/"
            print(address, flush=True)
            say("the calculator is at that address, for this machine alone; Ctrl-C ends it")
            if not options.no_browser:
                # A browser in the terminal would not return until it had been served.
                threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
            site.serve_forever()
    return 0


def _listing(files: list[str]) -> str:
    if not files:
        return ""
    contents = read_files(files, progress=progress_bar)
    for problem in contents.problems:
        say(str(problem))
    try:
        replace_programs(Memory(), contents)
    except CalculatorError as error:
        raise FileError(f"{contents.source}: {with_cause(error)}") from None
    return "".join(row + "\n" for row in own_form(contents))


def _listening(folder: Path, port: int | None) -> HTTPServer:
    try:
        return server(folder, _PORT if port is None else port)
    except OSError as error:
        if port is not None:
            raise FileError(f"port {port}: {error.strerror}; --port chooses another") from None
    say(f"port {_PORT} is taken; on another, the browser has a separate memory")
    return server(folder, 0)
