"""One visit in Debian's Firefox, which Playwright cannot drive.

A page beside the site opens it in a frame, uses it, and posts what it saw to the test's host.
"""

import json
import os
import queue
import subprocess
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from tests.support import write
from tests.web.browsing import FIREFOX, Handler, serving

VISITOR = """<iframe id="frame" src="site/"></iframe><script type="module">
const find = (id) => frame.contentDocument.getElementById(id);
async function until(id, text) {
  while (!find(id)?.textContent.includes(text)) await new Promise((go) => setTimeout(go, 50));
  return find(id).textContent.trim();
}
await until("text", "READY");
const editor = () => find("listing").shadowRoot?.querySelector(".cm-content");
while (!editor()) await new Promise((go) => setTimeout(go, 50));
editor().focus();
frame.contentDocument.execCommand("insertText", false, "// mine\\n10 PRT SIN 30");
await until("steps", "P0: 7 steps");
find("run").click();
const result = await until("text", ".");
for (const key of [..."20 END", "Enter"]) {
  find("typing").dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
}
await until("steps", "P0: 11 steps");
const stored = Object.values(localStorage).map((item) => JSON.parse(item).listing);
const listing = [...editor().children].map((row) => row.textContent).join("\\n");
fetch("seen", { method: "POST", body: JSON.stringify([result, listing, stored]) });
</script>"""


@pytest.mark.slow
def test_a_program_is_typed_run_edited_and_stored(site, root):
    if not FIREFOX:
        (pytest.fail if os.environ.get("FX702P_NO_SKIPS") else pytest.skip)("no Firefox here")
    seen = queue.Queue()

    class Listener(Handler):
        def do_POST(self):
            if self.path == "/seen":
                seen.put(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_error(404)

    for folder in ("host", "profile", "home"):
        Path(folder).mkdir()
    Path("host/site").symlink_to(root / "me/calculator")
    write("host/index.html", VISITOR)
    with serving("host", Listener) as host:
        # The test's host is also the proxy, so not even Firefox's own services can reach out.
        settings = {"network.proxy.type": 1, "network.dns.disabled": True}
        for scheme in ("http", "ssl"):
            settings[f"network.proxy.{scheme}"] = "127.0.0.1"
            settings[f"network.proxy.{scheme}_port"] = urlsplit(host).port
        settings |= {"network.proxy.failover_direct": False, "network.proxy.allow_bypass": False}
        settings["dom.serviceWorkers.enabled"] = False  # It would only take time.
        lines = (f'user_pref("{name}", {json.dumps(value)});' for name, value in settings.items())
        write("profile/user.js", "\n".join(lines))
        command = [FIREFOX, "--headless", "--no-remote", "--profile", "profile", host]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as firefox:
            try:
                result, listing, stored = seen.get(timeout=90)
            finally:
                firefox.terminate()
    assert (result, listing) == ("0.5", "// mine\n10 PRT SIN 30\n20 END")
    assert stored == [listing]
