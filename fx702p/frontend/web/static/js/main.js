// Joins the parts of the page to Python.

import { showGlass } from "./calculator/display.js";
import { connectKeyboard } from "./calculator/keyboard.js";
import { print } from "./calculator/paper.js";
import { showChart } from "./chart.js";
import { ask, connectMenu } from "./dialogs.js";
import { byId, element, onClick, say, warn, withdraw } from "./dom.js";
import { connectFiles } from "./files.js";
import { focusCalculator, returnFocus } from "./focus.js";
import { send, showEditor, startEditor } from "./listing/editor.js";
import { connectProof } from "./proof.js";
import { connectPython } from "./python.js";
import { connectStorage, isFullSpeedKept, keepFullSpeed, SITE, whatIsStored } from "./storage.js";

/** @import { Reply, Request } from "./protocol.d.ts" */

const SLOW_START_MS = 30_000;
const SLOW_START = "Python is taking long to load. If the bar has stopped, reload the page.";
const OUTDATED = "This is the browser's copy of the site. A newer one is published, but has not arrived whole. Reload later to get it.";

const store = connectStorage(send);
const showFiles = connectFiles(send);
const showProof = connectProof(send);
const slowStart = setTimeout(warn, SLOW_START_MS, SLOW_START);
/** The number of the request that carried the address's link, until that is dealt with. */
let linkRequest = 1;

/** @param {string} name */
const meta = (name) => document.querySelector(`meta[name=${name}]`)?.getAttribute("content") ?? "";

/** @returns {Request} */
function start() {
  keepCopy().catch(() => {}); // It is made only now, so that it does not slow the first start.
  return { kind: "Start", ...whatIsStored(), ...startEditor(), fragment: location.hash, site_listing: meta("listing"), site: SITE };
}

/** Has the site kept for use offline, and says so if the page is not of the latest export. */
async function keepCopy() {
  const isFromCopy = navigator.serviceWorker.controller !== null;
  navigator.serviceWorker.register("service-worker.js").catch(() => {});
  if (!isFromCopy) return;
  const { version } = await (await fetch("version.json", { cache: "no-store" })).json();
  if (version !== meta("version")) warn(OUTDATED);
}

/** Takes a link out of the address, where it would ask again at each reload. */
function dropLink() {
  linkRequest = 0;
  history.replaceState(null, "", location.pathname + location.search);
}

/** @param {Reply} reply */
async function show(reply) {
  const isStored = store(reply); // This comes first, so that nothing shows as done before it is safe.
  if (reply.loading) Object.assign(element("loading"), { value: reply.loading, hidden: reply.loading === 1 });
  if (reply.loading === 1 || reply.failure) {
    clearTimeout(slowStart);
    withdraw(SLOW_START);
  }
  if (reply.glass) showGlass(reply.glass);
  if (reply.message !== undefined) say(reply.message);
  if (reply.warning) warn(reply.warning);
  if (reply.failure) warn(reply.failure);
  if (reply.paper) print(reply.paper);
  if (reply.chart) showChart(reply.chart);
  showProof(reply);
  showEditor(reply, isStored);
  showFiles(reply);
  const isAboutLink = reply.handled === linkRequest && (reply.question || !byId("dialog", HTMLDialogElement).open);
  if (reply.question && reply.answers) {
    send({ kind: "Answer", replace: await ask(reply.question, ...reply.answers) });
    returnFocus();
  }
  if (isAboutLink) dropLink();
}

const pace = byId("pace", HTMLInputElement);
pace.checked = isFullSpeedKept();
pace.addEventListener("change", () => {
  keepFullSpeed(pace.checked);
  send({ kind: "SetPace", full_speed: pace.checked });
});
onClick("espina", () => {
  send({ kind: "OpenEspina", as_printed: false });
  focusCalculator();
});
addEventListener("hashchange", () => (linkRequest = send({ kind: "OpenLink", fragment: location.hash })));

connectKeyboard(send);
connectMenu(send);
connectPython(start, show);
send({ kind: "SetPace", full_speed: pace.checked });
focusCalculator();
