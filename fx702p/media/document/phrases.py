"""The pieces of text that a document is made of, and how to find one's neighbours."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

NO_KEY = -1  # of a space that was put between two phrases

# These are in heights of a phrase.
_SAME_ROW = 0.45
_FLUSH = 0.6  # which allows for the blank where a number's sign would be
_ROWS_OF_A_COLUMN = 3.5
SPACE = 1.3  # the widest gap that may be only a space or two


@dataclass(frozen=True, eq=False)
class Phrase:
    """Words that stand close together in one row of a page."""

    text: str
    edges: Sequence[float]  # where each character starts, and then where the last one ends
    middle: float  # from the top of the page
    height: float
    page: int  # from 0, among the pages that are read
    keys: Sequence[int]  # by which the maker of the phrase knows each of its characters

    @property
    def left(self) -> float:
        """Where the phrase starts."""
        return self.edges[0]

    @property
    def right(self) -> float:
        """Where the phrase ends."""
        return self.edges[-1]

    def cut(self, start: int, stop: int | None = None) -> "Phrase":
        """Return some of the characters, without any spaces at their ends."""
        piece = self.text[start:stop]
        start += len(piece) - len(piece.lstrip())
        stop = start + len(piece.strip())
        edges, keys = self.edges[start : stop + 1], self.keys[start:stop]
        return replace(self, text=self.text[start:stop], edges=edges, keys=keys)

    def joined(self, other: "Phrase", spaces: int = 1) -> "Phrase":
        """Return this phrase followed by some spaces and another."""
        return replace(
            self,
            text=self.text + " " * spaces + other.text,
            edges=(*self.edges[:-1], *[self.right] * spaces, *other.edges),
            keys=(*self.keys, *[NO_KEY] * spaces, *other.keys),
        )

    def gap_to(self, other: "Phrase") -> float:
        """Return the distance to a phrase on the right, in heights."""
        return (other.left - self.right) / self.height

    def spaces_to(self, other: "Phrase") -> int:
        """Return how many characters would fill the gap to a phrase on the right."""
        width = (self.right - self.left + other.right - other.left) / len(self.text + other.text)
        return max(round((other.left - self.right) / width), 1) if width > 0 else 1

    def is_level_with(self, other: "Phrase") -> bool:
        """Tell whether two phrases are in one row of one page."""
        return self.page == other.page and abs(self.drop_to(other)) <= _SAME_ROW

    def drop_to(self, other: "Phrase") -> float:
        """Return how far another phrase stands below this one, in heights."""
        return (other.middle - self.middle) / self.height


class Layout:
    """Some phrases, which can be looked up by their place."""

    def __init__(self, phrases: Iterable[Phrase]) -> None:
        self._pages: dict[int, list[Phrase]] = defaultdict(list)
        for phrase in sorted(phrases, key=_middle):
            self._pages[phrase.page].append(phrase)

    def between(self, page: int, top: float, bottom: float) -> list[Phrase]:
        """Return the phrases whose middles lie between two heights of a page, from the top."""
        phrases = self._pages[page]
        first = bisect_left(phrases, top, key=_middle)
        return phrases[first : bisect_right(phrases, bottom, key=_middle)]

    def row_of(self, phrase: Phrase) -> list[Phrase]:
        """Return the phrases that are level with one, from left to right."""
        reach = _SAME_ROW * phrase.height
        level = self.between(phrase.page, phrase.middle - reach, phrase.middle + reach)
        return sorted(level, key=lambda other: other.left)

    def row_by_row(self) -> Iterator[Phrase]:
        """Yield all the phrases: by pages, then from the top, and in each row from the left."""
        given: set[Phrase] = set()
        for page in sorted(self._pages):
            for first in self._pages[page]:
                if first not in given:
                    row = [phrase for phrase in self.row_of(first) if phrase not in given]
                    given.update(row)
                    yield from row

    def starts_column(self, phrase: Phrase) -> bool:
        """Tell whether rows near a phrase start just where it does, as those of a column do."""
        reach = _ROWS_OF_A_COLUMN * phrase.height
        near = self.between(phrase.page, phrase.middle - reach, phrase.middle + reach)
        tolerance = _FLUSH * phrase.height
        return sum(abs(other.left - phrase.left) < tolerance for other in near) > 2

    def right_of(self, phrase: Phrase) -> list[Phrase]:
        """Return the phrases that follow one in its row."""
        return [other for other in self.row_of(phrase) if other.left > phrase.left]


def _middle(phrase: Phrase) -> float:
    return phrase.middle
