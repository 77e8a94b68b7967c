"""Continuous memory: the calculator's memory in a file, and the history of its edits.

`snapshot` splits memory into entries that can be compared. `saved` merges them into the memory
file, `history` takes edits back, and `undo_file` keeps that history between runs.
"""
