"""`fx702p panel`: the calculator full screen."""

from fx702p.frontend.panel.app import main

__all__ = ["main"]
