// Keeps the two fields and Python in step, and connects the buttons above the listing.
//
// Python keeps the history, so the browser's own undo is turned off in both fields. Typing is sent
// at each pause and wherever a step of Undo should end. Until Python has it, it is stored as a draft.
// If Python changes a text meanwhile, as for an Undo, that change and the typing are merged.

import { byId, element, onClick, say } from "../dom.js";
import { focusCalculator, isInField } from "../focus.js";
import { post } from "../python.js";
import { keepDraft, recall, remember } from "../storage.js";
import { merged } from "./changes.js";
import { showControls, showFindings, showVariables, showVersions } from "./panels.js";
import { plainField } from "./plain-field.js";

/** @import { Findings, Marks, Reply, Request, Send, Texts } from "../protocol.d.ts" */
/** @import { FieldListener } from "./field.d.ts" */

const PAUSE_MS = 200;

let hasStarted = false; // whether Python has been given the texts
let isUnsent = false; // whether the fields hold typing that it has not been sent
/** The texts that Python has not replied to yet, by the number of their request. @type {Map<number, Texts>} */
const onTheirWay = new Map();
let known = { listing: "", printout: "" }; // the texts as Python had them at its latest reply
let lastInputType = "";
let timer = 0;
let rowBeingTyped = 0; // It gets no finding until it is left.
/** @type {Findings | undefined} */
let findings;
/** @type {Marks | undefined} */
let marks;
let areMarksDue = false;

const fields = { listing: restoredField("listing"), printout: restoredField("printout") };

/** @returns {Texts} */
const texts = () => ({ listing: fields.listing.text(), printout: fields.printout.text() });
const isInStep = () => !isUnsent && !onTheirWay.size;

/** Sends a request after any typing, since it has to find the latest text in place. @type {Send} */
export function send(request) {
  sendTyping();
  return post(request);
}

/** Returns the texts for the first request. */
export function startEditor() {
  hasStarted = true;
  isUnsent = false;
  onTheirWay.set(1, texts());
  return texts();
}

/**
 * @param {Reply} reply
 * @param {boolean} isStored - whether the browser has stored all that Python asked it to
 */
export function showEditor(reply, isStored) {
  findings = reply.findings ?? findings;
  marks = reply.marks ?? marks;
  areMarksDue ||= Boolean(reply.findings ?? reply.marks ?? reply.texts);
  if (reply.marks) showControls(reply.marks);
  if (reply.variables) showVariables(reply.variables);
  if (reply.versions) showVersions(reply.versions, send);
  if (reply.handled === undefined) return;
  for (const [number, sent] of onTheirWay) {
    if (number > reply.handled) break;
    known = sent;
    onTheirWay.delete(number);
  }
  if (reply.texts) takeTexts(reply.texts);
  if (areMarksDue) showMarks();
  if (!isInStep()) keepDraft(texts());
  else if (isStored) keepDraft(null);
}

function sendTyping() {
  clearTimeout(timer);
  if (!isUnsent || !hasStarted) return;
  isUnsent = false;
  onTheirWay.set(post({ kind: "Edit", ...texts() }), texts());
}

/** @param {Texts} news - Python's change of the texts that it knew */
function takeTexts(news) {
  const isTyping = !isInStep();
  for (const name of /** @type {const} */ (["listing", "printout"])) {
    const text = merged(known[name], news[name], fields[name].text());
    if (text === null) say("You typed at the same moment, so the text stays as you typed it.");
    if (text === null || text === fields[name].text()) continue;
    fields[name].setText(text, isTyping);
    remember(name, text);
    noteChange(name);
  }
  known = news;
  if (!isTyping) rowBeingTyped = 0;
  isUnsent = isTyping;
  sendTyping();
}

/** @param {"Undo" | "Redo" | "Renumber"} kind */
function changeListing(kind) {
  // If it waited for Python, it would act on whatever is typed in the meantime.
  if (hasStarted) send({ kind });
  else say(`${kind} works once Python has loaded.`);
}

/** @param {keyof Texts} name - of a field whose text has changed */
function noteChange(name) {
  if (name !== "listing") return;
  areMarksDue = true;
  element("cassette").hidden = true; // Its sound is of the earlier programs.
  byId("audio", HTMLAudioElement).pause();
}

