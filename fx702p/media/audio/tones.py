"""Measures how strong the two tones are through a recording, and how fast the tape ran.

A window one bit long slides along in eighths. It is matched against both tones at several tape
speeds, in the best channel, and each stretch of 16 bits keeps the speed that matches best.
Only magnitudes count, so polarity does not matter.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from fx702p.media.audio import BAUD, MARK_HZ, SPACE_HZ
from fx702p.media.audio.recording import Recording, opened
from fx702p.media.files import Progress

_STEPS_PER_BIT = 8
STRETCH = 16 * _STEPS_PER_BIT  # steps
_STRETCHES_PER_READ = 32
_SPEEDS = np.linspace(0.84, 1.16, 9)
_FAINTEST = 1e-3  # the least share of the power that counts as a tone

Floats = NDArray[np.float32]


class _Measurements(NamedTuple):
    """The measurements of one read of the recording."""

    mark: Floats
    space: Floats
    speed: Floats  # for each stretch, as a share of the right speed


class Tones(NamedTuple):
    """The strength of the two tones at each step of a recording."""

    mark: Floats  # the amplitude at each step
    space: Floats
    bit_length: Floats  # in steps, for each stretch
    step_time: float  # seconds

    @property
    def seconds(self) -> float:
        return len(self.mark) * self.step_time


def measure(path: str, progress: Progress) -> Tones:
    """Measure the tones of a whole audio file."""
    with opened(path) as sound:
        return _measure(sound, progress)


def _measure(sound: Recording, progress: Progress) -> Tones:
    rate = sound.rate
    step, window = round(rate / BAUD / _STEPS_PER_BIT), round(rate / BAUD)
    patterns = _patterns(rate, window)
    size = step * STRETCH * _STRETCHES_PER_READ
    parts: list[_Measurements] = []
    held = np.zeros((0, sound.channels), np.float32)  # the samples that the last window overhangs
    while not parts or len(held):
        samples = np.concatenate([held, sound.read(size + window - len(held))])
        if not len(samples):
            samples = np.zeros((1, sound.channels), np.float32)
        held = samples[size:]
        padded = np.pad(samples, ((0, size + window - len(samples)), (0, 0)), "edge")
        parts.append(_analyse(np.ascontiguousarray(padded.T), patterns, step))
        progress(sound.share_read)
    mark, space, speed = (np.concatenate(part) for part in zip(*parts, strict=True))
    return Tones(mark, space, rate / BAUD / step / speed, step / rate)


def _patterns(rate: int, window: int) -> Floats:
    """Return columns of cosines, then sines, for each tone at each speed, without DC offset."""
    phases = np.outer(np.arange(window), np.outer([MARK_HZ, SPACE_HZ], _SPEEDS)) * 2 * np.pi / rate
    patterns = np.hstack([np.cos(phases), np.sin(phases)])
    return np.asarray((patterns - patterns.mean(axis=0)) / window, np.float32)


def _analyse(channels: Floats, patterns: Floats, step: int) -> _Measurements:
    """Measure one read of samples, which has a row for each channel."""
    window, stretches = len(patterns), np.arange(_STRETCHES_PER_READ)
    channels = channels - channels.mean(axis=1, keepdims=True)
    windows = np.ascontiguousarray(sliding_window_view(channels, window, axis=1)[:, :-1:step])
    shape = (len(channels), len(stretches), STRETCH, 2, 2, len(_SPEEDS))
    squares = np.square(windows @ patterns).reshape(shape)
    power = squares[:, :, :, 0] + squares[:, :, :, 1]  # channel, stretch, step, tone, speed

    loudness = channels[:, :-window].reshape(len(channels), len(stretches), -1).var(axis=2) / 2
    loudness += 1e-9 * np.square(channels).max() + 1e-30  # rounding must not pass for a tone
    match = np.maximum(power[..., 0, :], power[..., 1, :]).sum(axis=2)
    # Take the loudest of the channels whose tone is about as pure as any.
    purity = (match / loudness[..., None]).max(axis=(1, 2))
    channel = np.where(purity >= 0.6 * purity.max(), match.max(axis=(1, 2)), -1).argmax()
    match = match[channel] / loudness[channel, :, None]
    # A stretch that is mostly silent takes its speed from its neighbours.
    match[1:-1] += (match[:-2] + match[2:]) / 2
    best = np.clip(match.argmax(axis=1), 1, len(_SPEEDS) - 2)

    # The true speed is at the top of a parabola through the best match and its neighbours.
    slower, middle, faster = (match[stretches, best + side] for side in (-1, 0, 1))
    shift = (faster - slower) / np.maximum(2 * (2 * middle - slower - faster), 1e-6)
    speed = _SPEEDS[best] + np.clip(shift, -1, 1) * (_SPEEDS[1] - _SPEEDS[0])

    chosen = power[channel, stretches, :, :, best]
    is_audible = chosen.max(axis=2, keepdims=True) > _FAINTEST * loudness[channel, :, None, None]
    chosen = np.where(is_audible, chosen, np.float32(0))
    mark, space = np.sqrt(chosen).reshape(-1, 2).T
    return _Measurements(mark, space, speed)
