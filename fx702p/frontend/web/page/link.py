"""Programs in the fragment of a URL: their listing, compressed, in base 64."""

import base64
import zlib

from fx702p.errors import FileError
from fx702p.frontend.web.page.editor import LONGEST

_PREFIX = "#p="
_LONGEST_FRAGMENT = 16_000  # characters; a full memory takes about a tenth of that


def is_link(fragment: str) -> bool:
    return fragment.startswith(_PREFIX)


def to_fragment(listing: str) -> str:
    packed = base64.urlsafe_b64encode(zlib.compress(listing.encode(), 9))
    return _PREFIX + packed.decode().rstrip("=")


def from_fragment(fragment: str) -> str:
    too_long = FileError("This link is not opened: it holds far more than the calculator can.")
    if len(fragment) > _LONGEST_FRAGMENT:
        raise too_long
    try:
        unpacker = zlib.decompressobj()
        packed = base64.urlsafe_b64decode(fragment.removeprefix(_PREFIX) + "==")
        listing = unpacker.decompress(packed, LONGEST)
        if unpacker.eof:  # which is also where the checksum has held
            return listing.decode()
        if len(listing) == LONGEST:
            raise too_long
    except (ValueError, zlib.error):
        pass
    raise FileError("This link is not opened: it is damaged, or was cut short in copying.")
