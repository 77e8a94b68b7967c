"""The page's Python without a browser: this stands in for the JavaScript around it."""

import base64
import json
import tempfile
from pathlib import Path

from fx702p.frontend.web.page.bridge import Page


class Worker:
    """`shown` is the latest of all that the replies held, and `items` the browser's storage."""

    def __init__(self, items=None, *, draft="", fragment="", files=""):
        self.items = {} if items is None else items
        self.shown = {}
        self.folder = Path(tempfile.mkdtemp(dir="."), "data").resolve()
        self._page = Page(self.folder, self.items)
        self.send("pace", True).send("start", draft, bool(draft), fragment, files)

    def send(self, *request, turns=1000):
        for _ in range(turns):
            reply = json.loads(self._page.handle(json.dumps(request)))
            self.items |= reply.get("store", {})
            self.shown |= reply
            if reply["delay"] != 0:
                break
            request = ["tick"]
        return self

    def open(self, **files):
        return self.send("open", [(n, base64.b64encode(d).decode()) for n, d in files.items()])

    def enter(self, line):
        return self.send("paste", line + "\n").shown["view"]["text"].strip()

    @property
    def downloaded(self):
        return base64.b64decode(self.shown["download"]["data"])
