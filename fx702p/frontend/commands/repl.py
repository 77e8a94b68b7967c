"""`fx702p repl`: the calculator a line at a time."""

import sys
from argparse import ArgumentParser, Namespace

from fx702p.frontend.arguments import add_devices, add_files, add_memory
from fx702p.frontend.data_folder import open_session
from fx702p.frontend.repl.loop import Interactive, Piped
from fx702p.frontend.terminal.keys import LiveKeys
from fx702p.frontend.terminal.messages import say
from fx702p.frontend.terminal.streams import is_console


def add_options(parser: ArgumentParser) -> None:
    add_files(parser, "*")
    add_memory(parser)
    add_devices(parser)


def main(options: Namespace) -> int:
    keys = LiveKeys()
    on_terminal = is_console(sys.stdin)
    read_key = keys.next_press if on_terminal else lambda: ""
    session = open_session(options, read_key, say)
    try:
        if on_terminal:
            return Interactive(session, options.files, keys, not options.fresh).loop()
        return Piped(session, options.files).loop()
    except EOFError:
        return 0
    finally:
        keys.release()
        session.save()
