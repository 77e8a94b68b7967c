"""Opens any FILE that a command is given, and tells its format by its content."""

import os
from collections.abc import Iterable

from fx702p.errors import FileError
from fx702p.language.characters import upper
from fx702p.media.bundled import locate
from fx702p.media.contents import Contents, combine
from fx702p.media.files import AnyPath, Progress, decode_text, read_start
from fx702p.media.listing import read_listing
from fx702p.media.tape_blocks import Byte, is_image, split
from fx702p.media.tape_contents import from_tape
from fx702p.media.tape_decoder import Found, find_files

MAX_BYTES = 1 << 20
_AUDIO_MARKS = (b"RIFF", b"RIFX", b"RF64", b"fLaC", b"OggS", b"FORM\0")


def read_file(file: AnyPath, area: int = 0, progress: Progress | None = None) -> Contents:
    """What a file or a bundled program holds. A program that names no area goes into `area`.

    `side.wav#2` and `side.wav#NAME` choose among the files on a tape.
    """
    source = os.fspath(file)
    path, choice = _with_choice(source)
    data = read_start(path, MAX_BYTES + 1)
    found = _tape_files(data, path, progress)
    if found is not None:
        return from_tape(_choose(found, path, choice), source, area)
    if choice is not None:
        raise FileError(f"{source}: # chooses a file on a tape, and {path} is not one")
    return read_listing(decode_text(data, source), source, area)


def read_files(
    files: Iterable[AnyPath], area: int = 0, progress: Progress | None = None
) -> Contents:
    """Several files as if typed in order. Raises FileError unless all of them read whole."""
    return combine(read_file(file, area, progress).sound() for file in files)


def read_tape(path: AnyPath, progress: Progress | None = None) -> list[Found] | None:
    """The files in a tape image or a recording, or None if it is neither."""
    return _tape_files(read_start(path, MAX_BYTES + 1), os.fspath(path), progress)


def _with_choice(source: str) -> tuple[str, str | None]:
    if not os.path.exists(source):
        for at in (i for i, character in enumerate(source) if character == "#"):
            if os.path.isfile(source[:at]):
                return source[:at], source[at + 1 :]
    return locate(source, ".bas"), None


def _tape_files(data: bytes, path: str, progress: Progress | None) -> list[Found] | None:
    if data.startswith(_AUDIO_MARKS) and b"\0" in data[:64]:
        from fx702p.media.audio import frames, tones  # numpy is loaded only for audio

        runs = frames.runs(tones.measure(path, progress))
        return list(find_files(block for run in runs for block in split(run)))
    if len(data) > MAX_BYTES:
        raise FileError(f"{path}: over 1 MB, which is the limit for anything but audio")
    if is_image(data):
        return list(find_files(split([Byte(value, at) for at, value in enumerate(data)])))
    return None


def _choose(found: list[Found], path: str, choice: str | None) -> Found:
    if not found:
        raise FileError(f"{path}: no FX-702P file was found in this recording")
    numbered = list(enumerate(found, 1))
    chosen = [f for n, f in numbered if choice == str(n)] or [
        f for f in found if choice is None or upper(choice) == f.file.name
    ]
    if len(chosen) == 1:
        return chosen[0]
    rows = (
        f'  #{n} at {f.where}  {f.file.kind.name.lower()} "{f.file.name}"'
        + f", {sum(area.steps for area in f.file.areas)} steps" * bool(f.file.areas)
        + ", damaged" * bool(f.damage)
        for n, f in numbered[:200]
    )
    heading = f"{path}: holds {len(found)} file(s); choose one as {path}#1 or {path}#NAME"
    raise FileError("\n".join([heading, *rows]))
