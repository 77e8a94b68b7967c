"""Finds the listings in a document: a typeset page, an article or a post, with prose around them.

A document comes as `phrases`, each with its place on a page. Those of a text file are made by
`text`, and those of a picture by `media/picture/typeset/`. Then:

1. `lines` picks out the phrases that are lines of BASIC, and cuts off their `remarks`. Like the
   later steps, it asks `recognizing` what a text is.
2. `blocks` stacks the lines that stand one under another.
3. `listings` joins the blocks that belong together, and parts those that do not.
4. `settling` deals with the unnumbered rows of each listing, and `wrapping` joins its tails.
5. `results` looks for a printout among the rest.

The listings and the results are the `parts` of the document. None of this needs a library for
pictures, so the web page uses it too.
"""
