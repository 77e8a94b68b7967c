// Runs the calculator's Python, so that no program can hold up the page.

/** @import { Reply, Request } from "./protocol.d.ts" */

/** @param {Reply} reply */
const post = (reply) => postMessage(reply);

/** @type {((request: string) => string) | null} */
let handle = null;
/** @type {Request[]} */
const early = [];
let taken = 0;
let timer = 0;

// A timer cannot be shorter than 4 ms, and a message can.
const soon = new MessageChannel();
let isDue = false;
soon.port1.onmessage = () => {
  isDue = false;
  forward(["tick"]);
};

/** @param {Request} request */
function forward(request) {
  if (!handle) return;
  clearTimeout(timer);
  try {
    const { delay, ...reply } = JSON.parse(handle(JSON.stringify(request)));
    if (Object.keys(reply).length) post({ ...reply, taken });
    if (delay) {
      timer = setTimeout(forward, Math.ceil(delay * 1000), ["tick"]);
    } else if (delay === 0 && !isDue) {
      isDue = true;
      soon.port2.postMessage(null);
    }
  } catch (error) {
    post({ failure: `Something went wrong in the emulator: ${String(error).trim().split("\n").pop()}` });
  }
}

/** @param {Request} request */
function take(request) {
  taken += 1;
  forward(request);
}

/** @param {Record<string, string>} items - what the browser has stored */
async function start(items) {
  const site = new URL("..", import.meta.url);
  const archive = fetch(new URL("python.zip", site)).then((response) => response.arrayBuffer());
  /** @type {typeof import("pyodide")} */
  const { loadPyodide } = await import(new URL("pyodide/pyodide.mjs", site).href);
  post({ loading: 0.2 });
  const pyodide = await loadPyodide();
  post({ loading: 0.7 });
  pyodide.unpackArchive(await archive, "zip", { extractDir: "/app" });
  post({ loading: 0.85 });
  handle = pyodide.runPython(`
import json, pathlib, sys
sys.path.insert(0, "/app")
from fx702p.frontend.web.page.bridge import Page
lambda items: Page(pathlib.Path("/data"), json.loads(items)).handle
`)(JSON.stringify(items));
  post({ loading: 1 });
  early.forEach(take);
}

onmessage = (first) => {
  onmessage = ({ data }) => (handle ? take(data) : early.push(data));
  start(first.data).catch((error) => post({ failure: `Python could not be loaded: ${error}` }));
};
