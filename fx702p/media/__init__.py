"""Everything that is kept in a file."""
