"""What goes into the page and out of it: links, files, the menu, pastes and downloads."""

import base64
import json
import random
import re
import subprocess
import sys
import zlib
from pathlib import Path

import pytest

from fx702p.frontend.web.page import requests
from fx702p.frontend.web.page.requests import CopyLink, Download, OpenEspina, Paste, Press
from tests.support import ESPINA_RESULTS, ROOT, cli, write
from tests.web.worker import Tab

MINE = "// mine\n10 prt 1\n"
MEMORY = (ROOT / "tests/media/memory-version-1.json").read_bytes()


def link_to(listing):
    """Make a link by the recipe in docs/web.md."""
    return "#p=" + base64.urlsafe_b64encode(zlib.compress(listing.encode())).decode()


LINK = link_to("LIST # 3\n10 PRT 33\n")
RANDOM_COMMENT = "//" + random.Random(0).randbytes(15_000).hex()


def test_a_link_opens_in_an_empty_calculator():
    assert Tab(fragment=LINK.rstrip("=")).enter("RUN") == "33"


@pytest.mark.parametrize("mine", [MINE, (ROOT / "programs/factors.bas").read_text("utf-8")])
def test_a_link_asks_before_it_replaces_any_program(mine):
    tab = Tab(Tab().write(mine).close(), fragment=LINK)
    assert tab.answer(False).listing == mine
    assert tab.follow(LINK).answer(True).enter("RUN") == "33"
    assert tab.undo().listing == mine


@pytest.mark.parametrize(
    ("fragment", "words"),
    [
        (LINK[:-6], "damaged"),
        (LINK.replace(LINK[12], "_" if LINK[12] != "_" else "-"), "damaged"),
        ("#p=%%é", "damaged"),
        (link_to("1 END\n" * 1_000_000), "far more"),
        (link_to(RANDOM_COMMENT), "far more"),
    ],
    ids=["cut short", "changed", "not base 64", "a bomb", "long"],
)
def test_a_bad_link_is_refused_in_words(fragment, words):
    tab = Tab().write(MINE).follow(fragment)
    assert words in tab.message and "question" not in tab.shown and tab.listing == MINE


def test_no_link_is_made_that_would_be_refused():
    tab = Tab().write(RANDOM_COMMENT).send(CopyLink())
    assert "too long for a link" in tab.message and "link" not in tab.shown


@pytest.mark.parametrize("listing", [MINE, MINE + "not yet a line", "only notes"])
def test_a_download_and_a_link_hold_the_listing_as_typed(listing):
    tab = Tab().write(listing)
    assert tab.download(Download(".bas")) == listing.encode()
    assert Tab(fragment=tab.send(CopyLink()).shown["link"]).listing == listing


def test_another_format_needs_a_listing_that_is_in_memory():
    tab = Tab().write(MINE).write(MINE + "not yet a line").send(Download(".bin"))
    assert "only be downloaded as .bas" in tab.message and "download" not in tab.shown


def test_an_unchanged_bundled_program_is_replaced_unasked():
    tab = Tab().choose("factors").choose("catch")
    assert "KEY" in tab.listing and (tab.printout, tab.stored()) == ("", [])


@pytest.mark.parametrize("field", ["listing", "printout"])
def test_run_espina_asks_before_it_replaces_a_note(field):
    tab = Tab().choose("factors")
    before = tab.write(**{field: tab.session[field] + "// a note\n"}).session[field]
    assert f"Replace your {field} with" in tab.send(OpenEspina(False)).shown["question"]
    assert tab.answer(False).session[field] == before


def test_undo_brings_back_the_variables_that_another_program_has_overwritten():
    tab = Tab().write(MINE)
    tab.enter("A=7")
    assert tab.send(OpenEspina(False)).answer(True).undo().memory()["variables"] == {"A": "7"}


def test_a_typed_printout_stays_when_a_program_brings_none():
    assert Tab().write(printout="MINE").choose("catch").printout == "MINE"


