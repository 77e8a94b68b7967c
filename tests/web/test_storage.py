"""What the browser keeps: each tab's listing, the tape, and whatever is damaged."""

import json
from pathlib import Path

import pytest

from fx702p.frontend.web.page.requests import DeleteStored, DownloadStored, Revisit
from tests.web.worker import Browser, Tab

ONE, TWO = "// one\n10 PRT 1\n", "// two\n20 PRT 2\nnot yet a line"


def test_a_closed_tab_is_taken_up_with_its_variables_and_its_history():
    tab = Tab().write(ONE, "a printout")
    tab.enter("A=7")
    again = Tab(tab.write(TWO).close())
    assert (again.listing, again.printout, again.enter("A")) == (TWO, "a printout", "7")
    assert again.undo().listing == ONE


def test_visits_and_edits_leave_one_record():
    browser = Tab().write(ONE).reload().write(ONE + "20 END").close()
    assert len(Tab(browser).write(ONE + "30 END").reload().browser.items) == 1


@pytest.mark.parametrize("is_asleep", [False, True], ids=["awake", "asleep"])
def test_each_tab_keeps_its_own_listing(is_asleep):
    first = Tab().write(ONE)
    first.is_asleep = is_asleep
    second = Tab(first.browser).write(ONE + "20 END\n")
    first, second = first.reload(), second.reload()
    assert (first.listing, second.listing) == (ONE, ONE + "20 END\n")
    first.close()
    third = Tab(second.close())
    assert "others are under Stored files" in third.message and third.listing == second.listing
    assert third.open_stored(*third.stored()).listing == ONE
    assert third.open_stored(*third.stored("3 rows")).listing == second.listing


def test_undo_after_opening_a_stored_listing_brings_back_the_one_before():
    first = Tab().write("// zero\n").write("// zero\n" + TWO).write(TWO)
    tab = Tab(first.browser, session={"listing": "// one\n"}).write(ONE)
    tab.enter("A=7")
    tab = tab.open_stored(*tab.stored("// two")).reload()
    assert (tab.listing, tab.variables) == (TWO, {})
    assert (tab.undo().listing, tab.enter("A")) == (ONE, "7")
    assert tab.undo().listing == "// one\n"
    # The history of the listing that was opened can still be reached.
    (version,) = tab.shown["versions"]["abandoned"]
    assert tab.send(Revisit(version["position"])).undo().listing == "// zero\n" + TWO


def test_a_calculation_does_not_make_an_old_text_the_latest():
    old = Tab().write(ONE)
    Tab(old.browser).write(ONE + "20 END\n")
    old.enter("A=7")
    assert Tab(old.reload().browser).listing == ONE + "20 END\n"


def test_of_two_tabs_with_one_text_a_new_tab_has_the_variables_of_the_last_used():
    first = Tab().write(ONE)
    second = Tab(first.browser)
    for value, tab in enumerate([first, second, first, second], 1):
        tab.enter(f"A={value}")
        assert Tab(Browser(tab.browser.items)).enter("A") == str(value)


def test_stored_files_has_one_entry_for_each_text():
    browser = Tab().write(ONE).browser
    for value in range(3):
        Tab(browser).enter(f"A={value}")
    tab = Tab(browser).choose("factors").answer(True)
    for _ in range(2):
        assert tab.open_stored(*tab.stored()).enter("A") == "2"
        tab.choose("factors").answer(True)
    browser.tabs[:] = [tab]
    assert tab.send(DeleteStored(*tab.stored())).stored() == []


def test_stored_listings_that_look_alike_show_a_row_that_differs():
    tab = Tab().write(ONE)
    Tab(tab.browser).write(ONE.replace("1\n", "2\n"))
    third = Tab(tab.browser).write("")
    assert len(third.stored("“10 PRT 1”")) == len(third.stored("“10 PRT 2”")) == 1


def test_two_sites_on_one_host_each_keep_their_own_listing():
    browser, listings = Browser(), {"/one/": ONE, "/two/": "20 PRT 2\n", "/empty/": ""}
    for edit in ("", "", "30 END\n"):
        for site, listing in listings.items():
            tab = Tab(browser, site=site, site_listing=listing)
            assert tab.listing == listing and "question" not in tab.shown
            tab.write(listing + edit).close()
    assert Tab(browser, site="/one/", site_listing=ONE).listing == ONE + "30 END\n"


