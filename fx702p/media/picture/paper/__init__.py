"""Reads the paper of the FP-10 printer, which is a grid of known 5×7 characters.

No trained model is needed for that. General OCR cannot read such dots at all.

1. `search/` finds the strips on a page, which a `pyramid` holds at several sizes.
2. `recognition` scores every character against every cell, and marks the doubtful ones. It draws
   the `printer_glyphs` in a `typeface` that has the strip's own spread and blur.
3. `losses` notes the print that may be missing.
4. `roll` divides the strips into listings and results.
"""
