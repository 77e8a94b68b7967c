"""Tape images, and a folder of them as the calculator's tape.

To write, `conversion` makes a tape file of a file's contents, and `encoder` makes blocks of that.
To read, `blocks` cuts the bytes into headers and segments, `decoder` makes tape files of those,
and `search` picks the one that was asked for.
"""
