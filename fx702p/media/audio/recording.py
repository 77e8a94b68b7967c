"""Reads the samples of a recording, also from a file that was not finished properly."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import numpy as np
import soundfile
from numpy.typing import NDArray

from fx702p.errors import FileError
from fx702p.media.files import read_start, refusing

MAX_HOURS = 3
_RATES = range(6000, 192_001)
_MAX_CHANNELS = 8
_UNKNOWN_LENGTH = 2**62  # frames; what a FLAC that was written to a pipe claims, at least
_LOUDEST = 1e12  # a damaged float sample must not overflow a sum of squares


class _Stream(soundfile.SoundFile):  # type: ignore[misc]
    def seekable(self) -> bool:
        """Keep soundfile from seeking after each read, which fails if the length is unknown."""
        return False


class Recording:
    """An open audio file whose rate, channels and length are within the limits."""

    def __init__(self, sound: _Stream, source: str) -> None:
        self.rate: int = sound.samplerate
        self.channels: int = sound.channels
        self._sound = sound
        self._source = source
        self._longest = MAX_HOURS * 3600 * self.rate
        self._length = sound.frames if sound.frames < _UNKNOWN_LENGTH else None
        self._read = 0
        self._ended = False
        self._check_length(self._length or 0)
        if self.rate not in _RATES or self.channels > _MAX_CHANNELS:
            raise FileError(
                f"{source}: {self.rate} Hz in {self.channels} channels; audio must be "
                f"{_RATES[0]} to {_RATES[-1]} Hz, in {_MAX_CHANNELS} channels at most"
            )

    @property
    def share_read(self) -> float:
        return min(1, self._read / max(1, self._length or self._longest))

    def read(self, frames: int) -> NDArray[np.float32]:
        """Return the next samples. There are fewer at the end, or where a file was cut off."""
        samples = np.full((0 if self._ended else frames, self.channels), np.nan, np.float32)
        try:
            samples = self._sound.read(out=samples)
        except soundfile.LibsndfileError:
            samples, self._ended = samples[~np.isnan(samples[:, 0])], True
        self._read += len(samples)
        self._check_length(self._read)
        return np.clip(np.nan_to_num(samples), -_LOUDEST, _LOUDEST)

    def _check_length(self, frames: int) -> None:
        if frames > self._longest:
            raise FileError(f"{self._source}: over {MAX_HOURS} hours, which is the limit for audio")


@contextmanager
def opened(path: str) -> Iterator[Recording]:
    """Open an audio file, or raise FileError."""
    with ExitStack() as stack:
        sound = stack.enter_context(_open(path, path))
        if not sound.frames and (size_at := _empty_size_field(path)):
            # The recorder never came back to fill it in. The largest size means "to the end".
            with refusing(path):
                copy = os.path.join(stack.enter_context(tempfile.TemporaryDirectory()), "copy")
                with open(shutil.copyfile(path, copy), "r+b") as file:
                    file.seek(size_at)
                    file.write(b"\xff" * 4)
            sound = stack.enter_context(_open(copy, path))
        yield Recording(sound, path)


def _open(path: str, source: str) -> _Stream:
    try:
        # On Windows only a str reaches the wide API. Elsewhere, bytes keep any name intact.
        return _Stream(path if sys.platform == "win32" else os.fsencode(path))
    except soundfile.LibsndfileError as error:
        cause = f"{error.error_string.rstrip('.')}; save it as WAV, FLAC, MP3, Ogg or AIFF"
        raise FileError(f"{source}: cannot be read as audio: {cause}") from None


def _empty_size_field(path: str) -> int | None:
    """Return the offset of a WAV file's data size, if that was left at zero."""
    start = read_start(path, 1 << 16)
    at = start.find(b"data" + bytes(4))
    return at + 4 if start.startswith(b"RIFF") and at > 0 else None
