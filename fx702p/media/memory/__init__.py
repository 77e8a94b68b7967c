"""Continuous memory in a file."""
