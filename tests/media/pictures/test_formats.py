"""How files become pages: their formats, the choice of pages, the limits, and a PDF's text."""

import builtins
import io
import struct
import zlib
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from PIL import Image, TiffImagePlugin, features

from fx702p.errors import FileError
from fx702p.media.picture import decoders, pages
from fx702p.media.picture.choice import parse_choice
from fx702p.media.picture.decoders import pdf as pdf_decoder
from fx702p.media.picture.decoders import raster
from fx702p.media.signatures import is_audio, picture_format, read_limited
from tests.support import cli, write

GRADIENT = Image.linear_gradient("L").resize((40, 80))
HEIC = Path(__file__).with_name("gradient.heic")


def decoded(path, choice=None):
    return list(pages.pages_of(path, read_limited(path), parse_choice(choice)))


def is_gradient(page):
    return abs(page.grey.astype(int) - np.asarray(GRADIENT)).max() <= 6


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
        ("AVIF", lambda grey: grey.convert("RGB")),
        ("JPEG2000", lambda grey: grey.convert("RGB")),
        ("JPEG2000", sixteen_bit),
    ],
)
def test_formats_are_told_by_content(kind, change):
    grey = Image.linear_gradient("L")
    change(grey).save("a.bas", kind)
    [page] = decoded("a.bas")
    assert abs(page.grey.astype(int) - np.asarray(grey)).max() <= 4
    assert not is_audio(read_limited("a.bas"))


@pytest.mark.parametrize("kind", ["JPEG", "TIFF", "PNG", "WEBP", "AVIF"])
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
    monkeypatch.setattr(raster, "_MOST_PILLOW_WEBP_PIXELS", 0)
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
        (b"\0\0\0\x18ftypheic" + bytes(99), "this HEIC file is damaged"),
        (b"AT&TFORM\0\0\1\0DJVMDIRM", "DjVu files cannot be read; convert this one to PDF"),
        (b"\0\0\0\x0cJXL \r\n\x87\n", "JPEG XL pictures cannot be read; export this one"),
    ],
    ids=["large", "huge", "cut short", "no pages", "HEIC", "DjVu", "JPEG XL"],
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
    monkeypatch.setattr(pdf_decoder, "_MOST_RENDERED_PIXELS", 40_000)
    monkeypatch.setattr(decoders, "MOST_PIXELS", 9_999)
    assert decoded("poster.pdf")[0].grey.shape == (200, 200)
    with pytest.raises(FileError, match="megapixels"):
        decoded("scan.pdf")


def test_the_main_picture_of_a_heic_is_read_upright():
    """pillow-heif wrote the file: a black picture, and then as the main one GRADIENT, sideways."""
    [page] = decoded(str(HEIC))
    assert is_gradient(page)


def test_avif_is_told_from_heic_by_any_of_its_brands():
    assert picture_format(b"\0\0\0\x1cftypmif1\0\0\0\0mif1avifmiaf") == "AVIF"
    assert picture_format(b"\0\0\0\x1cftypmif1\0\0\0\0mif1heicmiaf") == "HEIC"


def test_a_format_that_this_pillow_lacks_is_named(monkeypatch):
    GRADIENT.save("a.avif")
    monkeypatch.setattr(features, "get_supported", list)
    assert "a.avif: the Pillow that is installed cannot read AVIF" in cli("list", "a.avif").err


def directory(*entries):
    """Return a TIFF's header and its tags. Each is its number, type, count and value."""
    packed = b"".join(struct.pack("<HHII", *entry) for entry in entries)
    return b"II*\0" + struct.pack("<IH", 8, len(entries)) + packed + bytes(4)


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP"])
def test_faulty_exif_does_not_spoil_a_picture(kind):
    GRADIENT.save("a", kind, exif=b"Exif\0\0not a directory at all")
    assert is_gradient(decoded("a")[0])
    text_as_resolution = directory((0x0112, 3, 1, 6), (0x011A, 2, 2, ord("x")))
    GRADIENT.rotate(90, expand=True).save("b", kind, exif=b"Exif\0\0" + text_as_resolution)
    assert is_gradient(decoded("b")[0])


