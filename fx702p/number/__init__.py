"""Twelve-digit decimal arithmetic, the mathematical functions, and how numbers are shown."""
