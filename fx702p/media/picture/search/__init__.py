"""Finds the strips of paper on a page: `seeds`, then `tracking` on a `grid`, then `strips`."""
