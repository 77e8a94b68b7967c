"""Cassette audio: 300 baud, with a 0 (a space) at 1200 Hz and a 1 (a mark) at 2400 Hz.

`modulator` writes it. To read it, `recording` gives the samples, `tones` measures the two tones
in them, and `frames` turns those measurements into bytes.
"""

BAUD = 300
SPACE_HZ, MARK_HZ = 1200, 2400
FRAME_BITS = 12  # a start 0, eight bits with the least first, even parity, and two stop 1s
