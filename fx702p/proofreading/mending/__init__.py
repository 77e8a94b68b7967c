"""Searches for the misread characters that keep a listing from agreeing with its printout."""

SECONDS = 30.0  # for a comparison and its search, unless the user gives another limit
