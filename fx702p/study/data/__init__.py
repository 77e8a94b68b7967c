"""Reads a series of times and values from a table as people publish it.

`series.read_series` runs the stages in turn: `sheet`, `table`, `wide`, `selection` and `parsing`.
"""
