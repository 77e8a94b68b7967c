"""What the page of release 1.2 stored in a browser, and its links, open whole.

The files in written-by-1.2/browser are Chromium's storage after that page was used. They are
never made again.
"""

import json
from pathlib import Path

import pytest

from fx702p.frontend.web.page import requests
from tests.web.worker import Browser, Tab

FOLDER = Path(__file__).with_name("written-by-1.2") / "browser"
PROGRAMS = {
    "P0": ['10 INP "RADIUS",R', '20 PRT "AREA=";π*R↑2'],
    "P3": ['10 PRT "SIDE";A;B$;A1'],
    "P7": ['10 PRT "LOCKED"'],
}
VARIABLES = {"A": "7", "B$": "SEVEN", "R": "2", "Y": "25", "Z": "26", "A1": "0.333333333333"}
STATISTICS = {"CNT": "1", "SX": "3", "SY": "4", "SX2": "9", "SY2": "16", "SXY": "12"}
LISTING = """\
// The area of a circle
DEFM 2
10 INP "RADIUS",R
20 PRT "AREA=";PI*R^2
LIST #3
10 PRT "SIDE";A;B$;A1
LIST #7
Password: "KEY"
10 PRT "LOCKED"
"""
UNREADABLE_ROWS = '20 PRT "UNFINISHED\n30 FOR I=\nnot a line\n'
PRINTOUT = "RUN\nRADIUS?\n2\nAREA= 12.56637061\n"
SITE_LISTING = '// The site\'s own listing, with its comment.\n10 PRT "FROM THE SITE"\n'


def stored(name):
    """Return a browser with the local storage of a file, and the file's session storage."""
    storage = json.loads((FOLDER / f"{name}.json").read_text("utf-8"))
    local, session = (
        {key.removeprefix("fx702p/"): value for key, value in storage[kind].items()}
        for kind in ("localStorage", "sessionStorage")
    )
    return Browser(local), session


def assert_whole_memory(tab):
    memory = tab.memory()
    assert (memory["programs"], memory["variables"]) == (PROGRAMS, VARIABLES)
    assert (memory["defm"], memory["passwords"]) == (2, {"P7": "KEY"})
    assert memory["statistics"] == STATISTICS


@pytest.mark.parametrize("was_open", [False, True], ids=["a new tab", "a tab that was open"])
def test_the_listing_the_printout_and_the_memory(was_open):
    browser, session = stored("in-memory")
    tab = Tab(browser, session=session if was_open else None)
    for visit in (tab, Tab(tab.close())):
        assert (visit.listing, visit.printout) == (LISTING, PRINTOUT)
        assert_whole_memory(visit)


@pytest.mark.parametrize("was_open", [False, True], ids=["a new tab", "a tab that was open"])
def test_a_listing_that_is_not_in_memory_and_the_memory_behind_it(was_open):
    browser, session = stored("not-in-memory")
    tab = Tab(browser, session=session if was_open else None)
    assert (tab.listing, tab.printout) == (LISTING + UNREADABLE_ROWS, PRINTOUT)
    assert tab.enter("RUN") == "RADIUS?"
    assert_whole_memory(tab.undo())


@pytest.mark.parametrize(
    ("title", "listing", "shown"),
    [
        ("The oldest", '// The oldest\n10 PRT "OLDEST";Z\n', "OLDEST 26"),
        ("The second", '// The second\n10 PRT "SECOND";Y\n', "SECOND 25"),
    ],
)
def test_the_other_stored_listings_with_their_variables(title, listing, shown):
    tab = Tab(stored("in-memory")[0])
    (name,) = tab.stored(title)
    assert (tab.open_stored(name).listing, tab.enter("RUN")) == (listing, shown)


def test_the_tape():
    tab = Tab(stored("in-memory")[0]).write("")
    tab.enter('LOAD "CIRCLE"')
    assert tab.wait().memory()["programs"] == {"P0": PROGRAMS["P0"]}


def test_what_undo_could_bring_back():
    tab = Tab(stored("in-memory")[0])
    assert tab.undo().enter("RUN") == "FIRST DRAFT"
    assert tab.undo().printout == ""
    assert tab.undo().enter("RUN") == "SECOND 25"
    assert tab.undo().enter("RUN") == "OLDEST 26"


def test_a_version_that_was_undone():
    tab = Tab(stored("in-memory")[0])
    (undone,) = tab.shown["versions"]["abandoned"]
    assert tab.send(requests.Revisit(undone["position"])).listing == '10 PRT "UNDONE"\n'


@pytest.mark.parametrize(
    ("name", "edits"), [("site-listing", ""), ("edited-site-listing", '999 PRT "MINE"\n')]
)
def test_a_sites_own_listing_is_not_offered_again(name, edits):
    tab = Tab(stored(name)[0], site_listing=SITE_LISTING)
    assert "question" not in tab.shown and tab.listing == SITE_LISTING + edits


def test_a_link():
    tab = Tab(fragment=(FOLDER / "link.txt").read_text("utf-8").strip())
    assert (tab.listing, tab.memory()["programs"]) == (LISTING, PROGRAMS)
