"""Decodes a noisy 45-minute cassette side, and prints the speed and the peak memory.

python -m tests.benchmarks.audio [MINUTES]
"""

import subprocess
import sys
import tempfile
import wave
from pathlib import Path

import numpy as np

from tests import cassette
from tests.benchmarks.measure import hardware, process
from tests.support import COMMAND, ESPINA


def make_side(folder, minutes, rate, channels):
    """Espina's program over and over, 5% fast with wow, at 10 dB, with speech in between."""
    subprocess.run([*COMMAND, "convert", *ESPINA, folder / "e.bin", "--force"], capture_output=True)
    bits = cassette.record(cassette.blocks_of((folder / "e.bin").read_bytes()), leader=1.5)
    signal = np.concatenate([cassette.play(bits, rate, 1.05, wow=0.01), cassette.speech(3, rate)])
    copies = int(np.ceil(minutes * 60 * rate / len(signal)))
    with wave.open(str(folder / "side.wav"), "wb") as file:
        file.setparams((channels, 2, rate, 0, "NONE", ""))
        for seed in range(copies):
            samples = np.zeros((len(signal), channels), "<i2")
            samples[:, -1] = cassette.with_noise(signal, 10, seed) * 10_000
            file.writeframes(samples.tobytes())
    return copies, copies * len(signal) / rate


def main(minutes):
    print(hardware())
    for rate, channels in [(8000, 1), (44100, 2), (96000, 2)]:
        with tempfile.TemporaryDirectory() as folder:
            copies, seconds = make_side(Path(folder), minutes, rate, channels)
            took, megabytes, output = process([*COMMAND, "list", f"{folder}/side.wav"])
        sound = sum(line.endswith("970 steps") for line in output.splitlines())
        print(
            f"{rate} Hz, {channels} channel(s), {seconds / 60:.0f} min: {seconds / took:.0f} times "
            f"real time, {megabytes:.0f} MB, {sound} of {copies} files whole"
        )


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else 45)
