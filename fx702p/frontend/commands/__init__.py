"""One module for each command: `add_options` declares its flags, and `main` runs it."""
