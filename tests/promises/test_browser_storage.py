"""What the page of release 1.1 stored in a browser, and its links, open whole.

The files in written-by-1.1/browser are Chromium's storage after that page was used. They are
never made again.
"""

import json
from pathlib import Path

import pytest

from tests.web.worker import Browser, Tab

FOLDER = Path(__file__).with_name("written-by-1.1") / "browser"
PROGRAMS = {
    "P0": ['10 INP "RADIUS",R', '20 PRT "AREA=";π*R↑2'],
    "P3": ['10 PRT "SIDE";A;B$;A1'],
    "P7": ['10 PRT "LOCKED"'],
}
VARIABLES = {"A": "7", "B$": "SEVEN", "R": "2", "A1": "0.333333333333"}
LISTING = """\
DEFM 2
LIST # 0
10 INP "RADIUS",R
20 PRT "AREA=";π*R↑2
LIST # 3
10 PRT "SIDE";A;B$;A1
LIST # 7
Password: "KEY"
10 PRT "LOCKED"
"""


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


def test_a_new_tab_has_the_programs_and_the_variables():
    tab = Tab(stored("in-memory")[0])
    for visit in (tab, Tab(tab.close())):
        assert visit.listing == LISTING
        assert_whole_memory(visit)


@pytest.mark.parametrize("name", ["in-memory", "not-in-memory"])
@pytest.mark.parametrize("is_first", [True, False], ids=["first", "after another tab"])
def test_a_tab_that_was_open_keeps_its_comments_and_its_printout(name, is_first):
    browser, session = stored(name)
    if not is_first:
        Tab(browser).write("10 END")
    tab = Tab(browser, session=session)
    assert "// the area, in the same unit" in tab.listing and "my notebook" in tab.printout
    for visit in (tab, Tab(tab.close())):
        assert (visit.listing, visit.printout) == (session["listing"], session["printout"])
        assert_whole_memory(visit)


def test_the_tape():
    tab = Tab(stored("in-memory")[0]).write("")
    tab.enter('LOAD "CIRCLE"')
    assert tab.wait().memory()["programs"] == {"P0": PROGRAMS["P0"]}


def test_what_undo_could_bring_back():
    assert Tab(stored("in-memory")[0]).undo().enter("RUN") == "FIRST DRAFT"


def test_edits_to_a_sites_own_listing():
    browser, _ = stored("edited-site-listing")
    tab = Tab(browser, site_listing="// With its comment.\n" + browser.items["opened"])
    assert "question" not in tab.shown and tab.listing.endswith('999 PRT "MINE"\n')


def test_work_that_was_saved_beside_a_damaged_memory():
    tab = Tab(stored("damaged-memory")[0])
    assert tab.enter("RUN") == "AFTER THE DAMAGE"
    assert '{"version": 1, "ar' in tab.browser.items.values()


def test_a_link():
    tab = Tab(fragment=(FOLDER / "link.txt").read_text("utf-8").strip())
    assert (tab.listing, tab.memory()["programs"]) == (LISTING, PROGRAMS)