def test_a_new_export_asks_only_if_the_old_listing_was_edited_and_until_it_is_answered():
    tab = Tab(Tab(site_listing=ONE).close(), site_listing="20 PRT 2\n")
    assert tab.listing == "20 PRT 2\n" and "question" not in tab.shown
    tab = Tab(tab.write("20 PRT 3\n").close(), site_listing=ONE).reload()
    assert "question" not in tab.answer(False).reload().shown


def test_a_tab_stores_its_listing_again_when_a_copy_of_it_moves_on():
    first = Tab().write(ONE)
    second = Tab(first.browser).write(ONE + "20 END\n")
    first.close()
    assert second.download(DownloadStored(*second.stored())) == ONE.encode()


def test_typing_that_python_never_received():
    assert Tab(Tab().write(ONE).close(unsent=ONE + "2")).listing == ONE + "2"
    tab = Tab().write(ONE).reload(unsent=ONE + "2")
    assert (tab.listing, tab.stored(), tab.undo().listing) == (ONE + "2", [], ONE)


def test_typing_while_python_loads_starts_another_listing():
    tab = Tab(Tab().write(ONE).close(), session={"listing": "10 VAC\n20 P"})
    assert tab.listing == "10 VAC\n20 P" and "earlier work" in tab.message and tab.stored("// one")
    assert tab.undo().listing == "10 VAC\n"


def test_a_listing_of_release_1_1_does_not_set_its_variables_again():
    typed = "A=1\n10 prt a\n20 end"
    old = Tab().write(typed)
    old.enter("A=2")
    browser = Browser({"memory.json": json.dumps(old.memory())})
    assert Tab(browser, session={"listing": typed, "unsaved": ""}).enter("RUN") == "2"


@pytest.mark.parametrize(
    "replace",
    [
        lambda tab: tab.choose("factors").answer(True),
        lambda tab: tab.write(""),
        lambda tab: tab.enter("MODE 1", "CLR ALL"),
    ],
    ids=["the menu", "deleting", "CLR ALL"],
)
def test_a_listing_that_is_replaced_stays_until_it_is_deleted(replace):
    mine = ONE + "20 END\n"
    replace(tab := Tab().write(mine))
    (name,) = tab.stored("// one")
    assert tab.download(DownloadStored(name)) == mine.encode()
    assert tab.send(DeleteStored(name)).reload().stored() == []


def test_the_tape_is_shared_and_its_files_can_be_deleted():
    first = Tab().write(ONE)
    second = Tab(first.browser).write("")
    first.enter('SAVE "ONE"')
    assert second.open_stored("tape/ONE.bin").enter("RUN") == "1"
    second.send(DeleteStored("tape/ONE.bin"))
    assert first.enter('LOAD "ONE"') == "ERR-9" and "tape/ONE.bin" not in first.browser.items


def record_with(**changes):
    (text,) = Tab().write(ONE).browser.items.values()
    return json.dumps(json.loads(text) | changes)


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("memory.json", lambda: '{"version": 1, "ar'),
        ("drafts/1", lambda: "[]"),
        ("listings/1", lambda: record_with()[:-9]),
        ("listings/1", lambda: record_with(listing=5)),
        ("listings/1", lambda: record_with(memory="{}")),
        ("listings/1", lambda: record_with(history={"current": 3, "versions": []})),
    ],
)
def test_a_damaged_item_is_set_aside_once(name, damage):
    tab = Tab(Browser({name: (text := damage())}))
    (kept,) = tab.stored()
    assert kept in tab.shown["warning"] and tab.download(DownloadStored(kept)) == text.encode()
    again = Tab(tab.write(TWO).close())
    assert (again.listing, again.stored(), "warning" in again.shown) == (TWO, [kept], False)


def test_a_record_of_a_newer_release_is_left_alone():
    newer = record_with(version=2)
    tab = Tab(Browser({"listings/1": newer})).write(TWO).open_stored("listings/1")
    assert tab.browser.items["listings/1"] == newer and tab.listing == TWO


@pytest.mark.parametrize("name", ["../outside", "tape/../../outside", "/outside", "tape/.."])
def test_a_stored_name_is_never_a_path(name):
    tab = Tab(Browser({name: "AAAA"})).send(DeleteStored(name))
    Tab(Browser({name: "AAAA"}))
    assert not [path for path in Path().rglob("*") if path.is_file()]
    assert "Nothing is stored" in tab.send(DownloadStored(name)).message
