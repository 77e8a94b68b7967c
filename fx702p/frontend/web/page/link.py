"""A listing in the fragment of an address: its UTF-8, compressed with zlib, in base 64."""

import base64
import zlib
from contextlib import suppress

from fx702p.errors import FileError
from fx702p.frontend.web.page.listing.text import MAX_CHARACTERS

_PREFIX = "#p="
_MAX_FRAGMENT_CHARACTERS = 16_000  # A full memory takes about a tenth of that.
_MAX_LISTING_BYTES = MAX_CHARACTERS
_TOO_LONG = "This link is not opened: it holds far more than the calculator can."
_DAMAGED = "This link is not opened: it is damaged, or was cut short. Copy all of it again."


def is_link(fragment: str) -> bool:
    """Tell whether a fragment is meant to hold a listing."""
    return fragment.startswith(_PREFIX)


def to_fragment(listing: str) -> str:
    """Pack a listing. Raise FileError if the link would be too long to be opened."""
    data = listing.encode(errors="replace")
    fragment = _PREFIX + base64.urlsafe_b64encode(zlib.compress(data, 9)).decode().rstrip("=")
    if len(fragment) > _MAX_FRAGMENT_CHARACTERS or len(data) >= _MAX_LISTING_BYTES:
        raise FileError("The listing is too long for a link. Download it as .bas instead.")
    return fragment


def from_fragment(fragment: str) -> str:
    """Unpack a listing. Raise FileError unless it is whole."""
    if len(fragment) > _MAX_FRAGMENT_CHARACTERS:
        raise FileError(_TOO_LONG)
    with suppress(ValueError, zlib.error):
        unpacker = zlib.decompressobj()
        packed = base64.urlsafe_b64decode(fragment.removeprefix(_PREFIX) + "==")
        listing = unpacker.decompress(packed, _MAX_LISTING_BYTES)
        if unpacker.eof:  # zlib reports the end only if its checksum holds.
            return listing.decode()
        if len(listing) == _MAX_LISTING_BYTES:
            raise FileError(_TOO_LONG)
    raise FileError(_DAMAGED)
