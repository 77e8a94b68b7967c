"""The listing beside the calculator. Its text is the document, and memory follows it."""
