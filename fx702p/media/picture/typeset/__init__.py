"""Reads pages that were typeset or typed, with RapidOCR from the ocr extra.

1. `upright` turns a page level, and `layout` finds its `runs` of print, with the models in `ocr`.
2. `decoding` reads each run into characters, with their alternatives and their ink.
3. `parts` has `media/document/` find the listings among those runs.
4. `lines` lets BASIC choose among the readings, and keeps the doubts that are left. It has `shapes`
   compare unsure characters with sure ones of the same listing, and `spacing` count its spaces.

For a PDF that has its own text, `words` takes the place of the first two, and needs no extra.
"""
