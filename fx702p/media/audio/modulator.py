"""Writes blocks as sound, in casutil's format."""

import io

import numpy as np
import soundfile

from fx702p.media.audio import BAUD, MARK_HZ, SPACE_HZ

_RATE = 22050
_LEADER = [1] * (BAUD * 3 // 2)
_TAIL = [1] * (BAUD // 5)
_LEVEL = 0.8


def wav(blocks: list[bytes]) -> bytes:
    bits: list[int] = []
    for block in blocks:
        bits += _LEADER
        for byte in block:
            bits += [0, *(byte >> i & 1 for i in range(8)), byte.bit_count() % 2, 1, 1]
    tones = np.where(bits + _TAIL, MARK_HZ, SPACE_HZ)
    samples = np.arange(len(tones) * _RATE // BAUD)
    # Each bit is a whole number of cycles, so the phase is continuous.
    sound = _LEVEL * np.sin(2 * np.pi * tones[samples * BAUD // _RATE] * samples / _RATE)
    file = io.BytesIO()
    soundfile.write(file, sound, _RATE, "PCM_U8", format="WAV")
    return file.getvalue()
