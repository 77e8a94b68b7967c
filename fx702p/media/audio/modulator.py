"""Writes blocks as sound, in casutil's format. It needs only the standard library."""

import io
import math
import wave
from functools import cache

from fx702p.media.audio import BAUD, FRAME_BITS, MARK_HZ, SPACE_HZ
from fx702p.media.tape.ascii import frame

_RATE = 22050  # 73.5 samples to a bit, so every pair of bits starts on a sample
_LEADER = [1] * (BAUD * 3 // 2)
_TAIL = [1] * (BAUD // 5)
_LEVEL = 0.8


def wav(blocks: list[bytes]) -> bytes:
    """Return a WAV file of the blocks, with a leader before each."""
    bits: list[int] = []
    for block in blocks:
        bits += _LEADER + [frame(byte) >> i & 1 for byte in block for i in range(FRAME_BITS)]
    bits += _TAIL
    file = io.BytesIO()
    with wave.open(file, "wb") as sound:
        sound.setparams((1, 1, _RATE, 0, "NONE", ""))
        sound.writeframes(b"".join(map(_samples, bits[::2], bits[1::2])))
    return file.getvalue()


@cache
def _samples(*bits: int) -> bytes:
    """Return the samples of some bits. A bit is whole cycles, so the phase is continuous."""
    samples = range(len(bits) * _RATE // BAUD)
    tones = (MARK_HZ if bits[n * BAUD // _RATE] else SPACE_HZ for n in samples)
    phases = (math.tau * tone * n / _RATE for n, tone in enumerate(tones))
    return bytes(round(128 + 127 * _LEVEL * math.sin(phase)) for phase in phases)
