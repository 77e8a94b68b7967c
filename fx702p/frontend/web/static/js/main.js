// Joins the parts of the page to the worker, where all that they do is decided.

import { showView } from "./display.js";
import { byId, element, onClick, say, warn } from "./dom.js";
import { connectFiles } from "./files.js";
import { connectKeyboard, focusCalculator } from "./keyboard.js";
import { connectListing, draft, flushListing } from "./listing.js";
import { print } from "./paper.js";
import { connectProof } from "./proof.js";
import { connectStorage, storedItems } from "./storage.js";

/** @import { Reply, Request } from "./protocol.d.ts" */

const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
worker.postMessage(storedItems());
let sent = 0;
let lastEdit = 0;

/**
 * @param {Request} request
 * @returns {number} its number
 */
function send(...request) {
  flushListing(send);
  worker.postMessage(request);
  sent += 1;
  if (request[0] === "edit") lastEdit = sent;
  return sent;
}

/** A link is followed once. Left in the address, it would ask again at each reload. */
function takeFragment() {
  const { hash } = location;
  history.replaceState(null, "", location.pathname + location.search);
  return hash;
}

const store = connectStorage((name, value) => send("stored", name, value));
const showListing = connectListing(send);
const showFiles = connectFiles(send);
const showProof = connectProof(send);
connectKeyboard(send);

const dialog = byId("dialog", HTMLDialogElement);
const loading = byId("loading", HTMLProgressElement);
const menu = byId("menu", HTMLSelectElement);
const pace = byId("pace", HTMLInputElement);

worker.onerror = () => warn("This browser could not start the calculator.");
worker.onmessage = (/** @type {MessageEvent<Reply>} */ { data: reply }) => {
  const taken = reply.taken ?? 0;
  if (reply.store) store(reply.store, taken); // before anything shows as done
  if (reply.loading) Object.assign(loading, { value: reply.loading, hidden: reply.loading === 1 });
  if (reply.view) showView(reply.view);
  if (reply.message !== undefined) say(reply.message);
  if (reply.warning || reply.failure) warn(reply.warning || reply.failure || "");
  if (reply.paper) print(reply.paper);
  showListing(reply, taken >= lastEdit);
  showFiles(reply);
  showProof(reply);
  if (reply.question) {
    element("question").textContent = reply.question;
    dialog.returnValue = "";
    dialog.showModal();
  }
};

onClick("keep", () => dialog.close());
onClick("replace", () => dialog.close("replace"));
dialog.addEventListener("close", () => {
  send("confirm", dialog.returnValue === "replace");
  focusCalculator();
});
onClick("espina", () => send("espina", false));
onClick("undo", () => send("undo"));
onClick("run", () => {
  send("run");
  element("calculator").scrollIntoView({ block: "nearest" });
  focusCalculator();
});
pace.addEventListener("change", () => send("pace", pace.checked));
menu.addEventListener("change", () => {
  send("choose", menu.value);
  menu.value = "";
  focusCalculator();
});
// After a click, Enter is for the calculator and not for that button again.
addEventListener("click", ({ detail, target }) => {
  if (detail && target instanceof Element && target.closest("nav button, .bar button, .under label")) focusCalculator();
});
addEventListener("hashchange", () => send("follow", takeFragment()));

send("start", ...draft(), takeFragment(), document.querySelector("meta[name=listing]")?.getAttribute("content"));
send("pace", pace.checked);
focusCalculator();
