"""What the page's JavaScript can ask for. `static/js/protocol.d.ts` declares the same."""

import json
from dataclasses import dataclass
from typing import get_args


@dataclass(frozen=True)
class Start:
    """The first request. It brings what the browser has stored, and what is on the page."""

    items: dict[str, str]  # the local storage that all tabs share
    record: str  # this tab's own from before a reload, or ""
    listing: str
    printout: str
    was_release_1_1: bool  # whether that release of the page was last in this tab
    fragment: str  # of the page's address
    site_listing: str  # the program that the site was exported with, or ""
    site: str = "/"  # its path, which tells it from other sites that share the storage


@dataclass(frozen=True)
class Tick:
    """Time has passed."""


# The calculator.


@dataclass(frozen=True)
class Press:
    """A key goes down. Unless it is held, it comes up again at once."""

    face: str
    is_held: bool


@dataclass(frozen=True)
class Release:
    """A key that was held comes up."""

    face: str


@dataclass(frozen=True)
class Paste:
    """A text is pasted into the calculator."""

    text: str


@dataclass(frozen=True)
class SetPace:
    """The Full speed box is ticked or cleared."""

    full_speed: bool


@dataclass(frozen=True)
class SetPower:
    """The power switch is moved."""

    is_on: bool


# The listing.


@dataclass(frozen=True)
class Edit:
    """Something was typed into one of the two fields, which hold these texts."""

    listing: str
    printout: str


@dataclass(frozen=True)
class Undo:
    """Go back one version."""


@dataclass(frozen=True)
class Redo:
    """Go forward one version."""


@dataclass(frozen=True)
class Revisit:
    """Go to a version that Redo does not lead to."""

    position: int


@dataclass(frozen=True)
class Run:
    """Run the program in the area that a row is in, or else in the selected one."""

    row: int | None = None


@dataclass(frozen=True)
class SelectArea:
    """Choose the area that Run and Step start."""

    area: int


@dataclass(frozen=True)
class Step:
    """Run one statement. If no program is stopped, go to the first of the selected area."""


@dataclass(frozen=True)
class Continue:
    """Let a stopped program go on."""


@dataclass(frozen=True)
class ToggleBreakpoint:
    """Set or lift the breakpoint at a row."""

    row: int


@dataclass(frozen=True)
class Renumber:
    """Number the lines of each area in tens."""


# What the editor asks of the language. These change nothing.


@dataclass(frozen=True)
class GetColours:
    """Give the colours of a text, which may be newer than the latest Edit."""

    listing: str


@dataclass(frozen=True)
class GetCompletions:
    """Give the keywords that the end of a text may be the start of."""

    before_caret: str
    is_asked_for: bool  # whether the visitor pressed Ctrl-Space


# Opening something in place of the listing.


@dataclass(frozen=True)
class OpenFiles:
    """Open files that were chosen or dropped."""

    files: list[tuple[str, str]]  # the name of each, and its bytes in base 64


@dataclass(frozen=True)
class OpenBundled:
    """Open a program from the menu, and start it."""

    name: str


@dataclass(frozen=True)
class OpenSiteListing:
    """Open the program that the site was exported with, and start it."""


@dataclass(frozen=True)
class OpenEspina:
    """Run Espina's program with its correction, or search it as printed for the misprint."""

    as_printed: bool


@dataclass(frozen=True)
class OpenLink:
    """Open the listing in the fragment of an address, if it has one."""

    fragment: str


@dataclass(frozen=True)
class PastedIntoListing:
    """The latest Edit was a paste of this text, which may have prose around a listing."""

    text: str


@dataclass(frozen=True)
class Answer:
    """The visitor has answered the latest question, which is whether to replace something."""

    replace: bool


# Taking the programs away.


@dataclass(frozen=True)
class Download:
    """Download the listing in the format that a suffix names."""

    suffix: str


@dataclass(frozen=True)
class PlayCassette:
    """Make the sound of the programs on a cassette."""


@dataclass(frozen=True)
class CopyLink:
    """Make a link that holds the listing."""


@dataclass(frozen=True)
class ExportMemory:
    """Download the whole memory."""


# The browser's storage.


@dataclass(frozen=True)
class ItemChanged:
    """Another tab has written an item, or has removed it if the value is None."""

    name: str
    value: str | None


@dataclass(frozen=True)
class OpenStored:
    """Open a stored listing or file."""

    name: str


@dataclass(frozen=True)
class DownloadStored:
    """Download a stored listing or file."""

    name: str


@dataclass(frozen=True)
class DeleteStored:
    """Delete a stored listing or file. The visitor has confirmed it."""

    name: str


# The printout.


@dataclass(frozen=True)
class Verify:
    """Compare the listing with the printout, and perhaps search for mends."""

    mend: bool


@dataclass(frozen=True)
class Cancel:
    """Give up the comparison."""


@dataclass(frozen=True)
class ApplyMend:
    """Put one of the mends that were found into the listing."""

    position: int


ToCalculator = Press | Release | Paste | SetPace | SetPower
ToListing = Edit | Undo | Redo | Revisit | Renumber
ToDebugger = Run | SelectArea | Step | Continue | ToggleBreakpoint
ToLanguage = GetColours | GetCompletions
ToOpen = (
    OpenFiles | OpenBundled | OpenSiteListing | OpenEspina | OpenLink | PastedIntoListing | Answer
)
ToDeliver = Download | PlayCassette | CopyLink | ExportMemory
ToStorage = ItemChanged | OpenStored | DownloadStored | DeleteStored
ToProof = Verify | Cancel | ApplyMend
Request = (
    Start
    | Tick
    | ToCalculator
    | ToListing
    | ToDebugger
    | ToLanguage
    | ToOpen
    | ToDeliver
    | ToStorage
    | ToProof
)

_BY_KIND = {request.__name__: request for request in get_args(Request)}


def parse(text: str) -> Request:
    """Read a request from a JSON object, which has its fields and its class's name as `kind`."""
    fields = json.loads(text)
    request: Request = _BY_KIND[fields.pop("kind")](**fields)
    return request
