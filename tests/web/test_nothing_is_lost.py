"""Whatever a visitor does in any number of tabs, a text that was ever there can be got back.

The check uses only what the page offers: it closes every tab, opens a new one, and walks through
Stored files, Undo, Redo and the undone versions.
"""

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from fx702p.frontend.web.page.listing.text import read_text
from fx702p.frontend.web.page.requests import Revisit
from fx702p.language.lister import list_line
from tests.web.worker import Browser, Tab

pytestmark = pytest.mark.slow
ANY = st.integers(0, 99)
ROWS = ["// note {n}", "{n} prt {n}", "{n} A({n})=1", "unfinished {n}", "LIST #2", "DEFM 3"]
ON_THE_KEYS = ["{n} PRT {n}", "{n} END", "DEFM 4", "A={n}", "CLR", "CLR ALL", "P2", "P0"]


def texts(tab):
    return tab.listing, tab.printout


class Visitor(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.browser = Browser()
        self.committed = set()
        self.expected = {}  # the texts of each open tab after the last thing done in it
        self.note(Tab(self.browser))

    def tab(self, choice):
        tab = self.browser.tabs[choice % len(self.browser.tabs)]
        tab.is_asleep = False
        tab.catch_up()
        return tab

    def note(self, tab):
        self.expected[tab] = texts(tab)
        self.committed.add(texts(tab))

    @rule(choice=ANY, row=st.sampled_from(ROWS), n=ANY, place=ANY)
    def type_a_row(self, choice, row, n, place):
        tab = self.tab(choice)
        rows = tab.listing.splitlines(keepends=True)
        rows.insert(place % (len(rows) + 1), row.format(n=n + 1) + "\n")
        self.note(tab.write("".join(rows)))

    @rule(choice=ANY, place=ANY, count=st.sampled_from([1, 99]))
    def delete_rows(self, choice, place, count):
        tab = self.tab(choice)
        rows = tab.listing.splitlines(keepends=True)
        start = place % (len(rows) + 1)
        self.note(tab.write("".join(rows[:start] + rows[start + count :])))

    @rule(choice=ANY, n=ANY)
    def type_a_printout(self, choice, n):
        tab = self.tab(choice)
        self.note(tab.write(printout=f"{tab.printout}{n}\n"))

    @rule(choice=ANY, line=st.sampled_from(ON_THE_KEYS), n=ANY)
    def use_the_keys(self, choice, line, n):
        tab = self.tab(choice)
        remarks = [row for row in tab.listing.splitlines() if row.startswith("//")]
        tab.enter("MODE 0" if "=" in line else "MODE 1", line.format(n=n + 1))
        assert [row for row in tab.listing.splitlines() if row.startswith("//")] == remarks
        self.note(tab)

    @rule(choice=ANY, times=st.integers(1, 3))
    def undo(self, choice, times):
        tab = self.tab(choice)
        for _ in range(times):
            before, could_undo = texts(tab), tab.shown["versions"]["can_undo"]
            tab.undo()
            if could_undo:
                assert texts(tab.redo()) == before
                tab.undo()
        self.note(tab)

    @rule(choice=ANY)
    def redo(self, choice):
        self.note(self.tab(choice).redo())

    @rule(choice=ANY, name=st.sampled_from(["factors", "marquee"]), replace=st.booleans())
    def load(self, choice, name, replace):
        tab = self.tab(choice).choose(name)
        self.note(tab.answer(replace) if "question" in tab.shown else tab)

    @rule(choice=ANY, which=ANY)
    def open_a_stored_listing(self, choice, which):
        tab = self.tab(choice)
        if names := tab.stored():
            self.note(tab.open_stored(names[which % len(names)]))

    @rule(choice=ANY, in_a_hurry=st.booleans())
    def reload(self, choice, in_a_hurry):
        tab = self.browser.tabs[choice % len(self.browser.tabs)]
        unsent = tab.listing + "// last words\n" if in_a_hurry else None
        again = tab.reload(unsent)
        assert texts(again) == texts(tab)
        self.note(again)

    @precondition(lambda self: len(self.browser.tabs) < 3)
    @rule(choice=ANY, is_duplicate=st.booleans(), others_sleep=st.booleans())
    def open_a_tab(self, choice, is_duplicate, others_sleep):
        session = self.tab(choice).session if is_duplicate else None
        for tab in self.browser.tabs:
            tab.is_asleep = others_sleep
        self.note(Tab(self.browser, session=session))

    @rule(choice=ANY, in_a_hurry=st.booleans())
    def close_a_tab(self, choice, in_a_hurry):
        tab = self.browser.tabs[choice % len(self.browser.tabs)]
        tab.close(tab.listing + "// last words\n" if in_a_hurry else None)
        self.note(tab)
        if not self.browser.tabs:
            self.note(Tab(self.browser))

    @invariant()
    def no_tab_changes_another_and_memory_follows_the_text(self):
        for tab in self.browser.tabs:
            assert texts(tab) == self.expected[tab]
            if tab.shown["findings"]["in_memory"] and not tab.is_asleep:
                listed = {
                    f"P{number}": [list_line(*line) for line in area.lines.items()]
                    for number, area in read_text(tab.listing).areas().items()
                    if area.lines
                }
                assert tab.memory()["programs"] == listed

    def teardown(self):
        self.browser.tabs.clear()
        stranger = Tab(self.browser)
        found = {("", "")} | self.versions_in(stranger)
        for name in Tab(Browser(self.browser.items)).stored():
            found |= self.versions_in(stranger.open_stored(name))
        assert self.committed <= found

    @staticmethod
    def versions_in(tab):
        """Return every text on the way from the end of each branch back to the start."""
        while tab.shown["versions"]["can_redo"]:
            tab.redo()
        found = set()
        for branch in [None, *tab.shown["versions"]["abandoned"]]:
            found.add(texts(tab.send(Revisit(branch["position"])) if branch else tab))
            while tab.shown["versions"]["can_undo"]:
                found.add(texts(tab.undo()))
        return found


TestVisitor = Visitor.TestCase
TestVisitor.settings = settings(max_examples=settings().max_examples // 5, stateful_step_count=30)
