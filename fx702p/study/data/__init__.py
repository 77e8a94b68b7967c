"""Series of time and value, read from files as people save them."""
