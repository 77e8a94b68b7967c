"""What the page's JavaScript is told. `static/js/protocol.d.ts` declares the same."""

import base64
import json
from dataclasses import dataclass, field
from enum import StrEnum, auto


@dataclass(frozen=True)
class Glass:
    """What the calculator's display shows."""

    text: str
    dots: list[list[int]]  # for each character, its seven rows of five bits
    cursor: int | None
    annunciators: list[str]
    counter: str
    is_on: bool


@dataclass(frozen=True)
class Texts:
    """What the page's two fields are to hold."""

    listing: str
    printout: str


@dataclass(frozen=True)
class Span:
    """Some characters on one row of the listing. Rows count from 1, and columns from 0."""

    row: int
    start: int
    end: int


@dataclass(frozen=True)
class Colour:
    """A part of the listing that has a colour."""

    span: Span
    kind: str  # comment, heading, line, statement, function, string or number
    keyword: str = ""  # its name in the help, if it is one


@dataclass(frozen=True)
class Help:
    """The help card of a keyword."""

    syntax: str
    meaning: str
    example: str


@dataclass(frozen=True)
class Completions:
    """The keywords that can take the place of the last characters before the caret."""

    typed: int  # how many characters those are
    names: list[str]


@dataclass(frozen=True)
class Marks:
    """What the debugger marks in the listing, and the state of its buttons."""

    breakpoints: list[int]  # their rows
    stopped: Span | None  # the statement at which the program waits
    failed: Span | None  # the character at which it gave an error
    error: str
    can_continue: bool
    area: int  # the one that Run and Step start
    areas: list[int]  # that one, and those that have a program


@dataclass(frozen=True)
class Finding:
    """One problem of the listing."""

    row: int  # the first of its line, or 0 if it is about the whole listing
    last_row: int
    span: Span | None  # the characters to mark
    is_error: bool
    text: str


@dataclass(frozen=True)
class Findings:
    """What stands under the listing."""

    items: list[Finding]
    steps: str
    in_memory: bool


@dataclass(frozen=True)
class AbandonedVersion:
    """A version of the listing that neither Undo nor Redo leads to."""

    position: int
    title: str


@dataclass(frozen=True)
class Versions:
    """Where one can go from the present version."""

    can_undo: bool
    can_redo: bool
    abandoned: list[AbandonedVersion]


class ProofState(StrEnum):
    """The stages and outcomes of a comparison."""

    NONE = auto()
    WORKING = auto()
    REFUSED = auto()
    AGREES = auto()
    DISAGREES = auto()


@dataclass(frozen=True)
class ComparedLine:
    """One line of the printout beside the emulator's."""

    printout: str
    mark: str
    emulator: str
    verdict: str


@dataclass(frozen=True)
class ProofView:
    """How far the comparison with the printout has come, or what it found."""

    state: ProofState = ProofState.NONE
    progress: float = 0
    summary: str = ""
    legend: str = ""
    mends: int = 0
    lines: list[ComparedLine] = field(default_factory=list)


@dataclass(frozen=True)
class Chart:
    """The outcome of Espina's program, or nothing. Each point is a year and a population."""

    figures: list[tuple[float, float]] = field(default_factory=list)
    first_curve: list[tuple[float, float]] = field(default_factory=list)
    fitted_curve: list[tuple[float, float]] = field(default_factory=list)
    ceiling: float = 0
    results: list[tuple[str, str, str]] = field(default_factory=list)  # name, published, ours


@dataclass(frozen=True)
class StoredFile:
    """One entry under Stored files."""

    name: str
    title: str
    saved: float = 0  # in seconds since 1970, or 0 if that is not known
    preview: str = ""  # the start of a listing


@dataclass(frozen=True)
class Item:
    """A name and its value in the browser's storage."""

    name: str
    value: str


@dataclass(frozen=True)
class Attachment:
    """A file to download or to play."""

    name: str
    data: str  # in base 64

    @classmethod
    def of(cls, name: str, data: bytes) -> "Attachment":
        return cls(name, base64.b64encode(data).decode())


@dataclass(frozen=True)
class Cassette:
    """A recording, and the command with which a real calculator loads it."""

    sound: Attachment
    command: str


@dataclass
class Reply:
    """The answer to a request. A part that is None has no news, and is not sent."""

    # These parts describe the page, and are sent when they have changed.
    glass: Glass | None = None
    message: str | None = None
    keywords: dict[str, Help] | None = None
    findings: Findings | None = None
    marks: Marks | None = None
    variables: list[tuple[str, str]] | None = None  # the name and the value of each
    versions: Versions | None = None
    chart: Chart | None = None
    has_own_printout: bool | None = None  # whether the printout is the visitor's work
    proof: ProofView | None = None
    stored: list[StoredFile] | None = None
    record: Item | None = None  # for this tab's session storage

    # These are things to do once.
    texts: Texts | None = None
    store: dict[str, str | None] | None = None  # items to write, or to remove if None
    paper: list[str] | None = None
    warning: str | None = None
    question: str | None = None
    answers: tuple[str, str] | None = None  # the labels for no and for yes
    colours: list[Colour] | None = None
    completions: Completions | None = None
    download: Attachment | None = None
    cassette: Cassette | None = None
    link: str | None = None
    delay: float | None = None  # in seconds, until the next Tick is due

    def to_json(self) -> str:
        news = {name: part for name, part in vars(self).items() if part is not None}
        return json.dumps(news, default=vars)