def test_run_espina_does_not_wait_for_the_machines_pace_or_leave_its_defm():
    tab = Tab().send(requests.SetPace(full_speed=False)).send(OpenEspina(False))
    assert tab.display == ESPINA_RESULTS[-1]
    espina = tab.memory()
    assert espina["defm"] == 8

    assert tab.write("10 PRT 1\n20 GOTO 20").memory()["defm"] == 0
    assert tab.undo().memory() == espina
    assert tab.choose("factors").memory()["defm"] == 0
    assert "DEFM" not in tab.listing and b"DEFM" not in tab.download(Download(".702"))
    tab.write("10 GOTO 10").send(requests.Run(), turns=3)
    assert tab.shown["delay"] > 0  # The pace is the machine's again.


def test_run_espina_ends_with_a_chart_and_no_warnings():
    tab = Tab().send(OpenEspina(False))
    chart = tab.shown["chart"]
    assert chart["figures"][::4] == [[1960, 7663], [1980, 11104]] and len(chart["figures"]) == 5
    # The first approximation goes through three of the figures, and the fit starts at K / (1 + B).
    assert [dict(chart["first_curve"])[year] for year in (1960, 1980)] == [7663, 11104]
    assert chart["fitted_curve"][0] == [1960, round(21298.76571 / 2.777285533)]
    assert chart["ceiling"] == pytest.approx(21298.76571)
    assert chart["results"][2] == ["K", "21298.76571", ESPINA_RESULTS[-1].split()[-1]]
    assert (tab.shown["findings"]["items"], tab.proof["state"]) == ([], "none")

    tab.write(tab.listing + "// mine\n")
    assert tab.shown["findings"]["items"] and not tab.shown["chart"]["figures"]


def test_a_program_from_the_menu_starts():
    tab = Tab().choose("factors")
    assert tab.display == "NUMBER?" and "prime factors" in tab.message


@pytest.mark.parametrize("start", [requests.Run(), requests.Run(row=1), requests.OpenSiteListing()])
def test_running_switches_the_power_on(start):
    tab = Tab(site_listing=MINE).send(requests.SetPower(False)).send(start)
    assert (tab.shown["glass"]["is_on"], tab.display) == (True, "1")


def test_memory_is_not_exported_while_it_lacks_the_listing():
    tab = Tab().write(MINE).write("10 PRT 2\nHELLO").send(requests.ExportMemory())
    assert "not in memory" in tab.message and "download" not in tab.shown


@pytest.mark.parametrize(
    ("listing", "name"),
    [
        ('Program: "MOON"\n// A game\n10 END', "moon"),
        ("// Año's ../rates: a table\n10 END", "años-rates"),
        ('10 INP "YOUR AGE",A', "your-age"),
        ("10 END", r"listing-[-0-9]+"),
    ],
)
def test_a_download_is_named_after_its_listing(listing, name):
    for suffix in (".bas", ".bin"):
        download = Tab().write(listing).send(Download(suffix)).shown["download"]
        assert re.fullmatch(name + suffix, download["name"])


def test_a_download_is_named_after_the_file_that_was_opened():
    tab = Tab().open({"Moon 2.bas": MINE.encode()}).write(MINE + "20 END")
    assert tab.send(Download(".702")).shown["download"]["name"] == "Moon 2.702"


def test_the_sites_own_listing_does_not_undo_edits_at_a_reload():
    tab = Tab(site_listing="10 PRT 1\n").write("10 PRT 2").reload()
    assert "question" not in tab.shown and tab.enter("RUN") == "2"
    assert tab.send(requests.OpenSiteListing()).answer(True).enter("RUN") == "1"


def test_the_buttons_run_in_any_mode():
    tab = Tab().write("10 PRT 7")
    tab.enter("SET F1", "MODE 1")
    assert tab.send(requests.Run()).display == "7.0"
    tab.enter("MODE 2", "MODE 1")
    assert tab.send(OpenEspina(False)).answer(True).display == ESPINA_RESULTS[-1]


