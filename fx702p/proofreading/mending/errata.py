"""Writes a mend as an errata file, which is loaded after the listing."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from fx702p.errors import printable
from fx702p.language.check.rereading import stored
from fx702p.media.listing.rows import REPLACEMENT_MARK
from fx702p.proofreading.report import Mend, differences


def errata(mends: list[Mend], source: str, warnings: Sequence[str] = ()) -> str:
    """Return the first mend as a listing, with the others and any warnings as comments."""
    rows = [f"// Errata, found by comparison with {source!r}. Load them after the listing."]
    rows += [f"// {printable(warning)}" for warning in warnings]
    rows += _listed(mends[0], names_old_rows=True)
    for other in mends[1:]:
        rows.append("// The printout agrees as well with:")
        rows += [f"// {row}" for row in _listed(differences(other, mends[0]), names_old_rows=False)]
    return "".join(row + "\n" for row in rows)


def _listed(mend: Mend, *, names_old_rows: bool) -> Iterator[str]:
    for area, lines in groupby(mend, lambda line: line.area):
        yield f"LIST # {area}"
        for line in lines:
            # A row that cannot be read has no number by which a later line could replace it.
            if names_old_rows and line.was and stored(line.was).number is None:
                yield REPLACEMENT_MARK + line.was
            yield line.text
