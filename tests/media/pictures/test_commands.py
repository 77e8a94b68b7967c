"""Pictures as the FILE of a command: their formats, choices and limits, and `fx702p scan`."""

import struct
import subprocess
import sys
import zlib
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from PIL import Image

from fx702p.errors import FileError
from fx702p.media.picture import pages
from fx702p.media.picture.choice import parse_choice
from fx702p.media.picture.drawing import draw_strip, paper_png
from fx702p.media.signatures import is_audio, read_limited
from tests.support import cli, write

SQUARES = ['  10 INP "N",N', "  20 PRT N*N+380"]


def small(rows):
    return draw_strip(rows).reduce(2)


def decoded(path, choice=None):
    return list(pages.pages_of(path, read_limited(path), parse_choice(choice)))


def test_drawn_paper_converts_back_to_the_same_program():
    write("a.bas", 'A=1.5E20\nLIST #3\n10 IF A≥π;PRT "A  LONG LINE THAT WRAPS";A↑2\n')
    assert cli("convert", "a.bas", "a.png").status == 0
    assert cli("convert", "a.png", "b.bas") == (0, [], "")
    assert cli("list", "b.bas").out == ["DEFM 0", *cli("list", "a.bas").out]


def test_a_page_of_a_pdf_runs():
    blank = Image.new("L", (60, 60), "white")
    blank.save("a.pdf", save_all=True, append_images=[small(SQUARES), blank], resolution=200)
    assert cli("run", "a.pdf#2", "--input", "7") == (0, ["N?", "7", " 429"], "")
    assert cli("scan", "a.pdf") == (0, SQUARES, "a.pdf: found printer paper on page 2\n")


def test_a_doubt_is_reported_marked_in_the_proof_and_mended_by_a_pictured_printout():
    Image.blend(small(SQUARES), small([SQUARES[0], "  20 PRT N*N+300"]), 0.53).save("a.png")
    scanned = cli("scan", "a.png", "--proof", "proof.png")
    assert scanned.out == [SQUARES[0], "  20 PRT N*N+300"]
    assert scanned.err.startswith("a.png:2: column 15 was read as 0 but may be 8")
    is_gold = (np.asarray(Image.open("proof.png")) == (255, 215, 0)).all(axis=2)
    half = len(is_gold) // 2
    assert is_gold[half:].any() and not is_gold[:half].any()

    write("results.png", paper_png(["RUN", "", "N?", "7", " 429"]))
    mended = cli("verify", "a.png", "--printout", "results.png", "--mend")
    assert "20 PRT N*N+380" in "\n".join(mended.out)


def sixteen_bit(grey):
    return Image.fromarray(np.asarray(grey).astype(np.uint16) * 257)


def ink_on_nothing(grey):
    return Image.merge("LA", (Image.new("L", grey.size), grey.point(lambda v: 255 - v)))


@pytest.mark.parametrize(
    ("kind", "change"),
    [
        ("PNG", sixteen_bit),
        ("PNG", ink_on_nothing),
        ("PNG", lambda grey: grey.convert("P")),
        ("JPEG", lambda grey: grey.convert("CMYK")),
        ("TIFF", lambda grey: grey.convert("RGB")),
        ("WEBP", lambda grey: grey.convert("RGB")),
        ("GIF", lambda grey: grey),
        ("BMP", lambda grey: grey),
    ],
)
def test_formats_are_told_by_content(kind, change):
    grey = Image.linear_gradient("L")
    change(grey).save("a.bas", kind)
    [page] = decoded("a.bas")
    assert abs(page.grey.astype(int) - np.asarray(grey)).max() <= 4
    assert not is_audio(read_limited("a.bas"))


@pytest.mark.parametrize("kind", ["JPEG", "TIFF", "PNG", "WEBP"])
def test_exif_orientation_comes_before_the_choice_of_a_part(kind):
    upright = Image.linear_gradient("L").resize((40, 80))
    exif = Image.Exif()
    exif[0x0112] = 6
    upright.rotate(90, expand=True).save("a", kind, exif=exif)
    [page] = decoded("a", "0,50%,30,100%")
    assert page.grey.shape == (40, 30)
    assert abs(page.grey.astype(int) - np.asarray(upright)[40:, :30]).max() <= 6


def test_a_large_webp_is_decoded_the_same_by_the_leaner_library(monkeypatch):
    exif = Image.Exif()
    exif[0x0112] = 6
    Image.linear_gradient("L").save("a.webp", exif=exif, lossless=True)
    [usual] = decoded("a.webp")
    monkeypatch.setattr(pages, "_MOST_PILLOW_WEBP_PIXELS", 0)
    assert (decoded("a.webp")[0].grey == usual.grey).all()


