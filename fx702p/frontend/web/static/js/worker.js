// Runs the calculator's Python, so that no program can hold up the page.

/** @import { Reply, Request } from "./protocol.d.ts" */

// site.py writes this in. Even on a first visit, the Python of another export is then refused.
const PYTHON_CHECKSUM = "@checksum@";

/** @param {Reply} reply */
const post = (reply) => postMessage(reply);

/** Loads Python, and returns the function that answers a request. */
async function load() {
  const site = new URL("..", import.meta.url);
  const archive = fetch(new URL("python.zip", site), { cache: "no-cache", integrity: PYTHON_CHECKSUM }).then((response) => response.arrayBuffer());
  /** @type {typeof import("pyodide")} */
  const { loadPyodide } = await import(new URL("pyodide/pyodide.mjs", site).href);
  post({ loading: 0.2 });
  const [pyodide, python] = await Promise.all([loadPyodide(), archive]);
  post({ loading: 0.7 });
  pyodide.unpackArchive(python, "zip", { extractDir: "/app" });
  post({ loading: 0.85 });
  return pyodide.runPython(`
import pathlib, sys
sys.path.insert(0, "/app")
from fx702p.frontend.web.page.bridge import Page
Page(pathlib.Path("tape")).handle
`);
}

/** @param {(request: string) => string} handle */
function serve(handle) {
  let handled = 0;
  let timer = 0;
  // A timer cannot be shorter than 4 ms, so a tick that is due at once comes as a message.
  const atOnce = new MessageChannel();
  let isTickOnItsWay = false;

  /** @param {number | undefined} delay - in seconds; there is none if nothing more will happen */
  function scheduleTick(delay) {
    if (delay) {
      timer = setTimeout(forward, Math.ceil(delay * 1000), { kind: "Tick" });
    } else if (delay === 0 && !isTickOnItsWay) {
      isTickOnItsWay = true;
      atOnce.port2.postMessage(null);
    }
  }

  /** @param {Request} request */
  function forward(request) {
    clearTimeout(timer);
    try {
      const { delay, ...reply } = JSON.parse(handle(JSON.stringify(request)));
      if (request.kind !== "Tick" || Object.keys(reply).length) post({ ...reply, handled });
      scheduleTick(delay);
    } catch (error) {
      post({ failure: `Something went wrong in the emulator: ${String(error).trim().split("\n").pop()}`, handled });
    }
  }

  atOnce.port1.onmessage = () => {
    isTickOnItsWay = false;
    forward({ kind: "Tick" });
  };
  onmessage = ({ data }) => {
    handled += 1;
    forward(data);
  };
  post({ loading: 1 });
}

load().then(serve, (error) => {
  console.warn(error);
  post({ failure: "A file of this site is missing or damaged, so the calculator cannot start. Reload the page to try again." });
});
