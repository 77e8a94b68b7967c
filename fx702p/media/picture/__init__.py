"""Reads the listings and the results in pictures, and draws the FP-10 printer's paper.

`scanning.read_picture` is the way in. It takes each of the `pages` through these steps:

1. `paper/` reads the strips of printer paper on the page.
2. `typeset/` reads the rest of the page, if the paper has no listing.
3. `sense` lets BASIC choose among the `readings` that the ink leaves open.

The outcome is some `parts`. The next picture may continue one, with an `overlap`. `proof` draws
them beside the picture, and `drawing` draws paper of its own.
"""
