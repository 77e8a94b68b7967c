"""`fx702p panel`: the calculator full screen."""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import suppress

from fx702p.frontend.arguments import add_devices, add_files, add_memory
from fx702p.frontend.data_folder import open_session
from fx702p.frontend.panel.app import Panel
from fx702p.frontend.terminal.messages import say
from fx702p.frontend.terminal.streams import is_console


def add_options(parser: ArgumentParser) -> None:
    add_files(parser, "*")
    add_memory(parser)
    add_devices(parser)
    parser.add_argument("--fast", action="store_true", help="full speed, not the original's pace")


def main(options: Namespace) -> int:
    if not (is_console(sys.stdin) and is_console(sys.stdout)):
        say("fx702p panel needs a terminal; fx702p repl also works on a pipe")
        return 2
    session = open_session(options)
    machine = session.machine
    machine.full_speed = options.fast
    if session.warnings:
        machine.remark(session.warnings[-1])
    elif options.files:
        machine.remark(f"Type RUN and press Enter to start P{machine.area}.")
    try:
        with suppress(EOFError):
            Panel(session).run()
    finally:
        session.save()
        # The panel has two lines for a message, so what matters is said again in full.
        for warning in session.warnings:
            say(warning)
    return 0