@pytest.mark.parametrize("kind", ["TIFF", "PNG", "JPEG"])
@pytest.mark.parametrize(
    ("stored", "dpi", "orientation"),
    [((40, 40), (200, 100), 1), ((20, 80), (100, 200), 1), ((40, 40), (100, 200), 6)],
)
def test_unequal_resolutions_are_evened_out(kind, stored, dpi, orientation):
    exif = Image.Exif()
    exif[0x0112] = orientation
    picture = GRADIENT.rotate(90, expand=True) if orientation == 6 else GRADIENT
    picture.resize(stored).save("a", kind, dpi=dpi, exif=exif)
    assert is_gradient(decoded("a")[0])


def test_resolutions_that_cannot_be_meant_are_ignored():
    GRADIENT.save("a.tif", dpi=(300, 1))
    assert is_gradient(decoded("a.tif")[0])


@pytest.mark.parametrize("preview_tags", [{254: 1}, {254: 3}, {255: 2}])
def test_a_preview_in_a_tiff_is_no_page(preview_tags):
    preview = (GRADIENT.reduce(2), preview_tags)
    with TiffImagePlugin.AppendingTiffWriter("a.tif", new=True) as file:
        for picture, tags in (preview, (GRADIENT, {254: 2}), preview):
            picture.save(file, "TIFF", tiffinfo=tags)
            file.newFrame()
    [page] = decoded("a.tif")
    assert is_gradient(page) and page.number is None
    GRADIENT.save("only.tif", tiffinfo=preview_tags)
    assert is_gradient(decoded("only.tif")[0])


@pytest.mark.parametrize("order", "<>")
def test_sixteen_bits_may_have_white_as_zero(order):
    darkness = (255 - np.asarray(GRADIENT).astype(np.uint16)) * 257
    Image.fromarray(darkness.astype(order + "u2")).save(file := io.BytesIO(), "TIFF")
    black_is_zero, white_is_zero = (struct.pack(order + "HHIH", 262, 3, 1, n) for n in (1, 0))
    assert file.getvalue().count(black_is_zero) == 1
    assert is_gradient(
        decoded(write("a", file.getvalue().replace(black_is_zero, white_is_zero)))[0]
    )


@pytest.mark.parametrize("before", [b"\0\1junk", b"Content-Type: application/pdf\r\n" * 100])
def test_a_pdf_may_have_bytes_before_it(before):
    GRADIENT.save("a.pdf")
    assert is_gradient(decoded(write("b", before + Path("a.pdf").read_bytes()))[0])


def test_a_text_that_mentions_pdf_is_a_text():
    assert picture_format(b"# From a file that began with %PDF-1.4\n10 PRT 1\n") is None


def shrink_into_form(path, matrix, page_size):
    """Put a PDF's page into a form on a new one, as "print to PDF" does."""
    with pypdfium2.PdfDocument(Path(path).read_bytes()) as old, pypdfium2.PdfDocument.new() as new:
        form = old.page_as_xobject(0, new).as_pageobject()
        form.transform(matrix)
        page = new.new_page(*page_size)
        page.insert_obj(form)
        page.gen_content()
        new.save(path)


HALF = pypdfium2.PdfMatrix().scale(0.5, 0.5)


def test_a_scan_inside_scaled_forms_keeps_its_resolution():
    GRADIENT.save("a.pdf", resolution=72)
    shrink_into_form("a.pdf", HALF, (20, 40))
    shrink_into_form("a.pdf", HALF, (10, 20))
    assert is_gradient(decoded("a.pdf")[0])


