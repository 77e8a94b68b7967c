"""Builds the control-flow graph of a program, as far as that shows without running it.

The graph's nodes are statements (`Site`), lines (`Place`), the program's end, and three kinds of
stand-in for a target that is not known. An area's number leads to every line of the area, for a
calculated GOTO. `_ANY_AREA` leads to the start of every area, and `_ANY_CALLER` from RET to
whatever follows any GSB. So the graph may have paths that no run takes. It has no edge from NEXT
back to its FOR, since the body of a loop has always been reached already.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import NamedTuple

from fx702p.errors import Place
from fx702p.language.characters import CODES
from fx702p.language.check.needs import constant
from fx702p.language.keywords import KEYWORD_CODES
from fx702p.language.parser import parse
from fx702p.language.syntax import Command, Entry, If, Input, Invalid, Jump

Programs = Mapping[int, Mapping[int, bytes]]

JUMP_CODES = {KEYWORD_CODES[word] for word in ("GOTO", "GSB", "THEN")}
_FOR_CODES = {KEYWORD_CODES["FOR"], CODES["F"]}
_ANY_AREA, _ANY_CALLER = "any area", "any caller"
_END = None  # which is also what follows the last line


class Site(NamedTuple):
    """A statement, by its line and its offset in that line's codes."""

    place: Place
    at: int


def jump_of(entry: Entry) -> Jump | None:
    """Return the jump that a statement makes or may make, if it has one."""
    if isinstance(entry, If):
        return entry.jump
    return entry if isinstance(entry, Jump) else None


def is_command(entry: Entry, keyword: str) -> bool:
    return isinstance(entry, Command) and entry.keyword == keyword


class Flow:
    """The statements of some programs, and the paths between them."""

    def __init__(self, programs: Programs) -> None:
        self.entries: dict[Site, Entry] = {}
        self.starts: dict[int, Place] = {}  # the first line of each area
        self.garbled_loops: list[Site] = []  # statements that do not parse, and may be a FOR
        self._edges: dict[Hashable, list[Hashable]] = defaultdict(list)
        for area, lines in programs.items():
            places = [Place(area, number) for number in sorted(lines)]
            self._edges[area] += places
            self._edges[_ANY_AREA] += places[:1]
            if places:
                self.starts[area] = places[0]
        for area, lines in programs.items():
            following: Place | None = None
            for number in sorted(lines, reverse=True):
                self._add_line(Place(area, number), lines[number], following)
                following = Place(area, number)

    def reached_from(self, origins: Iterable[Hashable]) -> set[Hashable]:
        """Return these nodes, and all to which a path leads from them."""
        reached = set(pending := list(origins))
        while pending:
            fresh = set(self._edges.get(pending.pop(), ())) - reached
            reached |= fresh
            pending += fresh
        return reached

    def can_end(self, places: Iterable[Place]) -> bool:
        """Tell whether a path leads from these lines to the end, or to a missing line."""
        reached = self.reached_from(places)
        lines = (node for node in reached if isinstance(node, Place))
        return _END in reached or any(line not in self._edges for line in lines)

    def can_ask(self, place: Place) -> bool:
        """Tell whether a path leads from a line to an INP."""
        sites = (node for node in self.reached_from([place]) if isinstance(node, Site))
        return any(isinstance(self.entries[site], Input) for site in sites)

    def _add_line(self, place: Place, code: bytes, next_line: Place | None) -> None:
        following: Hashable = next_line
        for at, entry in reversed(parse(code)):
            site = Site(place, at)
            self.entries[site] = entry
            self._edges[site] = self._successors(entry, place.area, following, next_line)
            # A line that does not parse gets the benefit of the doubt, so it is reported once.
            if isinstance(entry, Invalid) and JUMP_CODES & set(code):
                self._edges[site].append(place.area)
            if isinstance(entry, Invalid) and code[at] in _FOR_CODES:
                self.garbled_loops.append(site)
            following = site
        self._edges[place] = [following]

    def _successors(
        self, entry: Entry, area: int, following: Hashable, next_line: Place | None
    ) -> list[Hashable]:
        successors: list[Hashable] = [next_line] if isinstance(entry, If | Invalid) else []
        if jump := jump_of(entry):
            target = constant(jump.target)
            if target is None:
                successors.append(_ANY_AREA if jump.to_area else area)
            else:
                successors.append(self.starts.get(target) if jump.to_area else Place(area, target))
            if jump.returns:
                successors.append(following)
                self._edges[_ANY_CALLER].append(following)
        elif is_command(entry, "RET"):
            successors.append(_ANY_CALLER)
        elif is_command(entry, "LOAD"):
            successors += [area, _ANY_AREA]  # what it loads may jump back to any line
        else:
            successors.append(_END if is_command(entry, "END") else following)
        return successors
