"""Every version of what a person has typed, for Undo and Redo.

The versions form an undo tree, as in Vim. Each has the version that it was made from as its
parent. Undo goes to the parent, and Redo to the child that was last left. Typing after an Undo
starts a new branch, and the old branch stays in the tree, where `abandoned` finds its last version.

To store the tree, the versions are listed in the order in which they were made, each as its
difference from the one before it.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

MAX_VERSIONS = 1000
# A browser stores about five million characters for a site, which several listings must share.
_MAX_STORED_CHARACTERS = 300_000
_MIN_VERSIONS = 20  # that are kept however long they are


class Document(NamedTuple):
    """The two texts that a person types on the page."""

    listing: str = ""
    printout: str = ""


class Splice(NamedTuple):
    """A change of a text: `inserted` takes the place of the characters from `start` to `end`."""

    start: int
    end: int
    inserted: str

    def apply(self, text: str) -> str:
        if not 0 <= self.start <= self.end <= len(text):
            raise ValueError("a change lies outside its text")
        return text[: self.start] + self.inserted + text[self.end :]


def splice_between(old: str, new: str) -> Splice:
    """Return the shortest single splice that turns one text into another."""
    if old == new:
        return Splice(0, 0, "")
    start = _common_start(old, new)
    tail = _common_start(old[start:][::-1], new[start:][::-1])
    return Splice(start, len(old) - tail, new[start : len(new) - tail])


def _common_start(one: str, other: str) -> int:
    """Count the characters with which both texts begin."""
    differences = (i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differences, min(len(one), len(other)))


@dataclass(eq=False)
class Version:
    """One state of the document."""

    document: Document
    splices: list[Splice]  # make each of its texts from that of the version listed before it
    parent: "Version | None" = None
    redo: "Version | None" = None
    memory: str = ""  # a memory file to restore on a return, if the text alone would not do

    @property
    def stored_size(self) -> int:
        return len(self.memory) + sum(len(splice.inserted) for splice in self.splices)


class UndoTree:
    """An undo tree of documents, with the one that is on the page."""

    def __init__(self, first: Document) -> None:
        self.current = Version(first, _splices(Document(), first))
        self.versions = [self.current]  # oldest first
        self._is_typing = False  # whether more typing may join the current version

    def add(self, document: Document, *, is_typed: bool = False) -> Version:
        """Make a document the current one, and return the version that Undo leads to from it.

        Typing or deleting within one line makes only one version.
        """
        parent = self.current.parent
        if is_typed and self._is_typing and parent and self._continues_typing(parent, document):
            self.current.document = document
            self.current.splices = _splices(self.versions[-2].document, document)
            return parent
        parent = self.current
        self.current = Version(document, _splices(self.versions[-1].document, document), parent)
        parent.redo = self.current
        self.versions.append(self.current)
        self._is_typing = is_typed
        self._forget_oldest()
        return parent

    def go_to(self, version: Version) -> None:
        """Make another version current. If it is the parent, Redo leads back from it."""
        if version is self.current.parent:
            version.redo = self.current
        self.current = version
        self._is_typing = False

    def adopt(self, other: "UndoTree") -> None:
        """Take in another history, as versions older than all of these, unless it has nothing new.

        It stays a tree of its own, so `abandoned` is the way into it.
        """
        documents = {version.document for version in self.versions}
        memories = {"", *(version.memory for version in self.versions)}
        has_new_text = any(version.document not in documents for version in other.versions)
        if has_new_text or other.current.memory not in memories:
            first = self.versions[0]
            first.splices = _splices(other.versions[-1].document, first.document)
            self.versions[:0] = other.versions
            self._forget_oldest()

    def abandoned(self) -> list[Version]:
        """Return the last version of each branch that Redo does not lead to, newest first."""
        last = self.current
        while last.redo:
            last = last.redo
        return [each for each in reversed(self.versions) if not each.redo and each is not last]

    def to_json(self) -> dict[str, Any]:
        """Return the tree as JSON data, in which versions refer to each other by position."""
        positions: dict[Version | None, int | None] = {None: None}
        positions |= {version: position for position, version in enumerate(self.versions)}
        return {
            "current": positions[self.current],
            "versions": [
                [positions[each.parent], positions[each.redo], each.splices, each.memory]
                for each in self.versions
            ],
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "UndoTree":
        """Rebuild a tree from the result of `to_json`. Raise ValueError if it is damaged."""
        history = cls(Document())
        try:
            history.versions = _read_versions(data["versions"])
            history.current = history.versions[data["current"]]
        except (TypeError, LookupError):
            raise ValueError("its history is damaged") from None
        return history

    def _continues_typing(self, parent: Version, document: Document) -> bool:
        """Tell whether a document only goes on with the typing or deleting since `parent`."""
        texts = zip(parent.document, self.current.document, document, strict=True)
        changed = [three for three in texts if len(set(three)) > 1]
        if len(changed) != 1:
            return False
        first, second, third = changed[0]
        return _grows_in_one_line(first, second, third) or _grows_in_one_line(third, second, first)

    def _forget_oldest(self) -> None:
        """Drop versions until the tree fits in storage, but never the one that Undo leads to."""
        while self._is_too_large():
            position = 1 if self.versions[0] is self.current.parent else 0
            oldest = self.versions.pop(position)
            before = self.versions[position - 1].document if position else Document()
            following = self.versions[position]
            following.splices = _splices(before, following.document)
            for version in self.versions:
                if version.parent is oldest:
                    version.parent = None

    def _is_too_large(self) -> bool:
        count = len(self.versions)
        size = sum(version.stored_size for version in self.versions)
        return count > MAX_VERSIONS or (count > _MIN_VERSIONS and size > _MAX_STORED_CHARACTERS)


def _splices(old: Document, new: Document) -> list[Splice]:
    return list(map(splice_between, old, new))


def _grows_in_one_line(shortest: str, middle: str, longest: str) -> bool:
    """Tell whether three texts differ only by more and more typing at one place in a line."""
    pairs = [(shortest, middle), (middle, longest), (shortest, longest)]
    first, second, both = (splice_between(old, new) for old, new in pairs)
    only_inserts = all(splice.start == splice.end for splice in (first, second, both))
    return only_inserts and "\n" not in first.inserted and second.inserted.count("\n") <= 1


def _read_versions(entries: list[Any]) -> list[Version]:
    versions: list[Version] = []
    document = Document()
    for parent, _, stored_splices, memory in entries:
        listing, printout = (Splice(*stored) for stored in stored_splices)
        document = Document(listing.apply(document.listing), printout.apply(document.printout))
        version = Version(document, [listing, printout], memory=str(memory))
        version.parent = None if parent is None else versions[parent]
        versions.append(version)
    for version, (_, redo, _, _) in zip(versions, entries, strict=True):
        version.redo = None if redo is None else versions[redo]
        if version.redo and version.redo.parent is not version:
            raise ValueError("its history is damaged")
    return versions
