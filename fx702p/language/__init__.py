"""From text to the machine's own bytes, and from those to a syntax tree or back to text."""
