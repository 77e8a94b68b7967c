// Joins the parts of the page to the worker, where all that they do is decided.

import { ask, connectMenu } from "./dialogs.js";
import { showGlass } from "./display.js";
import { byId, element, onClick, say, warn } from "./dom.js";
import { connectEditor } from "./editor.js";
import { connectFiles } from "./files.js";
import { connectKeyboard, focusCalculator } from "./keyboard.js";
import { print } from "./paper.js";
import { connectProof } from "./proof.js";
import { connectStorage, whatIsStored } from "./storage.js";

/** @import { Reply, Request, Send } from "./protocol.d.ts" */

const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
/** The requests that wait for Python to load, or null once it has. @type {Request[] | null} */
let waiting = [];
let sent = 1; // The number 1 is kept for Start, which goes ahead of those that wait.

/** @type {Send} */
function send(request) {
  editor.sendTyping(); // Any other request has to find the latest text in place.
  if (waiting) waiting.push(request);
  else worker.postMessage(request);
  sent += 1;
  return sent;
}

/** A link is followed once. Left in the address, it would ask again at each reload. */
function takeFragment() {
  const { hash } = location;
  history.replaceState(null, "", location.pathname + location.search);
  return hash;
}

function start() {
  const siteListing = document.querySelector("meta[name=listing]")?.getAttribute("content") ?? "";
  /** @type {Request} */
  const first = { kind: "Start", ...whatIsStored(), ...editor.start(), fragment: takeFragment(), site_listing: siteListing };
  for (const request of [first, ...(waiting ?? [])]) worker.postMessage(request);
  waiting = null;
  // The copy for use offline is made only now, so that it does not slow the first start.
  navigator.serviceWorker?.register("service-worker.js").catch(() => {});
}

const editor = connectEditor(send);
const store = connectStorage(send);
const showFiles = connectFiles(send);
const showProof = connectProof(send);
connectKeyboard(send);
connectMenu(send);

worker.onerror = () => warn("This browser could not start the calculator. It needs one with WebAssembly and module workers.");
worker.onmessage = async (/** @type {MessageEvent<Reply>} */ { data: reply }) => {
  const isStored = store(reply); // This comes first, so that nothing shows as done before it is safe.
  if (reply.loading) Object.assign(element("loading"), { value: reply.loading, hidden: reply.loading === 1 });
  if (reply.loading === 1) start();
  if (reply.glass) showGlass(reply.glass);
  if (reply.message !== undefined) say(reply.message);
  if (reply.warning) warn(reply.warning);
  if (reply.failure) warn(reply.failure);
  if (reply.paper) print(reply.paper);
  if (reply.proof) showProof(reply.proof);
  editor.show(reply, isStored);
  showFiles(reply);
  if (reply.question) {
    send({ kind: "Answer", replace: await ask(reply.question, "Keep mine", "Replace") });
    focusCalculator();
  }
};

const pace = byId("pace", HTMLInputElement);
const sendPace = () => send({ kind: "SetPace", full_speed: pace.checked });
pace.addEventListener("change", sendPace);
onClick("espina", () => send({ kind: "OpenEspina", as_printed: false }));
onClick("run", () => {
  send({ kind: "Run" });
  element("calculator").scrollIntoView({ block: "nearest" });
  focusCalculator();
});
// After a click, Enter is for the calculator and not for that button again.
addEventListener("click", ({ detail, target }) => {
  const isControl = target instanceof Element && target.closest("nav button, .card .bar button, .under label");
  if (detail && isControl) focusCalculator();
});
addEventListener("hashchange", () => send({ kind: "OpenLink", fragment: takeFragment() }));

sendPace();
focusCalculator();
