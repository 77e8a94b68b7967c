"""Decodes the formats that Pillow reads, which are all but PDF."""

from typing import BinaryIO

import cv2
import numpy as np
from PIL import ExifTags, Image, TiffImagePlugin, features

from fx702p.errors import FileError
from fx702p.media.extras import needing_extra
from fx702p.media.picture.decoders import Decoded, require_few_pixels

# Our name for each format, and Pillow's.
FORMATS = {
    **{name: name.upper() for name in ("PNG", "JPEG", "TIFF", "WebP", "GIF", "BMP", "AVIF")},
    "HEIC": "HEIF",
    "JPEG 2000": "JPEG2000",
}
_OPTIONAL_CODECS = {"AVIF": "avif", "JPEG 2000": "jpg_2000"}  # not every Pillow is built with them

_BAND_PIXELS = 4_000_000
_MOST_PILLOW_WEBP_PIXELS = 30_000_000  # it needs 20 bytes for each, so OpenCV decodes the rest
_MOST_STRETCH = 4.5  # a fax needs 2; resolutions that differ by more than this are a mistake

# What sets a picture upright, for each of EXIF's orientations.
_TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
_SIDEWAYS = (5, 6, 7, 8)

# Values of a TIFF's tags.
_PREVIEW_BIT = 1  # of NewSubfileType
_OLD_PREVIEW = 2  # as SubfileType
_WHITE_IS_ZERO = 0  # as PhotometricInterpretation

# Pillow opens 16 bits with white as zero in Intel's byte order only, so this adds Motorola's.
TiffImagePlugin.OPEN_INFO.setdefault((b"MM", _WHITE_IS_ZERO, (1,), 1, (16,), ()), ("I;16B",) * 2)


class Raster:
    """A file that Pillow reads. Only a TIFF has pages: other frames are animation or previews."""

    def __init__(self, file: BinaryIO, kind: str) -> None:
        _require_codec(kind)
        self._file, self._kind = file, kind
        self._headers = self._opened()
        if isinstance(self._headers, TiffImagePlugin.TiffImageFile):
            self._frames = _frames_of_pages(self._headers)
        else:
            self._frames = [self._headers.tell()]  # a HEIC's main picture need not be its first
        self.count = len(self._frames)

    def _opened(self) -> Image.Image:
        self._file.seek(0)
        return Image.open(self._file, formats=[FORMATS[self._kind]])

    def require_small(self, index: int) -> None:
        self._headers.seek(self._frames[index])
        require_few_pixels(*_with_square_pixels(self._headers.size, _pixel_height(self._headers)))

    def decode(self, index: int) -> Decoded:
        return Decoded(np.asarray(self._upright(index)))

    def _upright(self, index: int) -> Image.Image:
        """Decode a page by itself, so that its colours do not stay in memory."""
        image = self._opened()
        image.seek(self._frames[index])
        image.draft("L", None)  # a JPEG is then decoded without its colours
        orientation, pixel_height = _orientation(image), _pixel_height(image)
        if self._kind == "WebP" and image.width * image.height > _MOST_PILLOW_WEBP_PIXELS:
            grey = self._large_webp()
        else:
            grey = _as_grey(image)
        del image
        if orientation in _TURNS and self._kind != "TIFF":  # which Pillow turns as it loads
            grey = grey.transpose(_TURNS[orientation])
        if orientation in _SIDEWAYS:
            pixel_height = 1 / pixel_height
        size = _with_square_pixels(grey.size, pixel_height)
        return grey if size == grey.size else grey.resize(size)

    def _large_webp(self) -> Image.Image:
        self._file.seek(0)
        data = np.frombuffer(self._file.read(), np.uint8)
        pixels = cv2.imdecode(data, cv2.IMREAD_GRAYSCALE | cv2.IMREAD_IGNORE_ORIENTATION)
        return Image.fromarray(np.asarray(pixels, np.uint8))


def _require_codec(kind: str) -> None:
    if kind == "HEIC":
        with needing_extra("scan"):
            import pi_heif

            pi_heif.register_heif_opener()
    elif kind in _OPTIONAL_CODECS and _OPTIONAL_CODECS[kind] not in features.get_supported():
        raise FileError(
            f"the Pillow that is installed cannot read {kind}; "
            "pip install --upgrade pillow, or export this picture as JPEG or PNG"
        )


def _frames_of_pages(tiff: TiffImagePlugin.TiffImageFile) -> list[int]:
    """Return the frames of a TIFF that are not previews of another, unless it has no others."""
    frames = range(tiff.n_frames)
    return [frame for frame in frames if not _is_preview(tiff, frame)] or list(frames)


def _is_preview(tiff: TiffImagePlugin.TiffImageFile, frame: int) -> bool:
    tiff.seek(frame)
    return bool(
        tiff.tag_v2.get(ExifTags.Base.NewSubfileType, 0) & _PREVIEW_BIT
        or tiff.tag_v2.get(ExifTags.Base.SubfileType) == _OLD_PREVIEW
    )


def _orientation(image: Image.Image) -> int | None:
    """Return a picture's EXIF orientation. Faulty EXIF is common, and does no harm to pixels."""
    if image.format == "PNG":
        image.load()  # its EXIF may follow its pixels, and damage to those must not pass
    try:
        return int(image.getexif()[ExifTags.Base.Orientation])
    except Exception:  # Pillow raises many kinds
        return None


def _pixel_height(image: Image.Image) -> float:
    """Return how many times higher than wide the stored pixels are."""
    try:
        across, down = image.info.get("dpi") or image.info["resolution"]
        ratio = float(across) / float(down)
    except (KeyError, TypeError, ValueError, ZeroDivisionError):
        return 1
    return ratio if 1 / _MOST_STRETCH < ratio < _MOST_STRETCH else 1


def _with_square_pixels(size: tuple[int, int], pixel_height: float) -> tuple[int, int]:
    """Return a picture's size once the coarser of its two directions is stretched."""
    width, height = size
    return round(width * max(1 / pixel_height, 1)), round(height * max(pixel_height, 1))


def _as_grey(image: Image.Image) -> Image.Image:
    """Return a picture in 8-bit grey, converted a band at a time to spare memory."""
    image.load()
    tops = range(0, image.height, max(_BAND_PIXELS // image.width, 1))
    boxes = [(0, top, image.width, min(top + tops.step, image.height)) for top in tops]
    is_deep = image.mode.startswith(("I", "F"))  # over 8 bits, which Pillow would clip
    highest = max(float(np.asarray(image.crop(box)).max()) for box in boxes) if is_deep else 255
    grey = Image.new("L", image.size, "white")
    for box in boxes:
        band = image.crop(box)
        if is_deep:
            scaled = np.asarray(band, np.float32) * (255 / (highest or 1))
            if _has_white_as_zero(image):  # Pillow sees to this only up to 8 bits
                scaled = 255 - scaled
            grey.paste(Image.fromarray(scaled.clip(0, 255).astype(np.uint8)), box)
        elif image.has_transparency_data:
            band = band.convert("RGBA")
            grey.paste(band.convert("L"), box, mask=band.getchannel("A"))
        else:
            grey.paste(band.getchannel("L") if band.mode == "LAB" else band.convert("L"), box)
    return grey


def _has_white_as_zero(image: Image.Image) -> bool:
    return (
        isinstance(image, TiffImagePlugin.TiffImageFile)
        and image.tag_v2.get(ExifTags.Base.PhotometricInterpretation) == _WHITE_IS_ZERO
    )
