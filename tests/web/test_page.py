"""What the page decides, which is all in Python."""

import base64
import json
import random
import subprocess
import sys
import zlib
from pathlib import Path

import pytest

from fx702p import FileError
from fx702p.frontend.web.page import link
from tests.support import ROOT, cli, write
from tests.web.worker import Worker

# Made by the recipe in docs/web.md. Links must last.
LINK = "#p=" + base64.urlsafe_b64encode(zlib.compress(b"LIST # 3\n10 PRT 33\n", 1)).decode()


def with_program(text="10 PRT 1"):
    return Worker().send("edit", text)


def test_a_link_opens_in_an_empty_calculator():
    assert Worker(fragment=LINK.rstrip("=")).enter("RUN") == "33"


@pytest.mark.parametrize("mine", ["10 PRT 1", (ROOT / "programs/factors.bas").read_text("utf-8")])
def test_a_link_asks_before_it_replaces_any_program(mine):
    before = with_program(mine)
    page = Worker(dict(before.items), fragment=LINK)
    assert "Replace" in page.shown["question"]
    assert page.send("confirm", False).items["memory.json"] == before.items["memory.json"]
    assert page.send("follow", LINK).send("confirm", True).enter("RUN") == "33"
    assert page.send("undo").shown["listing"] == Worker(before.items).shown["listing"]


@pytest.mark.parametrize(
    ("fragment", "words"),
    [
        (LINK[:-6], "damaged"),
        (LINK.replace(LINK[12], "_" if LINK[12] != "_" else "-"), "damaged"),
        ("#p=%%é", "damaged"),
        (link.to_fragment("1 END\n" * 1_000_000), "far more"),
        (link.to_fragment("//" + random.Random(0).randbytes(15_000).hex()), "far more"),
    ],
    ids=["cut short", "changed", "not base 64", "a bomb", "long"],
)
def test_a_bad_link_is_refused_in_words(fragment, words):
    with pytest.raises(FileError, match=words):
        link.from_fragment(fragment)
    page = with_program().send("follow", fragment)
    assert words in page.shown["message"] and "question" not in page.shown


def test_a_listing_with_an_error_leaves_memory_alone_and_is_not_run():
    page = with_program().send("edit", "10 PRT 2\nHELLO").send("run")
    assert "not in memory" in page.shown["message"]
    assert page.shown["findings"]["items"][0]["row"] == 2
    assert page.enter("RUN") == "1"


def test_a_listing_that_is_not_in_memory_is_not_replaced_unasked():
    page = with_program().send("edit", "MY NOTES")
    page.enter("20 PRT 2")
    assert page.shown["listing"] == ""  # as at the start: nothing was sent to overwrite it
    assert "cannot bring it back" in page.send("choose", "factors").shown["question"]
    assert page.send("undo").shown["listing"] == "LIST # 0\n10 PRT 1\n20 PRT 2\n"


def test_a_paste_that_does_not_fit_says_so():
    page = with_program().send("paste", "".join(f"{n} PRT {n}\n" for n in range(1, 999)))
    assert "steps" in page.shown["message"] and page.enter("RUN") == "1"


def test_an_unchanged_bundled_program_is_replaced_unasked():
    page = Worker().send("choose", "factors").send("choose", "catch")
    assert "question" not in page.shown and "KEY" in page.shown["listing"]


def test_a_run_of_typing_is_one_undo():
    page = with_program().send("run")
    for text in ("10 PRT 12", "10 PRT 123", "10 PRT 1234"):
        page.send("edit", text)
    assert page.send("undo").shown["listing"] == "LIST # 0\n10 PRT 1\n"


def test_editing_keeps_the_variables():
    page = with_program()
    page.enter("A=5")
    assert page.send("edit", "10 PRT A*2").enter("RUN") == "10"


def test_the_sites_own_listing_does_not_undo_edits_at_a_reload():
    page = Worker(files="10 PRT 1\n").send("edit", "10 PRT 2")
    again = Worker(page.items, files="10 PRT 1\n")
    assert "question" not in again.shown and again.enter("RUN") == "2"


def test_memory_saved_by_a_release_is_imported():
    path = ROOT / "tests/media/memory-version-1.json"
    page = Worker().open(**{"memory.json": path.read_bytes()}).send("export")
    exported, original = json.loads(page.downloaded), json.loads(path.read_bytes())
    assert {key: exported[key] for key in original} == original


def test_stored_memory_that_is_damaged_is_kept():
    page = Worker({"memory.json": '{"version": 1, "ar'})
    assert "memory.json" in page.shown["warning"] and str(page.folder) not in page.shown["warning"]
    (name,) = page.shown["stored"]
    assert page.send("download_stored", name).downloaded == b'{"version": 1, "ar'


@pytest.mark.parametrize("suffix", [".bas", ".702", ".bin", ".asc"])
def test_each_format_opens(suffix):
    cli("convert", write("a.bas", "LIST #2\n10 PRT 2↑5"), "b" + suffix)
    assert Worker().open(**{"b" + suffix: Path("b" + suffix).read_bytes()}).enter("RUN") == "32"


@pytest.mark.parametrize("name", ["../outside", "tape/../../outside", "/outside", "tape/.."])
def test_a_stored_name_is_never_a_path(name):
    page = Worker({name: "AAAA"})
    assert page.shown["stored"] == [] and not list(Path().rglob("outside"))
    assert "nothing is stored" in page.send("download_stored", name).shown["message"]


def test_the_page_and_its_cassette_need_no_numpy():
    script = """
import json, pathlib, sys
sys.modules["numpy"] = sys.modules["soundfile"] = None
from fx702p.frontend.web.page.bridge import Page
page = Page(pathlib.Path("data"), {})
page.handle('["edit", "10 PRT 1"]')
print(json.loads(page.handle('["cassette"]'))["cassette"]["data"])
"""
    sound = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout
    assert cli("list", write("a.wav", base64.b64decode(sound))).out[-1] == "10 PRT 1"


@pytest.mark.parametrize("how", ["edit", "paste"])
def test_text_that_would_hold_up_the_keys_is_refused(how):
    page = with_program().send(how, "//" + "x" * 50_000 + "\n10 PRT 2")
    assert "over 50,000" in json.dumps([page.shown["message"], page.shown["findings"]])
    assert page.enter("RUN") == "1"


def test_a_file_over_a_megabyte_is_refused():
    assert "over 1 MB" in Worker().open(a=b"{" * 2**21).shown["message"]


def test_a_memory_is_not_opened_along_with_a_listing():
    memory = (ROOT / "tests/media/memory-version-1.json").read_bytes()
    assert "by itself" in Worker().open(a=b"10 END", b=memory).shown["message"]


def test_only_a_bundled_program_can_be_chosen():
    assert "no bundled program" in Worker().send("choose", "../x").shown["message"]
