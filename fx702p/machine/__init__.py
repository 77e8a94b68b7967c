"""The calculator itself. It does no input or output: it runs until it has something to report."""
