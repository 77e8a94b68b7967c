"""Cassette audio: 300 baud, with a 0 at 1200 Hz and a 1 at 2400 Hz."""

BAUD = 300
SPACE_HZ, MARK_HZ = 1200, 2400
FRAME_BITS = 12  # a start 0, eight bits with the least first, even parity, and two stop 1s
