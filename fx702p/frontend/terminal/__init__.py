"""The terminal itself: its keys, its screen and its streams."""
