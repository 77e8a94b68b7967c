"""The page's Python without a browser. This stands in for the JavaScript around it."""

import base64
import json
import tempfile
import time
from dataclasses import asdict
from pathlib import Path

from fx702p.frontend.web.page import requests
from fx702p.frontend.web.page.bridge import Page


class Browser:
    """Local storage, and the open tabs that hear of its changes."""

    def __init__(self, items=None):
        self.items = dict(items or {})
        self.tabs = []

    def store(self, writer, changes):
        for name, value in changes.items():
            if value is None:
                self.items.pop(name, None)
            else:
                self.items[name] = value
        for tab in self.tabs:
            if tab is not writer and not tab.is_asleep:
                tab.catch_up()


class Tab:
    """`shown` holds the latest of each part of the replies, and `session` the session storage."""

    def __init__(self, browser=None, *, session=None, fragment="", site_listing="", site="/"):
        self.browser = browser or Browser()
        self.session = {"listing": "", "printout": "", **(session or {})}
        self.site_listing, self.site = site_listing, site
        self.shown, self.paper = {}, []
        self.is_asleep = False
        self.folder = Path(tempfile.mkdtemp(dir="."))
        self._known = dict(self.browser.items)
        self._page = Page(self.folder / "tape")
        self.browser.tabs.append(self)
        start = requests.Start(
            items=self._known,
            record=self.session.get("record", ""),
            listing=self.listing,
            printout=self.printout,
            was_release_1_1="unsaved" in self.session,
            fragment=fragment,
            site_listing=site_listing,
            site=site,
        )
        self.send(start).send(requests.SetPace(full_speed=True))

    listing = property(lambda self: self.session["listing"])
    printout = property(lambda self: self.session["printout"])
    message = property(lambda self: self.shown["message"])
    display = property(lambda self: self.shown["glass"]["text"].strip())
    marks = property(lambda self: self.shown["marks"])
    variables = property(lambda self: dict(self.shown["variables"]))
    proof = property(lambda self: self.shown["proof"])

    def send(self, request, turns=1000):
        """Send a request, and then ticks for as long as they are due at once."""
        if isinstance(request, requests.Answer):
            self.shown.pop("question", None)
        for _ in range(turns):
            fields = {"kind": type(request).__name__, **asdict(request)}
            reply = json.loads(self._page.handle(json.dumps(fields)))
            self.shown |= {"delay": None} | reply
            self.paper += reply.get("paper", [])
            self.session |= reply.get("texts", {})
            if "record" in reply:
                self.session["record"] = reply["record"]["value"]
                self.session["record-name"] = reply["record"]["name"]
            if changes := reply.get("store"):
                self._known = {n: v for n, v in (self._known | changes).items() if v is not None}
                self.browser.store(self, changes)
            if reply.get("delay") != 0:
                break
            request = requests.Tick()
        return self

    def wait(self):
        """Let the time pass that the calculator asks for, until it needs no more."""
        while self.shown["delay"] is not None:
            time.sleep(self.shown["delay"])
            self.send(requests.Tick())
        return self

    def catch_up(self):
        """Hear of what other tabs have stored."""
        for name in sorted({*self._known, *self.browser.items}):
            value = self.browser.items.get(name)
            if value != self._known.get(name):
                self._known[name] = value
                self.send(requests.ItemChanged(name, value))

    def write(self, listing=None, printout=None):
        """Type into the two fields."""
        typed = {"listing": listing, "printout": printout}
        self.session |= {name: text for name, text in typed.items() if text is not None}
        return self.send(requests.Edit(self.listing, self.printout))

    def close(self, unsent=None):
        """Close the tab, perhaps just after typing a listing that Python never receives."""
        self.browser.tabs.remove(self)
        if unsent is not None:
            self.session["listing"] = unsent
            draft = {"listing": unsent, "printout": self.printout, "saved": time.time()}
            draft |= {"base": self.session["record-name"], "site": self.site}
            self.browser.store(self, {f"drafts/{self.folder.name}": json.dumps(draft)})
        return self.browser

    def reload(self, unsent=None):
        site = {"site_listing": self.site_listing, "site": self.site}
        return Tab(self.close(unsent), session=self.session, **site)

    def text_at(self, span):
        """Return the characters of the listing that a span covers."""
        row = self.listing.split("\n")[span["row"] - 1].encode("utf-16-le")
        return row[2 * span["start"] : 2 * span["end"]].decode("utf-16-le")

    def enter(self, *lines):
        """Enter lines on the calculator, and return its display."""
        for line in lines:
            self.send(requests.Press("AC", False)).send(requests.Paste(line))
            self.send(requests.Press("EXE", False))
        return self.display

    def open(self, files):
        packed = [(name, base64.b64encode(data).decode()) for name, data in files.items()]
        return self.send(requests.OpenFiles(packed))

    def choose(self, name):
        return self.send(requests.OpenBundled(name))

    def follow(self, fragment):
        return self.send(requests.OpenLink(fragment))

    def answer(self, replace):
        assert "question" in self.shown
        return self.send(requests.Answer(replace))

    def undo(self):
        return self.send(requests.Undo())

    def redo(self):
        return self.send(requests.Redo())

    def stored(self, title=""):
        """Return the names of the entries under Stored files whose title has this text."""
        return [entry["name"] for entry in self.shown["stored"] if title in entry["title"]]

    def open_stored(self, name):
        return self.send(requests.OpenStored(name))

    def download(self, request, turns=1000):
        self.shown.pop("download", None)
        return base64.b64decode(self.send(request, turns).shown["download"]["data"])

    def memory(self):
        """Return the exported memory, or the stored one while the page refuses to export it."""
        if not self.shown["findings"]["in_memory"]:
            return json.loads(json.loads(self.session["record"])["memory"])
        return json.loads(self.download(requests.ExportMemory()))
