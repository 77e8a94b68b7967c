"""Runs the command line for `python -m fx702p`."""

import sys

from fx702p.frontend.cli import program

sys.exit(program())
