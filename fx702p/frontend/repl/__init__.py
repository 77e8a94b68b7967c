"""The calculator a line at a time."""