def test_a_defm_that_was_chosen_for_a_paste_is_not_written_into_the_listing():
    tab = Tab().send(Paste("10 A(I)=1\n"))
    assert tab.memory()["defm"] > 0 and tab.listing == "10 A(I)=1\n"
    tab.enter("MODE 1", "CLR ALL")
    assert tab.memory()["defm"] == 0


def test_an_imported_memory_can_be_undone():
    tab = Tab().write(MINE)
    tab.enter("Z=5")
    before, original = tab.memory(), json.loads(MEMORY)
    imported = tab.open({"memory.json": MEMORY}).answer(True).memory()
    assert {key: imported[key] for key in original} == original
    assert (tab.undo().memory(), tab.redo().memory()) == (before, imported)


def test_undo_after_an_import_brings_back_the_statistics():
    tab = Tab().write(MINE)
    without_statistics = tab.download(requests.ExportMemory())
    tab.enter("STAT 3,4")
    assert tab.open({"memory.json": without_statistics}).answer(True).enter("SXY") == "0"
    assert tab.undo().enter("SXY") == "12"


@pytest.mark.parametrize("suffix", [".bas", ".702", ".bin", ".asc"])
def test_each_format_opens(suffix):
    cli("convert", write("a.bas", "LIST #2\n10 PRT 2↑5"), name := "b" + suffix)
    assert Tab().open({name: Path(name).read_bytes()}).enter("RUN") == "32"


def test_files_keep_their_comments():
    tab = Tab().open({"a.bas": MINE.encode("utf-16"), "b.bas": b"// more\r\n20 END"})
    assert tab.listing == MINE + "// more\n20 END\n"


def test_a_file_with_an_error_is_opened_to_be_put_right():
    tab = Tab().open({"a.bas": b"10 PRT 1\n2@ END"})
    assert "not in memory" in tab.message and tab.listing == "10 PRT 1\n2@ END\n"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "start", "command"),
    [
        ("photo.jpg", b"\xff\xd8\xff\xe0", "photo.jpg photo.bas"),
        ("my scan.png", b"\x89PNG\r\n\x1a\n", '"my scan.png" "my scan.bas"'),
        ("a.tif", b"II*\0", "a.tif a.bas"),
        ("a.webp", b"RIFF\0\0\0\0WEBP", "a.webp a.bas"),
        ("a.pdf", b"%PDF-1.4", "a.pdf a.bas"),
        ("a.heic", b"\0\0\0\x18ftypheic", "a.heic a.bas"),
        ("a.djvu", b"AT&TFORM\0\0\0\0DJVU", "a.pdf a.bas"),
    ],
)
def test_a_picture_of_any_size_names_the_command_that_converts_it(name, start, command):
    for size in (100, 2**20):
        message = Tab().open({name: start + bytes(size)}).message
        assert "phone's own tool" in message and message.endswith(f"fx702p convert {command}")


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"a": b"{" * 2**21}, "over 1 MB"),
        ({"a": b"10 END", "b": MEMORY}, "by itself"),
        ({"a": b" \n"}, "a is empty"),
    ],
)
def test_files_that_are_refused(files, words):
    assert words in Tab().open(files).message


def test_only_a_bundled_program_can_be_chosen():
    assert "no bundled program" in Tab().choose("../x").message


@pytest.mark.slow
def test_a_paste_that_does_not_fit_says_so():
    tab = Tab().write(MINE).send(Paste("".join(f"{n} PRT {n}\n" for n in range(1, 999))))
    assert "steps" in tab.message and tab.enter("RUN") == "1"


@pytest.mark.parametrize("commands", ["", "A=5\n"])
def test_a_paste_into_the_calculator_keeps_its_comments(commands):
    tab = Tab().write(MINE).send(Paste("// pasted\r\n20 END\r\n" + commands))
    assert sorted(tab.listing.splitlines()) == sorted([*MINE.splitlines(), "// pasted", "20 END"])


