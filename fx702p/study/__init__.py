"""Sets a paper's program, its reference and its published figures side by side."""
