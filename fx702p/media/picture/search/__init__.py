"""Finds the strips of paper on a page, and where each of their cells lies.

`strips` is the way in. It starts from `seeds`, which are words that look like the printer's.
`tracking` follows each from row to row, by `shifting` and `fitting` a `grid`, and `judging` accepts
or refuses the resulting `strip`. `margins` then tells which columns are the paper's.
"""
