"""Searches for the misread characters that keep a listing from agreeing with its printout.

A *reading* is the listing with some of its rows changed. A *repair* is a change that makes a row
parse, and a *mend* is a set of changes with which the listing agrees with its printout.

`draft` makes the changes, `moves` says which to try, and `attempts` runs each reading and measures
it as a `candidate`. `search` finds a first mend and `rivals` the others. `outcome` is the way in.
"""

SECONDS = 30.0  # for a comparison and its search, unless the user gives another limit
