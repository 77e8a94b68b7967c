"""Compiles stored lines, links them, and runs them."""
