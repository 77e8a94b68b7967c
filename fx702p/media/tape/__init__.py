"""Tape images, and a folder of them as the calculator's tape."""
