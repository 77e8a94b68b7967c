// Keeps the two fields and Python in step, and connects the buttons above the listing.
//
// Python keeps the history, so the browser's own undo is turned off in both fields. Typing is sent
// at each pause and wherever a step of Undo should end. Until Python has it, it is stored as a draft.

import { byId, element, onClick } from "../dom.js";
import { focusCalculator, isInField } from "../focus.js";
import { post } from "../python.js";
import { keepDraft, recall, remember } from "../storage.js";
import { showFindings, showVariables, showVersions } from "./panels.js";
import { plainField } from "./plain-field.js";

/** @import { Findings, Marks, Reply, Request, Send, Texts } from "../protocol.d.ts" */
/** @import { FieldListener } from "./field.d.ts" */

const PAUSE_MS = 200;

let hasStarted = false; // whether Python has been given the texts
let isUnsent = false; // whether the fields hold typing that it has not been sent
let lastEdit = 0; // the number of the latest request that carried the texts
let handled = 0; // the number of the latest request that Python has replied to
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
const isInStep = () => !isUnsent && handled >= lastEdit;

/** Sends a request after any typing, since it has to find the latest text in place. @type {Send} */
export function send(request) {
  sendTyping();
  return post(request);
}

/** Returns the texts for the first request. */
export function startEditor() {
  hasStarted = true;
  isUnsent = false;
  lastEdit = 1;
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
  if (reply.marks) element("continue").classList.toggle("idle", !reply.marks.can_continue);
  if (reply.variables) showVariables(reply.variables);
  if (reply.versions) showVersions(reply.versions, send);
  if (reply.handled === undefined) return;
  handled = reply.handled;
  if (!isInStep()) {
    keepDraft(texts()); // What was typed meanwhile is on its way, and must not be overwritten.
    return;
  }
  if (reply.texts) setTexts(reply.texts);
  if (areMarksDue) showMarks();
  if (isStored) keepDraft(null);
}

function sendTyping() {
  clearTimeout(timer);
  if (!isUnsent || !hasStarted) return;
  isUnsent = false;
  lastEdit = post({ kind: "Edit", ...texts() });
}

/** @param {Texts} news */
function setTexts(news) {
  for (const name of /** @type {const} */ (["listing", "printout"])) {
    if (news[name] === fields[name].text()) continue;
    fields[name].setText(news[name]);
    remember(name, news[name]);
    noteChange(name);
  }
  rowBeingTyped = 0;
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
  if (letter === "Z") return () => send({ kind: shiftKey ? "Redo" : "Undo" });
  return letter === "Y" && ctrlKey ? () => send({ kind: "Redo" }) : undefined;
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
    send({ kind: event.inputType === "historyUndo" ? "Undo" : "Redo" });
  },
  { capture: true },
);
// A button's message may point to a finding that is being held back.
addEventListener("click", ({ target }) => target instanceof HTMLButtonElement && leaveRow());
onClick("run", () => drive({ kind: "Run", row: null }));
onClick("step", () => drive({ kind: "Step" }));
onClick("continue", () => drive({ kind: "Continue" }));
onClick("renumber", () => send({ kind: "Renumber" }));
onClick("undo", () => send({ kind: "Undo" }));
onClick("redo", () => send({ kind: "Redo" }));
loadCodeMirror();
