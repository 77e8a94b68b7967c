"""Sets listings in type, on pages with prose, and degrades those as a scanner would.

The typefaces are the ones that come with matplotlib. All of it is seeded.
"""

import io
import random
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from fx702p.language.check.rereading import is_valid
from fx702p.media.listing.writer import own_form
from fx702p.media.reader import read_file

_FONTS = Path(find_spec("matplotlib").origin).with_name("mpl-data") / "fonts" / "ttf"
FACES = {
    "Times-like": _FONTS / "STIXGeneral.ttf",
    "fixed pitch": _FONTS / "DejaVuSansMono.ttf",
    "sans serif": _FONTS / "DejaVuSans.ttf",
}
PROSE = [
    "The program below fits in the memory of a standard machine, and needs no printer.",
    "10 readers wrote to say that the earlier version stopped with an error in line 40,",
    "so the loop has been rewritten. Give RUN, and answer each question in its turn.",
]
_BUNDLED = ["espina-1984", "barral-souto", "poveda", "meneses-hotelling", "bocaz-rates", "catch"]
_BUNDLED += ["meneses-autoregressive", "meneses-three-sums", "factors", "marquee", "probe"]


def program(seed, count=50):
    """Return numbered lines whose statements are drawn from the bundled programs."""
    rows = [row for name in _BUNDLED for row in own_form(read_file(name)) if is_valid(row)]
    statements = [row.partition(" ")[2].rstrip() for row in rows]
    chosen = random.Random(seed).sample(statements, count)
    return [f"{10 * number} {statement}" for number, statement in enumerate(chosen, 1)]


def page(texts, size, face=FACES["fixed pitch"], points=30, leading=1.35):
    """Return a clean page. Each text is its x, its y and its rows."""
    picture, font = Image.new("L", size, 255), ImageFont.truetype(face, points)
    pen = ImageDraw.Draw(picture)
    for x, y, rows in texts:
        for index, row in enumerate(rows):
            pen.text((x, y + index * leading * points), row, 0, font)
    return picture


def wrapped(lines, font, width):
    """Break lines at a space or before a colon where they are too wide, and indent their tails."""
    rows = []
    for line in lines:
        while font.getlength(line) > width:
            breaks = [at for at, c in enumerate(line) if c in " :;" and at > 8]
            outside = [at for at in breaks if line.count('"', 0, at) % 2 == 0]
            fitting = [at for at in outside if font.getlength(line[:at]) <= width]
            if not fitting:
                break
            rows.append(line[: fitting[-1]])
            line = "      " + line[fitting[-1] :].strip()
        rows.append(line)
    return rows


def article(lines, face, columns):
    """Return an A4 page at 300 dpi, with a listing in one or two columns between paragraphs."""
    points = 38 if columns == 1 else 34
    width = 2100 // columns - 70
    rows = wrapped(lines, ImageFont.truetype(face, points), width)
    length = -(-len(rows) // columns)
    blocks = [
        (190 + column * (width + 110), 420, rows[column * length : (column + 1) * length])
        for column in range(columns)
    ]
    listing = page(blocks, (2480, 3508), face, points)
    foot = 420 + length * 1.35 * points + 50
    around = [(190, 200, PROSE), (190, foot, PROSE), (1200, 3380, ["57"])]
    prose = page(around, listing.size, FACES["Times-like"], 42)
    return Image.fromarray(np.minimum(np.asarray(listing), np.asarray(prose)))


def scanned(picture, seed, dpi=200):
    """Return a page of 300 dpi as if it were printed and scanned a little askew."""
    rng = np.random.default_rng(seed)
    turned = picture.rotate(rng.uniform(-1.5, 1.5), Image.Resampling.BICUBIC, fillcolor=255)
    soft = turned.filter(ImageFilter.GaussianBlur(1.1))
    small = soft.resize([side * dpi // 300 for side in soft.size], Image.Resampling.LANCZOS)
    grey = 35 + 0.8 * np.asarray(small) + rng.normal(0, 7, small.size[::-1])
    file = io.BytesIO()
    Image.fromarray(grey.clip(0, 255).astype(np.uint8)).save(file, "JPEG", quality=70)
    return Image.open(file)
