"""Reads the listings and the results in pictures, and draws the FP-10 printer's paper.

`scanning.read_picture` is the way in. It takes each of the `pages` through these steps:

1. `search/` finds the strips of printer paper on the page, and where each of their cells lies.
2. `recognition` scores every character against every cell, and marks the doubtful ones.
3. `roll` divides the strips into listings and results.
4. `sense` lets BASIC choose among readings that the ink leaves open.
5. `typeset/` reads the rest of the page, if the paper has no listing.

The outcome is some `parts`. `proof` draws them beside the picture, and `drawing` draws paper.
"""