def typeset(content, rotation=0):
    """Write a PDF of 144 by 72 points, which is 600 by 300 pixels. A letter is 6 points wide."""
    return write(
        "a.pdf",
        "%PDF-1.4\n1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj\n"
        "2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj\n"
        f"3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 144 72]/Rotate {rotation}/Contents 4 0 R"
        "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Courier>>>>>>>> endobj\n"
        f"4 0 obj <</Length {len(content) + 9}>> stream\n/F 10 Tf {content}\nendstream endobj\n"
        "trailer <</Root 1 0 R>>",
    )


LINE = "BT 12 48 Td (10 PRT ...) Tj ET "


def spans(page):
    return [(word.text, word.left, word.right) for word in page.words]


def near(pixels):
    return pytest.approx(pixels, abs=4)


def test_a_pdf_gives_its_words_with_boxes_of_one_height():
    [page] = decoded(typeset(LINE))
    assert spans(page) == [
        ("10", near(50), near(100)),
        ("PRT", near(125), near(200)),
        ("...", near(225), near(300)),
    ]
    [(top, bottom)] = {(word.top, word.bottom) for word in page.words}
    assert 50 < top < 80 and 100 < bottom < 120  # the baseline is at 100


def test_words_follow_a_region_a_rotation_and_a_form():
    assert spans(decoded(typeset(LINE), "110,20,100,200")[0]) == [("PRT", near(15), near(90))]
    turned = decoded(typeset(LINE, rotation=90))[0].words[0]
    assert (turned.top, turned.bottom) == (near(50), near(100)) and turned.left < 200 < turned.right
    shrink_into_form(typeset(LINE), HALF, (144, 72))
    shrunk = decoded("a.pdf")[0].words[0]
    assert (shrunk.left, shrunk.right) == (near(25), near(50))
    assert 175 < shrunk.top < 200 < shrunk.bottom < 210


def test_a_minus_at_the_end_of_a_row_stays_a_minus():
    [page] = decoded(typeset("BT 12 48 Td (10 X=AB-) Tj 0 -12 Td (CD) Tj ET"))
    assert [word.text for word in page.words] == ["10", "X=AB-", "CD"]


def picture_over(width, height):
    return f"q {width} 0 0 {height} 0 0 cm BI /W 2/H 1/BPC 8/CS/G/F/AHx ID 80FF> EI Q "


@pytest.mark.parametrize(
    "unseen",
    [
        picture_over(60, 30) + "BT 3 Tr 12 12 Td (HIDDEN) Tj ET",
        "BT 1 g 12 12 Td (WHITE) Tj ET",
        "BT -90 12 Td (OUTSIDE) Tj ET",
    ],
)
def test_text_that_cannot_be_seen_gives_no_words(unseen):
    assert [word.text for word in decoded(typeset(LINE + unseen))[0].words] == ["10", "PRT", "..."]


def test_a_scan_has_no_words_whatever_text_lies_on_it():
    two_halves = picture_over(144, 30) + "q 1 0 0 1 0 30 cm " + picture_over(144, 30) + "Q "
    [scan], [text] = decoded(typeset(two_halves + LINE)), decoded(typeset(LINE))
    assert scan.words == () and scan.has_pictures and not text.has_pictures


@pytest.mark.parametrize(
    ("failure", "message"),
    [
        (ModuleNotFoundError("pi_heif"), 'the scan extra: pip install ".[scan]"'),
        (ImportError("DLL load failed"), "installed but will not load: DLL load failed"),
        (OSError("wrong ELF class"), "installed but will not load: wrong ELF class"),
    ],
)
def test_a_library_that_is_missing_or_will_not_load_is_named(monkeypatch, failure, message):
    real_import = builtins.__import__

    def failing_import(name, *arguments, **options):
        if name == "pi_heif":
            raise failure
        return real_import(name, *arguments, **options)

    monkeypatch.setattr(builtins, "__import__", failing_import)
    outcome = cli("list", HEIC)
    assert outcome.status == 2 and message in outcome.err
