"""Finds the files in a tape image or a recording, and picks the one that was asked for."""

from collections.abc import Iterable

from fx702p.errors import FileError
from fx702p.language.characters import upper
from fx702p.media.files import Progress
from fx702p.media.signatures import is_audio
from fx702p.media.tape.blocks import Byte, split
from fx702p.media.tape.decoder import Found, find_files

_MOST_LISTED = 200


def files_in(path: str, data: bytes, progress: Progress | None = None) -> list[Found]:
    """`data` is the image, or the start of the recording."""
    runs: Iterable[list[Byte]]
    if is_audio(data):
        from fx702p.media.audio import frames, tones  # numpy is loaded only for audio

        runs = frames.runs(tones.measure(path, progress))
    else:
        runs = [[Byte(value, at) for at, value in enumerate(data)]]
    return list(find_files(block for run in runs for block in split(run)))


def choose(found: list[Found], path: str, choice: str | None) -> Found:
    if not found:
        raise FileError(f"{path}: no FX-702P file was found in it")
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
        for n, f in numbered[:_MOST_LISTED]
    )
    heading = f"{path}: holds {len(found)} file(s); choose one as {path}#1 or {path}#NAME"
    raise FileError("\n".join([heading, *rows]))
