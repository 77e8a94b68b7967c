"""Searches for the slips that keep a listing from agreeing with its printouts.

A *slip* is one wrong, lost or added character. A *reading* of a row, or of the whole listing, is
its text with some slips undone. A *mend* is a reading with which the listing agrees.

`draft` makes the readings, `neighbours` says which to try next, and `attempts` runs each and
measures it as a `candidate`. `search` finds a first mend and `other_mends` the rest. `outcome` is
the way in.
"""

SECONDS = 30.0  # for a comparison and its search, unless the user gives another limit
