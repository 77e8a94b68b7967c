"""A cassette deck for the tests, with every fault of an old one. It shares no product code."""

import wave

import numpy as np


def bits_of(block):
    """Start bit, eight data bits from the lowest, even parity, two stop bits."""
    text = "".join(f"0{f'{byte:08b}'[::-1]}{f'{byte:b}'.count('1') % 2}11" for byte in block)
    return [int(bit) for bit in text]


def blocks_of(image):
    """A tape image cut into its header and its segments."""
    blocks, rest = [image[:11]], image[11:].rstrip(b"\0")
    while rest:
        end = 1 + next(i for i, byte in enumerate(rest) if byte in (0xF0, 0xF1))
        blocks.append(rest[:end])
        rest = rest[end:]
    return blocks


def record(blocks, leader=0.5):
    return [bit for block in blocks for bit in [1] * round(300 * leader) + bits_of(block)]


def play(bits, rate=22050, speed=1.0, wow=0.0, treble=1.0, square=False):
    """The signal, with peaks of 1. The phase follows the tape's position."""
    time = np.arange(int(len(bits) / 300 / speed * rate * 1.05)) / rate
    velocity = speed * (1 + wow * np.sin(2 * np.pi * 0.8 * time) + wow / 4 * np.sin(40 * time))
    position = np.cumsum(velocity) * 300 / rate
    position = position[position < len(bits)]
    ones = np.array(bits)[position.astype(int)]
    signal = np.sin(2 * np.pi * position * np.where(ones, 8, 4))
    return (np.sign(signal) if square else signal) * np.where(ones, treble, 1)


def with_noise(signal, decibels, seed=0):
    spread = np.sqrt(np.mean(signal**2) / 10 ** (decibels / 10))
    return signal + np.random.default_rng(seed).normal(0, spread, len(signal))


def speech(seconds, rate=22050, seed=0):
    """Syllables: the harmonics of a gliding pitch, under two moving formants."""
    time = np.arange(int(seconds * rate)) / rate
    random = np.random.default_rng(seed)
    pitch = 140 + 40 * np.sin(2 * np.pi * 0.7 * time + random.uniform(0, 6))
    phase = 2 * np.pi * np.cumsum(pitch) / rate
    formants = (900 + 400 * np.sin(5 * time), 2200 + 400 * np.sin(3 * time))
    voice = sum(
        np.sin(k * phase) * sum(np.exp(-(((k * pitch - f) / 250) ** 2)) for f in formants)
        for k in range(1, 22)
    )
    return voice / np.abs(voice).max() * np.maximum(0, np.sin(2 * np.pi * 2.5 * time))


def save(path, signal, rate=22050, bits=16):
    """Write PCM, or 32-bit float. The signal has a column for each channel, or is flat."""
    signal = np.clip(signal.reshape(len(signal), -1), -1, 1)
    if bits == 8:
        data = np.round(signal * 127 + 128).astype("u1").tobytes()
    elif bits == 32:
        data = signal.astype("<f4").tobytes()
    else:
        samples = np.round(signal * (2 ** (bits - 1) - 1)).astype("<i4")
        data = samples.reshape(-1, 1).view("u1")[:, : bits // 8].tobytes()
    with wave.open(str(path), "wb") as file:
        file.setparams((signal.shape[1], bits // 8, rate, 0, "NONE", ""))
        file.writeframes(data)
    if bits == 32:
        with open(path, "r+b") as file:
            file.seek(20)
            file.write(b"\3\0")  # the format tag of IEEE floats
    return path
