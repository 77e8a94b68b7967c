"""Finds the leaders in the measured tones, and reads the bytes between them.

A leader is a long run of 1s. After it, bytes are read one frame of 12 bits at a time, as a serial
port would. Each bit is the stronger tone at its centre. Each frame is nudged a little to where its
bits are clearest, which keeps the reader in step with a tape whose speed wavers. After a damaged
frame, the reader looks for two good ones in a row and goes on from there.

Positions are counted in the steps of `tones`, of which a bit has about eight.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fx702p.media.audio import BAUD, FRAME_BITS
from fx702p.media.audio.tones import STRETCH, Tones
from fx702p.media.tape.blocks import Byte

_LEADER_BITS = 24  # no data holds more than ten 1s in a row
_LONGEST_SILENCE = 70  # bytes, which is more than a segment
_CLEAR_RATIO = 1.5  # by which a bit's tone must beat the other
_LEVEL_RANGE = 2.2  # how far a bit's level may be from its byte's: more is a dropout or a click
_LEVELLING_STEPS = 380  # about four bytes
_MAX_TREBLE_GAIN = 4
_BIT_CENTRES = np.arange(FRAME_BITS) + 0.5
_NUDGES = np.arange(-2, 3)[:, None]  # steps
_WEIGHTS = 1 << np.arange(8)  # of the data bits


class _Frame(NamedTuple):
    """The 12 bits of one byte, and where they were found."""

    start: float  # the step at which the start bit takes over
    length: float  # of a bit, in steps
    value: int
    fault: str
    aligned: bool  # whether the start and stop bits are where they belong

    @property
    def end(self) -> float:
        return self.start + FRAME_BITS * self.length


def runs(tones: Tones) -> Iterator[Iterator[Byte]]:
    """Yield, for each leader, the bytes that follow it."""
    steady = tones.mark > tones.space
    changes = np.flatnonzero(np.diff(steady, prepend=False, append=False)).reshape(-1, 2)
    # Each row of `changes` is the start and the end of a run of 1s.
    lengths_in_bits = np.diff(changes)[:, 0] * tones.step_time * BAUD
    leaders = changes[lengths_in_bits >= _LEADER_BITS].tolist()
    # The bytes lie between the end of one leader and the start of the next.
    for (_, start), (end, _) in zip(leaders, [*leaders[1:], (len(steady), 0)], strict=False):
        yield _FrameReader(tones, start).read(start, end)


class _FrameReader:
    """Reads the bytes that follow one leader."""

    def __init__(self, tones: Tones, start: int) -> None:
        self._tones = tones
        # Old tapes lose treble, so the tones are evened out by how they compare in the first bytes.
        first = slice(start, start + _LEVELLING_STEPS)
        mark, space = tones.mark[first].astype(float), tones.space[first].astype(float)
        ones, zeros = mark[mark > 2 * space], space[space > 2 * mark]
        ratio = np.median(zeros) / np.median(ones) if len(ones) and len(zeros) else 1
        self._treble_gain = float(np.clip(ratio, 1 / _MAX_TREBLE_GAIN, _MAX_TREBLE_GAIN))

    def read(self, position: float, end: int) -> Iterator[Byte]:
        """Yield bytes up to the step `end`, or until the signal has been lost for long."""
        faults_in_a_row = 0
        while (
            position + self._bit_length(position) / 2 < end and faults_in_a_row < _LONGEST_SILENCE
        ):
            frame = self._frame(position)
            if not frame.aligned:
                frame = self._after_pause(frame) or frame
            yield Byte(frame.value, frame.start * self._tones.step_time, frame.fault)
            faults_in_a_row = faults_in_a_row + 1 if frame.fault else 0
            position = frame.end if frame.aligned else self._regain_step(frame)

    def _bit_length(self, position: float) -> float:
        lengths = self._tones.bit_length
        return float(lengths[min(len(lengths) - 1, int(position + STRETCH / 2) // STRETCH)])

    def _frame(self, position: float) -> _Frame:
        """Read the frame that starts at about this step."""
        length = self._bit_length(position)
        steps = np.rint(position + _NUDGES + length * _BIT_CENTRES).astype(int)
        mark = self._tones.mark.take(steps, mode="clip").astype(float) * self._treble_gain
        space = self._tones.space.take(steps, mode="clip").astype(float)
        best = int(np.abs(mark - space).sum(axis=1).argmax())
        mark, space = mark[best], space[best]
        bits, level = mark > space, np.maximum(mark, space)
        typical = np.sort(level)[FRAME_BITS // 2]
        clear = (level > _CLEAR_RATIO * np.minimum(mark, space)) & (level * _LEVEL_RANGE > typical)
        clear &= level < typical * _LEVEL_RANGE
        aligned = bool(not bits[0] and bits[-2:].all() and clear.sum() >= FRAME_BITS - 2)
        if not aligned:
            fault = "framing error" if clear.all() else "framing error (signal lost)"
        elif bits[1:10].sum() % 2:
            fault = "parity error"
        else:
            fault = "" if clear.all() else "unclear bits"
        start = position + int(_NUDGES[best, 0]) if aligned else position
        return _Frame(start, length, int(bits[1:9] @ _WEIGHTS), fault, aligned)

    def _starts(self, first: float, last: float) -> list[int]:
        """Return the steps between these two at which a 1 gives way to a 0."""
        span = slice(max(0, int(first)), int(last))
        ones = self._tones.mark[span] > self._tones.space[span]
        return [span.start + int(i) + 1 for i in np.flatnonzero(ones[:-1] & ~ones[1:])]

    def _after_pause(self, frame: _Frame) -> _Frame | None:
        """Return a frame that only comes late, after a pause too short to have hidden a byte."""
        starts = self._starts(frame.start - frame.length, frame.end - frame.length)
        if starts:
            pause = slice(int(frame.start), int(starts[0] - frame.length / 2))
            idle = (self._tones.mark[pause] > _CLEAR_RATIO * self._tones.space[pause]).all()
            if idle and (late := self._frame(starts[0])).aligned:
                return late
        return None

    def _regain_step(self, frame: _Frame) -> float:
        """Return where two good frames in a row start, about one frame after this one."""
        half = FRAME_BITS / 2 * frame.length
        for start in [frame.end, *self._starts(frame.end - half, frame.end + half)]:
            first = self._frame(start)
            if not first.fault and not self._frame(first.end).fault:
                return start
        return frame.end
