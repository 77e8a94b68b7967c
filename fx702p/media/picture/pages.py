"""Decodes a picture file into grey, upright pages, within limits of size and number."""

import io
import math
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from typing import Any, BinaryIO, Protocol

import cv2
import numpy as np
from PIL import Image, ImageOps

from fx702p.errors import FileError
from fx702p.media.picture.arrays import Pixels
from fx702p.media.picture.choice import Choice
from fx702p.media.signatures import MAX_BYTES, picture_format

MOST_PIXELS = 100_000_000  # of a page
MOST_PAGES = 500

_PILLOW_FORMATS = ("PNG", "JPEG", "TIFF", "WebP", "GIF", "BMP")
_BAND_PIXELS = 4_000_000
_MOST_PILLOW_WEBP_PIXELS = 30_000_000  # it needs 20 bytes for each, so OpenCV decodes the rest
_POINTS_PER_INCH = 72
_DRAWN_PDF_DPI = 300  # for a page that is more than one plain scan
_MOST_RENDERED_PIXELS = 40_000_000  # a little more than A4 at 600 dpi
_LONGEST_RENDERED_SIDE = 60_000


@dataclass(frozen=True)
class PicturePage:
    """One page of a picture, or the chosen part of it."""

    grey: Pixels
    number: int | None  # from 1, or None if the file has only this page
    share_done: float  # of the chosen pages, before this one


class _PagedFile(Protocol):
    """A file of one or more pages, which are indexed from 0."""

    count: int

    def require_small(self, index: int) -> None:
        """Refuse a page that has too many pixels, without decoding them."""

    def grey(self, index: int) -> Pixels:
        """Decode a page."""


def pages_of(path: str, start: bytes, choice: Choice) -> Iterator[PicturePage]:
    """Yield the chosen pages, one at a time. `start` is what `read_limited` gave for the file."""
    kind = picture_format(start)
    if kind != "PDF" and kind not in _PILLOW_FORMATS:
        raise FileError(f"{kind} pictures cannot be read; export this one as JPEG or PNG")
    # A pipe cannot be opened a second time, so a file that has been read whole is not.
    with io.BytesIO(start) if len(start) <= MAX_BYTES else open(path, "rb") as file:
        with _refusing_damage(kind):
            document: _PagedFile = _Pdf(file) if kind == "PDF" else _Raster(file)
        numbers = _chosen(choice, document.count)
        with _refusing_damage(kind):
            for number in numbers:
                document.require_small(number - 1)
        for done, number in enumerate(numbers):
            with _refusing_damage(kind):
                grey = document.grey(number - 1)
            if choice.region:
                grey = grey[choice.region.within(*grey.shape)].copy()
            yield PicturePage(grey, number if document.count > 1 else None, done / len(numbers))


def _chosen(choice: Choice, count: int) -> range:
    numbers = choice.pages or range(1, count + 1)
    if numbers.stop > count + 1:
        raise FileError(f"there is no page {numbers[-1]}; the last is page {count}")
    if len(numbers) > MOST_PAGES:
        raise FileError(f"over {MOST_PAGES} pages, which is the limit; choose some, as in #12-14")
    return numbers


def _too_large() -> FileError:
    return FileError(f"over {MOST_PIXELS // 10**6} megapixels, the limit; crop or shrink it")


def _require_small(width: int, height: int) -> None:
    if width * height > MOST_PIXELS:
        raise _too_large()


