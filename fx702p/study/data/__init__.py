"""Series of time and value, read from files as people save them.

`series.read_series` runs the stages in turn: `decode`, `find`, `shape`, `select` and `parse`.
"""
