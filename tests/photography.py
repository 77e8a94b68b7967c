"""Degrades drawn printer paper as printing, scanning and photographing do. All of it is seeded."""

import io
from functools import cache

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from fx702p.media.listing.writer import paper_form
from fx702p.media.picture.drawing import COLUMN_WIDTH, draw_strip
from fx702p.media.reader import read_file

DRAWN_DPI = 200 * COLUMN_WIDTH / 11.3  # real paper has columns of 11.3 pixels at 200 dpi
PROSE = (
    "The program below finds the roots of a cubic in 1680 STEPS or less. Type LIST ALL and press "
    "EXE: 10 FOR I=1 TO 20 is the loop, and PRT A;B shows what it found. See page 52, figure 3. "
)


@cache
def _listed(name):
    rows = list(paper_form(read_file(name)))
    return rows[: rows.index("*** VAR LIST") - 1]


def sample_rows(seed, count):
    """Return the start of a bundled program's paper."""
    names = ["espina-1984", "poveda", "probe", "barral-souto", "meneses-hotelling"]
    return "\n".join(_listed(names[seed % len(names)])[:count]).rstrip().split("\n")


def _smooth_noise(rng, shape, size):
    coarse = rng.standard_normal((shape[0] // size + 3, shape[1] // size + 3), np.float32)
    return cv2.resize(coarse, shape[::-1], interpolation=cv2.INTER_CUBIC)


def printed(rows, rng, drift=1.0, patchiness=0.1):
    """Return a strip with an uneven feed, head speed and ink, as floats from 0 to 255."""
    strip = np.asarray(draw_strip(rows), np.float32)
    strip = cv2.resize(strip, None, fx=rng.uniform(0.92, 1.08), fy=1)
    y, x = np.indices(strip.shape, np.float32)
    x += drift * (
        1.5 * _smooth_noise(rng, strip.shape, 150) + 2 * np.sin(x / 70 + rng.random() * 6)
    )
    y += drift * (4 * _smooth_noise(rng, (len(strip), 1), 200) + _smooth_noise(rng, y.shape, 300))
    strip = cv2.remap(strip, x, y, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    ink = np.clip(0.9 + patchiness * _smooth_noise(rng, strip.shape, 6), 0, 1)
    return strip.max() - (strip.max() - strip) * ink


def prose(width, height):
    """Return a block of typeset text."""
    block = Image.new("L", (width, height), 255)
    text = "\n".join((PROSE * 3)[start * 37 % len(PROSE) :][:150] for start in range(height // 55))
    ImageDraw.Draw(block).multiline_text((0, 0), text, 20, ImageFont.load_default(42), spacing=14)
    return np.asarray(block, np.float32)


def magazine(rows, rng, strips=2, is_framed=True, **flaws):
    """Return a page with strips side by side among prose, specks and print from the other side."""
    length = -(-len(rows) // strips)
    pieces = [printed(rows[at : at + length], rng, **flaws) for at in range(0, len(rows), length)]
    height = max(len(piece) for piece in pieces) + 330
    page = np.full((height, sum(piece.shape[1] + 20 for piece in pieces) + 420), 255, np.float32)
    page[20:140, 30:-30] = prose(page.shape[1] - 60, 120)
    page[-130:-10, 30:-30] = prose(page.shape[1] - 60, 120)
    page[160:-150, 30:350] = prose(320, height - 310)
    left = 390
    for piece in pieces:
        top, (piece_height, width) = 150 + rng.integers(30), piece.shape
        page[top : top + piece_height, left : left + width] = piece * 255 / piece.max()
        if is_framed:
            cv2.rectangle(page, (left + 10, top), (left + width - 10, top + piece_height), 40, 3)
        left += width + rng.integers(20)
    page *= 1 - 0.14 * (1 - cv2.GaussianBlur(np.roll(page[:, ::-1], 23, axis=0), None, 2.5) / 255)
    for _ in range(page.size // 60_000):
        place = (int(rng.integers(page.shape[1])), int(rng.integers(height)))
        cv2.circle(page, place, int(rng.integers(1, 4)), 70, -1)
    crease = np.arange(height)[:, None] - rng.uniform(0.3, 0.7) * height
    return page * (1 - 0.3 * np.exp(-abs(crease + 0.02 * np.arange(page.shape[1])) / 6))


def scanned(page, rng, dpi=200, skew=0.0, blur=0.5, noise=4, contrast=1.0):
    """Return a page as a scanner gives it. `skew` is in degrees, and `blur` in its pixels."""
    turned = Image.fromarray(page.astype(np.float32)).rotate(
        skew, Image.Resampling.BICUBIC, expand=True, fillcolor=255
    )
    size = [round(side * dpi / DRAWN_DPI) for side in turned.size]
    pixels = cv2.GaussianBlur(np.asarray(turned.resize(size, Image.Resampling.HAMMING)), None, blur)
    pixels = 240 - (255 - pixels) * contrast * 0.9 + rng.normal(0, noise, pixels.shape)
    return Image.fromarray(pixels.clip(0, 255).astype(np.uint8))


def photographed(page, rng, tilt=0.12, scale=0.8):
    """Return a page on a dark table, seen at an angle under uneven light, as a JPEG has it."""
    height, width = page.shape
    corners = np.float32([[0, 0], [width, 0], [width, height], [0, height]])
    seen = corners + rng.uniform(-0.04, 0.04, (4, 2)) * min(width, height)
    seen[:2, 0] += tilt * width * np.array([1, -1])  # the top is farther from the camera
    seen = ((seen + 0.15 * width) * scale).astype(np.float32)
    size = (int(1.3 * width * scale), int((height + 0.3 * width) * scale))
    matrix = cv2.getPerspectiveTransform(corners, seen)
    table = 45 + 10 * _smooth_noise(rng, size[::-1], 8)
    photo = cv2.warpPerspective(
        cv2.GaussianBlur(page, None, 0.7), matrix, size, table, borderMode=cv2.BORDER_TRANSPARENT
    )
    light = np.clip(0.7 + 0.15 * _smooth_noise(rng, photo.shape, 500), 0.3, 1)
    photo = cv2.GaussianBlur(photo * light, None, 0.9) + rng.normal(0, 4, photo.shape)
    return as_jpeg(Image.fromarray(photo.clip(0, 255).astype(np.uint8)), 75)


def as_jpeg(picture, quality):
    picture.save(file := io.BytesIO(), "JPEG", quality=quality)
    return Image.open(file)


def _scan_of_magazine(rows, seed, patchiness=0.1, **options):
    rng = np.random.default_rng(seed)
    page = magazine(rows, rng, is_framed=seed % 2 == 0, patchiness=patchiness)
    return scanned(page, rng, skew=rng.uniform(-4, 4), **options)


def _photograph(rows, seed):
    rng = np.random.default_rng(seed)
    return photographed(printed(rows, rng, drift=1.5), rng)


def _photograph_of_magazine(rows, seed):
    rng = np.random.default_rng(seed)
    return photographed(magazine(rows, rng), rng).rotate(rng.uniform(-8, 8), Image.BICUBIC, True)


# Each takes the rows and a seed, and returns a picture.
KINDS = {
    "200-dpi": _scan_of_magazine,
    "100-dpi": lambda rows, seed: _scan_of_magazine(rows, seed, dpi=100, blur=0.3),
    "600-dpi": lambda rows, seed: _scan_of_magazine(rows, seed, dpi=600),
    "1-bit": lambda rows, seed: _scan_of_magazine(rows, seed, dpi=250).point(
        lambda grey: 255 if grey > 150 else 0, "1"
    ),
    "faint": lambda rows, seed: as_jpeg(
        _scan_of_magazine(rows, seed, patchiness=0.3, blur=0.9, contrast=0.35), 60
    ),
    "photograph": _photograph,
    "photographed-page": _photograph_of_magazine,
}