@contextmanager
def _refusing_damage(kind: str) -> Iterator[None]:
    """Turn whatever a decoder raises into a FileError, and silence its warnings."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except FileError:
        raise
    except Image.DecompressionBombError:
        raise _too_large() from None
    except Exception as error:  # the decoders raise many kinds, and document none of them
        if "password" in str(error).lower():
            raise FileError(f"this {kind} needs a password; save a copy without one") from None
        raise FileError(f"this {kind} file is damaged or cut short; get another copy") from None


class _Raster:
    """A file that Pillow reads. Only a TIFF has pages: other frames are animation or previews."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._headers = self._opened()
        is_tiff = self._headers.format == "TIFF"
        self.count = getattr(self._headers, "n_frames", 1) if is_tiff else 1

    def _opened(self) -> Image.Image:
        return Image.open(self._file, formats=[name.upper() for name in _PILLOW_FORMATS])

    def require_small(self, index: int) -> None:
        self._headers.seek(index)
        _require_small(*self._headers.size)

    def grey(self, index: int) -> Pixels:
        grey = self._unturned(index)
        ImageOps.exif_transpose(grey, in_place=True)
        return np.asarray(grey)

    def _unturned(self, index: int) -> Image.Image:
        """Decode a page by itself, so that its colours do not stay in memory."""
        image = self._opened()
        image.seek(index)
        image.draft("L", None)  # a JPEG is then decoded without its colours
        if image.format == "WEBP" and image.width * image.height > _MOST_PILLOW_WEBP_PIXELS:
            grey = self._large_webp()
        else:
            grey = _as_grey(image)
        grey.info = image.info  # it has the EXIF orientation
        return grey

    def _large_webp(self) -> Image.Image:
        self._file.seek(0)
        data = np.frombuffer(self._file.read(), np.uint8)
        pixels = cv2.imdecode(data, cv2.IMREAD_GRAYSCALE | cv2.IMREAD_IGNORE_ORIENTATION)
        return Image.fromarray(np.asarray(pixels, np.uint8))


def _as_grey(image: Image.Image) -> Image.Image:
    """Return a picture in 8-bit grey, converted a band at a time to spare memory."""
    image.load()
    tops = range(0, image.height, max(_BAND_PIXELS // image.width, 1))
    boxes = [(0, top, image.width, min(top + tops.step, image.height)) for top in tops]
    is_deep = image.mode.startswith(("I", "F"))  # over 8 bits, which Pillow would clip
    white = max(float(np.asarray(image.crop(box)).max()) for box in boxes) if is_deep else 255
    grey = Image.new("L", image.size, "white")
    for box in boxes:
        band = image.crop(box)
        if is_deep:
            scaled = np.asarray(band, np.float32) * (255 / (white or 1))
            grey.paste(Image.fromarray(scaled.clip(0, 255).astype(np.uint8)), box)
        elif image.has_transparency_data:
            band = band.convert("RGBA")
            grey.paste(band.convert("L"), box, mask=band.getchannel("A"))
        else:
            grey.paste(band.getchannel("L") if band.mode == "LAB" else band.convert("L"), box)
    return grey


class _Pdf:
    """A PDF, whose pages are rendered at the resolution at which they were scanned."""

    def __init__(self, file: BinaryIO) -> None:
        import pypdfium2

        self._pdf = pypdfium2.PdfDocument(file)
        self._image_type = pypdfium2.raw.FPDF_PAGEOBJ_IMAGE
        self.count = len(self._pdf)

    def require_small(self, index: int) -> None:
        with closing(self._pdf[index]) as page:
            for image in page.get_objects([self._image_type]):
                _require_small(*image.get_px_size())

    def grey(self, index: int) -> Pixels:
        with closing(self._pdf[index]) as page:
            bitmap = page.render(scale=self._pixels_per_point(page), grayscale=True)
            return np.array(bitmap.to_numpy()).reshape(bitmap.height, bitmap.width)

    def _pixels_per_point(self, page: Any) -> float:
        """Return a scale that loses nothing of the page's pictures, as far as memory allows."""
        width, height = page.get_size()
        scales, covered = [], 0.0
        for image in page.get_objects([self._image_type]):
            left, bottom, right, top = image.get_bounds()
            if (area := (right - left) * (top - bottom)) > 0:
                scales.append(math.sqrt(math.prod(image.get_px_size()) / area))
                covered += area
        # A scan that is stored in layers may keep its finest detail in a mask, which is not listed.
        if len(scales) != 1 or covered < width * height / 2:
            scales.append(_DRAWN_PDF_DPI / _POINTS_PER_INCH)
        largest = math.sqrt(_MOST_RENDERED_PIXELS / (width * height))
        return float(min(max(scales), largest, _LONGEST_RENDERED_SIDE / max(width, height)))
