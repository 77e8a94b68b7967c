"""Finds what is wrong with a program without running it, and suggests mends."""
