"""Matches the rows of a printout with the lines of a run.

`typography` compares one text with one line, and `wrapping` finds the rows that make up that text.
`gaps` measures what a row of dots leaves out, and `alignment` pairs the rows with the lines.
"""