FORUM_POST = (
    "Here is a program that I wrote.\n\n10 A=6\n20 PRT A*7\n\nTell me what you think of it.\n"
)


@pytest.mark.parametrize(
    "paste",
    [
        lambda tab: tab.write(FORUM_POST).send(requests.PastedIntoListing(FORUM_POST)),
        lambda tab: tab.send(Paste(FORUM_POST.replace("\n", "\r\n"))),
        lambda tab: tab.open({"post.txt": FORUM_POST.encode()}),
    ],
    ids=["the listing", "the calculator", "a file"],
)
def test_prose_around_a_listing_can_be_left_out(paste):
    tab = paste(Tab()).answer(True)
    assert (tab.listing, tab.enter("RUN")) == ("10 A=6\n20 PRT A*7\n", "42")


def test_only_the_paste_is_cut_down_and_undo_brings_it_back():
    whole = "// My notes on it, which stay.\n" + FORUM_POST
    tab = Tab().write(whole).send(requests.PastedIntoListing(FORUM_POST))
    assert tab.answer(False).listing == whole
    tab.send(requests.PastedIntoListing(FORUM_POST)).answer(True)
    assert tab.listing == "// My notes on it, which stay.\n10 A=6\n20 PRT A*7\n"
    assert tab.undo().listing == whole
    assert "question" not in tab.write(MINE).send(requests.PastedIntoListing(MINE)).shown


def test_separate_programs_of_a_paste_get_an_area_each():
    tab = Tab().send(Paste(FORUM_POST + FORUM_POST.replace("A=6", "A=2"))).answer(True)
    assert (tab.enter("P0"), tab.enter("P1")) == ("42", "14")


@pytest.mark.parametrize("key", ["AC", "STOP"])
def test_a_key_abandons_the_rest_of_a_paste(key):
    tab = Tab().write("10 GOTO 10").send(Paste("RUN\nA=5\n"), turns=2)
    tab.send(Press(key, False))
    assert tab.memory()["variables"] == {}


def test_opening_a_program_abandons_the_rest_of_a_paste():
    tab = Tab().write("10 GOTO 10").send(Paste("RUN\nA=5\n"), turns=2)
    tab.send(requests.OpenBundled("factors"), turns=1).answer(True)
    assert (tab.display, tab.memory()["variables"]) == ("NUMBER?", {})


@pytest.mark.parametrize("program", ["10 INP A", "10 PRT 1:PRT 2", "10 WAIT 999:PRT 1:END"])
def test_run_starts_again_whatever_the_program_is_doing(program):
    tab = Tab().write(f"5 Z=Z+1\n{program}").send(requests.Run()).send(requests.Run())
    assert tab.memory()["variables"] == {"Z": "2"}
    assert tab.choose("factors").answer(True).display == "NUMBER?"


def test_text_that_would_hold_up_the_keys_is_refused():
    long = "//" + "x" * 50_000 + "\n10 PRT 2"
    tab = Tab().write(MINE)
    assert "over 50,000" in tab.send(Paste(long)).message
    assert "over 50,000" in tab.write(long).shown["findings"]["items"][0]["text"]
    assert tab.enter("RUN") == "1"


@pytest.mark.slow
def test_the_page_and_its_cassette_need_no_numpy():
    script = """
import json, pathlib, sys
sys.modules["numpy"] = sys.modules["soundfile"] = None
from fx702p.frontend.web.page.bridge import Page
page = Page(pathlib.Path("tape"))
page.handle('{"kind": "Edit", "listing": "10 PRT 1", "printout": ""}')
print(json.loads(page.handle('{"kind": "PlayCassette"}'))["cassette"]["sound"]["data"])
"""
    sound = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout
    assert cli("list", write("a.wav", base64.b64decode(sound))).out[-1] == "10 PRT 1"
