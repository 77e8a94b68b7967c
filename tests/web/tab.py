"""One tab of the page in Chromium, as a visitor uses it."""

import re
import time

from playwright.sync_api import expect

from tests.support import faces

TIMEOUT_SECONDS = 30
NAMES = {"⌫": "C (delete)", "ᴇ": "E (exponent)", " ": "SPC"}
# CodeMirror draws only the rows that are in view, so it is asked for the text.
READ_THE_LISTING = """async (content) => {
    const { EditorView } = await import("./codemirror/codemirror-view.js");
    return EditorView.findFromDOM(content).state.doc.toString();
}"""

expect.set_options(timeout=TIMEOUT_SECONDS * 1000)


class Tab:
    def __init__(self, page):
        self.page = page
        self.display = page.get_by_role("status", name="Display")
        self.listing = page.get_by_role("textbox", name="Listing")
        self.printout = page.get_by_role("textbox", name="Printout")
        self.message = page.locator("#message")

    def shows(self, text):
        expect(self.display).to_have_text(re.compile(rf"^\s*{re.escape(text.strip())}\s*$"))
        return self

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, keys, how="click"):
        for face in faces(keys):
            getattr(self.button(NAMES.get(face, face)), how)()
        return self

    def type(self, text):
        self.page.keyboard.type(text)
        return self

    def write(self, listing):
        self.page.locator(".cm-content").press("ControlOrMeta+a")
        if listing:
            self.page.keyboard.insert_text(listing)
        else:
            self.page.keyboard.press("Backspace")
        return self.holds(listing)

    def holds(self, wanted):
        """Wait until the listing is this text, or has this pattern."""
        end = time.monotonic() + TIMEOUT_SECONDS
        while True:
            text = self.page.locator(".cm-content").evaluate(READ_THE_LISTING)
            if text == wanted if isinstance(wanted, str) else wanted.search(text):
                return self
            assert time.monotonic() < end, text
            self.page.wait_for_timeout(20)

    def unfold(self, details):
        self.page.locator(f"{details} summary").click()
        return self

    def reset(self):
        """Make the tab much as a new one, which is far quicker than loading Python again."""
        page = self.page
        page.evaluate("document.querySelectorAll('dialog').forEach((each) => each.close())")
        page.evaluate("document.getElementById('proof').open = true")
        self.printout.fill("")
        self.write("10 VAC").button("Run").click()
        self.shows("").write("")
        for state in ("false", "true"):
            page.get_by_role("switch").click()
            expect(page.get_by_role("switch")).to_have_attribute("aria-checked", state)
        page.get_by_label("Full speed").uncheck()
        self.button("Tear off").click()
        page.evaluate("document.querySelectorAll('details').forEach((each) => each.open = false)")
        self.display.click()
        return self.shows("READY P0")

    def download(self, name):
        with self.page.expect_download() as caught:
            self.button(name).click()
        caught.value.save_as(caught.value.suggested_filename)
        return caught.value.suggested_filename

    def open(self, *names):
        self.page.locator("#file").set_input_files(list(names))