@pytest.fixture
def three_pages():
    first, *others = (Image.new("L", (20, 10), grey) for grey in (10, 20, 30))
    first.save("a.tif", save_all=True, append_images=others)
    return "a.tif"


def test_pages_are_chosen(three_pages):
    chosen = decoded(three_pages, "2-3:1,2,3,4")
    assert [(p.number, p.grey[0, 0], p.grey.shape, p.share_done) for p in chosen] == [
        (2, 20, (4, 3), 0),
        (3, 30, (4, 3), 0.5),
    ]


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ("4", "there is no page 4; the last is page 3"),
        ("0", "counted from 1"),
        ("3-2", "the lower comes first"),
        ("NAME", "give a page (#12)"),
        ("1:2,3", "give a page (#12)"),
        ("20,0,5,5", "covers nothing of the 20×10 pixels"),
    ],
)
def test_a_wrong_choice_is_refused(three_pages, choice, message):
    outcome = cli("list", f"{three_pages}#{choice}")
    assert outcome.status == 2 and outcome.err.startswith(f"a.tif#{choice}: ")
    assert message in outcome.err


def png_header(width, height):
    def chunk(data):
        return struct.pack(">I", len(data) - 4) + data + struct.pack(">I", zlib.crc32(data))

    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(header) + chunk(b"IDAT")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (png_header(10_001, 10_000), "over 100 megapixels"),
        (png_header(90_000, 90_000), "over 100 megapixels"),
        (png_header(100, 100), "this PNG file is damaged"),
        (b"%PDF-1.4\n", "this PDF file is damaged"),
        (
            b"\0\0\0\x18ftypheic" + bytes(99),
            "HEIC pictures cannot be read; export this one as JPEG",
        ),
    ],
    ids=["large", "huge", "cut short", "no pages", "HEIC"],
)
def test_a_file_is_refused_from_its_header(data, message):
    outcome = cli("run", write("a", data))
    assert outcome.status == 2 and outcome.err.startswith(f"a: {message}")


def test_too_many_pages_are_refused_unless_some_are_chosen():
    with pypdfium2.PdfDocument.new() as pdf:
        for _ in range(501):
            pdf.new_page(10, 10)
        pdf.save("a.pdf")
    assert "a.pdf: over 500 pages" in cli("scan", "a.pdf").err
    assert len(decoded("a.pdf", "501")) == 1


def test_a_pdf_is_held_to_the_limits_of_size(monkeypatch):
    with pypdfium2.PdfDocument.new() as pdf:
        pdf.new_page(1000, 1000)
        pdf.save("poster.pdf")
    Image.new("L", (100, 100)).save("scan.pdf")
    monkeypatch.setattr(pages, "_MOST_RENDERED_PIXELS", 40_000)
    monkeypatch.setattr(pages, "MOST_PIXELS", 9_999)
    assert decoded("poster.pdf")[0].grey.shape == (200, 200)
    with pytest.raises(FileError, match="megapixels"):
        decoded("scan.pdf")


def test_scan_refuses_text_and_never_draws_over_its_picture():
    assert "this is not a picture" in cli("scan", write("a.bas", "10 END")).err
    small(SQUARES).save("a.png")
    before = Path("a.png").read_bytes()
    assert "this is the picture itself" in cli("scan", "a.png", "--proof", "./a.png").err
    assert "ends in .png" in cli("scan", "a.png", "--proof", "a.bas").err
    assert Path("a.png").read_bytes() == before


def test_what_paper_cannot_hold_is_said():
    locked = cli("convert", write("a.bas", 'Password: "X"\n10 END'), "a.png")
    assert "P0 is locked, so the paper has PASS" in locked.err
    raw = cli("convert", write("b.bas", '10 PRT "\\3F"'), "b.png")
    assert raw.status == 2 and "the printer has no \\" in raw.err


def test_the_missing_extra_is_named(monkeypatch):
    small(SQUARES).save("a.png")
    monkeypatch.setitem(sys.modules, "cv2", None)
    assert "a.png: pictures need the scan extra" in cli("run", "a.png").err
    assert "b.png: pictures need the scan extra" in cli("convert", "factors", "b.png").err


def test_text_is_converted_without_the_libraries_for_pictures():
    script = (
        "import sys; from fx702p.frontend.cli import main; main(['convert', 'factors', 'a.bas']);"
        "print({'PIL', 'cv2', 'pypdfium2'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
