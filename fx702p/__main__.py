import sys

from fx702p.frontend.cli import program

sys.exit(program())
