"""Finds the strips of paper on a page, and where each of their cells lies.

`page_search` is the way in. It starts from `seeds`, which are words that look like the printer's.
`tracking` follows each from row to row, by `shifting` and `row_fitting` on a `grid`.
`judging` accepts or refuses the `strip` that results, and `margins` tells where its paper begins.
`short_strips` then looks again for what was too short to pass, and `order` sorts them all.
"""
