"""The keyboard and the display: typed lines, commands, keys and pacing."""
