"""Tests a listing against its printout, and searches for its misprints."""
