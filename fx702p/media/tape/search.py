"""Finds the files in a tape image or a recording, and picks the one that was asked for."""

from fx702p.errors import FileError
from fx702p.language.characters import upper
from fx702p.media.files import Progress, decode_text
from fx702p.media.signatures import is_audio, is_tape_image
from fx702p.media.tape import ascii
from fx702p.media.tape.blocks import Byte, image_run, split
from fx702p.media.tape.decoder import Found, find_files

_MAX_LISTED = 200
_MIN_BYTES = 12  # noise would hardly give so many without a fault
_MEASURING = 0.8  # the share of the reading time that measuring the tones takes


def files_in(path: str, data: bytes, progress: Progress | None = None) -> list[Found]:
    """Return the files on a tape. `data` is the whole image, or the start of the recording."""
    if is_audio(data):
        runs = _listen(path, progress or (lambda done: None))
    elif is_tape_image(data):
        runs = [image_run(data)]
    else:
        runs = [ascii.read(decode_text(data, path))]
    found = list(find_files(split(runs)))
    intact = sum(not byte.fault for run in runs for byte in run)
    if intact >= _MIN_BYTES and not any(map(_has_substance, found)):
        raise FileError(
            f"{path}: {intact} intact bytes were found, but no FX-702P file; "
            "is it from another Casio model?"
        )
    return found


def _has_substance(found: Found) -> bool:
    """Tell a damaged file from another model's bytes, which can look like the wreck of one."""
    file = found.file
    return not found.damage or bool(file.name) or any(area.lines for area in file.areas)


def _listen(path: str, progress: Progress) -> list[list[Byte]]:
    """Return the bytes that follow each leader in a recording."""
    try:
        from fx702p.media.audio import frames, tones  # numpy is loaded only for audio
    except Exception as error:  # a library that was built for another system may raise anything
        cause = f"reading audio needs numpy, soundfile and the libsndfile library: {error}"
        raise FileError(f"{path}: {cause}") from None
    measured = tones.measure(path, lambda done: progress(done * _MEASURING))
    runs: list[list[Byte]] = []
    for run in frames.runs(measured):
        runs.append([])
        for byte in run:
            runs[-1].append(byte)
            progress(_MEASURING + (1 - _MEASURING) * min(0.99, byte.position / measured.seconds))
    progress(1)
    return runs


def choose(found: list[Found], path: str, choice: str | None) -> Found:
    """Return the file that `choice` gives by number or name. The error lists those there are."""
    if not found:
        raise FileError(f"{path}: no FX-702P file was found in it")
    numbered = list(enumerate(found, 1))
    chosen = [f for n, f in numbered if choice == str(n)] or [
        f for f in found if choice is None or upper(choice) == f.file.name
    ]
    if len(chosen) == 1:
        return chosen[0]
    rows = (f"  #{n} at {f.where}  {_described(f)}" for n, f in numbered[:_MAX_LISTED])
    heading = f"{path}: holds {len(found)} file(s); choose one as {path}#1 or {path}#NAME"
    raise FileError("\n".join([heading, *rows]))


def _described(found: Found) -> str:
    file = found.file
    parts = [f'{file.kind.name.lower()} "{file.name}"']
    if file.areas:
        parts.append(f"{sum(area.steps for area in file.areas)} steps")
    if found.damage:
        parts.append("damaged")
    return ", ".join(parts)