/** Shows the findings and the debugger's marks, once they are about the text that is on the page. */
function showMarks() {
  areMarksDue = true;
  if (!findings || !marks || !isInStep()) return;
  areMarksDue = false;
  const shown = findings.items.filter((each) => !rowBeingTyped || rowBeingTyped < each.row || rowBeingTyped > each.last_row);
  fields.listing.mark?.(shown, marks);
  showFindings(findings, shown, marks, (span) => fields.listing.select(span));
}

function leaveRow() {
  if (!rowBeingTyped) return;
  rowBeingTyped = 0;
  sendTyping();
  showMarks();
}

/**
 * @param {keyof Texts} name
 * @returns {FieldListener}
 */
function listenerFor(name) {
  return {
    beforeInput(type, replacesSelection) {
      if (type !== lastInputType || replacesSelection) sendTyping();
      lastInputType = type;
    },
    input(isPlainTyping) {
      isUnsent = true;
      rowBeingTyped = name === "listing" ? fields.listing.caretRow() : 0;
      remember(name, fields[name].text());
      keepDraft(texts());
      noteChange(name);
      clearTimeout(timer);
      if (isPlainTyping) timer = setTimeout(sendTyping, PAUSE_MS);
      else sendTyping();
    },
    pasted(text) {
      if (name === "listing") send({ kind: "PastedIntoListing", text });
    },
    caretMoved() {
      if (!fields.listing.hasFocus() || fields.listing.caretRow() !== rowBeingTyped) leaveRow();
    },
  };
}

/** @param {keyof Texts} name */
function restoredField(name) {
  const area = byId(name, HTMLTextAreaElement);
  area.value = recall(name);
  return plainField(area, listenerFor(name));
}

/** Puts CodeMirror in place of the plain field, if the site has it and the browser can run it. */
async function loadCodeMirror() {
  try {
    if (!element("plain").hidden) return;
    if (!("adoptedStyleSheets" in document)) throw new Error("this browser is too old");
    const { codeField } = await import("./code-field.js");
    fields.listing = codeField(byId("listing", HTMLTextAreaElement), listenerFor("listing"), send);
    showMarks();
  } catch (error) {
    console.warn(error);
    element("plain").hidden = false;
  }
}

/**
 * Sends a request that sets a program going, which may then need the keys.
 * @param {Request} request
 */
function drive(request) {
  leaveRow();
  send(request);
  focusCalculator();
  // On a phone, Step and Continue leave the listing in view, with its mark.
  if (request.kind === "Run") element("calculator").scrollIntoView({ block: "nearest" });
}

/**
 * Returns what a shortcut does, if the keys are one. The Command key counts as Ctrl.
 * @param {KeyboardEvent} event
 */
function shortcut({ key, code, ctrlKey, metaKey, altKey, shiftKey, target }) {
  const row = () => fields.listing.caretRow();
  if (key === "F9" && isInField(target)) return () => send({ kind: "ToggleBreakpoint", row: row() });
  if (!(ctrlKey || metaKey) || altKey) return undefined;
  if (key === "Enter") return () => drive({ kind: "Run", row: row() });
  // On a layout without Latin letters, the shortcuts go by the place of the key.
  const letter = /^[ -~]$/.test(key) ? key.toUpperCase() : code.replace("Key", "");
  if (letter === "Z") return () => changeListing(shiftKey ? "Redo" : "Undo");
  return letter === "Y" && ctrlKey ? () => changeListing("Redo") : undefined;
}

// Both listeners go ahead of CodeMirror's own.
addEventListener(
  "keydown",
  (event) => {
    const action = !document.querySelector("dialog[open]") && shortcut(event);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  },
  { capture: true },
);
addEventListener(
  "beforeinput",
  (event) => {
    // These come from the browser's Edit menu, or from shaking a phone.
    if (event.inputType !== "historyUndo" && event.inputType !== "historyRedo") return;
    event.preventDefault();
    event.stopPropagation();
    changeListing(event.inputType === "historyUndo" ? "Undo" : "Redo");
  },
  { capture: true },
);
// A button's message may point to a finding that is being held back.
addEventListener("click", ({ target }) => target instanceof HTMLButtonElement && leaveRow());
onClick("run", () => drive({ kind: "Run", row: null }));
onClick("step", () => drive({ kind: "Step" }));
onClick("continue", () => drive({ kind: "Continue" }));
onClick("renumber", () => changeListing("Renumber"));
onClick("undo", () => changeListing("Undo"));
onClick("redo", () => changeListing("Redo"));
element("area").addEventListener("change", () => send({ kind: "SelectArea", area: Number(byId("area", HTMLSelectElement).value) }));
loadCodeMirror();
