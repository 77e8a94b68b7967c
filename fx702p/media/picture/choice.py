"""What follows `#` in the name of a picture: some of its pages, a rectangle of each, or both."""

import re
from dataclasses import dataclass

from fx702p.errors import FileError

_PAGES = re.compile(r"([0-9]{1,6})(?:-([0-9]{1,6}))?")
_REGION = re.compile(",".join([r"([0-9]{1,6}(?:\.[0-9]{1,6})?%?)"] * 4))
_FORMS = (
    "after # give a page (#12), pages (#12-14), a rectangle as x,y,w,h in pixels or per cent "
    "(#50%,0,50%,100%), one of the parts that scan finds (#part2), or several of these in that "
    "order (#12:part2)"
)


@dataclass(frozen=True)
class Region:
    """A rectangle as it was written. Each length is a number of pixels, or ends in %."""

    x: str
    y: str
    width: str
    height: str

    def __str__(self) -> str:
        return f"{self.x},{self.y},{self.width},{self.height}"

    def within(self, page_height: int, page_width: int) -> tuple[slice, slice]:
        """Return the rows and the columns that it covers on a page of this size."""
        top, left = _pixels(self.y, page_height), _pixels(self.x, page_width)
        bottom = min(top + _pixels(self.height, page_height), page_height)
        right = min(left + _pixels(self.width, page_width), page_width)
        if top >= bottom or left >= right:
            raise FileError(f"x,y,w,h covers nothing of the {page_width}×{page_height} pixels")
        return slice(top, bottom), slice(left, right)


def _pixels(length: str, whole: int) -> int:
    return round(float(length[:-1]) * whole / 100 if length.endswith("%") else float(length))


@dataclass(frozen=True)
class Choice:
    """The pages and the rectangle to read. None means all."""

    pages: range | None = None  # numbered from 1
    region: Region | None = None


def parse_choice(text: str | None) -> Choice:
    """Understand the text after `#`, or raise a FileError that shows its forms."""
    if text is None:
        return Choice()
    pages_text, colon, region_text = text.replace(" ", "").partition(":")
    if not colon and (region := _REGION.fullmatch(pages_text)):
        return Choice(region=Region(*region.groups()))
    pages, region = _PAGES.fullmatch(pages_text), _REGION.fullmatch(region_text)
    if not pages or (colon and not region):
        raise FileError(_FORMS)
    first, last = int(pages[1]), int(pages[2] or pages[1])
    if not 1 <= first <= last:
        raise FileError("pages are counted from 1, and the lower comes first, as in #12-14")
    return Choice(range(first, last + 1), Region(*region.groups()) if region else None)
