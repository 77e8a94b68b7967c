// The two text fields, the findings under the listing, and Undo and Redo.
//
// Python keeps the history, so the browser's own undo is turned off in both fields. Typing is sent
// at each pause and wherever a step of Undo should end. Until Python has it, it is stored as a draft.

import { button, byId, element, make, onClick } from "./dom.js";
import { keepDraft, recall, remember } from "./storage.js";

/** @import { Findings, Reply, Send, Texts, Versions } from "./protocol.d.ts" */

const PAUSE_MS = 200;
// Other kinds of input, such as a paste or a new line, are sent at once.
const PLAIN_TYPING = /^(insertText|insertCompositionText|deleteContent(Backward|Forward))$/;

const listing = byId("listing", HTMLTextAreaElement);
const printout = byId("printout", HTMLTextAreaElement);
const fields = [listing, printout];

/** @returns {Texts} */
const texts = () => ({ listing: listing.value, printout: printout.value });

/** @param {number} row - counted from 1 */
function selectRow(row) {
  const rows = listing.value.split("\n");
  const start = rows.slice(0, row - 1).reduce((sum, text) => sum + text.length + 1, 0);
  listing.focus();
  listing.setSelectionRange(start, start + (rows[row - 1]?.length ?? 0));
  scrollToRow(listing, row);
}

/**
 * @param {HTMLTextAreaElement} field
 * @param {number} row - counted from 1
 */
function scrollToRow(field, row) {
  const height = parseFloat(getComputedStyle(field).lineHeight);
  const top = (row - 1) * height;
  const isInView = top >= field.scrollTop && top + 2 * height <= field.scrollTop + field.clientHeight;
  if (!isInView) field.scrollTop = top - field.clientHeight / 2;
}

/**
 * Gives a field a new text, with the caret after the part that has changed and its start in view.
 * @param {HTMLTextAreaElement} field
 * @param {string} text
 */
function setText(field, text) {
  const old = field.value;
  if (text === old) return;
  const shorter = Math.min(old.length, text.length);
  let start = 0;
  while (start < shorter && old[start] === text[start]) start += 1;
  let tail = 0;
  while (tail < shorter - start && old.at(-1 - tail) === text.at(-1 - tail)) tail += 1;
  const { scrollTop } = field;
  field.value = text;
  // In Safari, moving the caret would also take the focus from the calculator.
  if (document.activeElement === field) field.setSelectionRange(text.length - tail, text.length - tail);
  field.scrollTop = scrollTop;
  scrollToRow(field, text.slice(0, start).split("\n").length);
  remember(field.id, text);
}

/** @param {Findings} findings */
function showFindings({ items, steps, in_memory: inMemory }) {
  element("steps").textContent = inMemory ? steps : `Not in memory. ${steps}`;
  element("steps").classList.toggle("refused", !inMemory);
  const shown = items.map(({ row, is_error: isError, text }) => {
    const finding = button(`${isError ? "error" : "warning"}: ${text}`, () => selectRow(row));
    finding.classList.toggle("error", isError);
    return make("li", finding);
  });
  element("findings").replaceChildren(...shown);
}

/**
 * @param {Versions} versions
 * @param {Send} send
 */
function showVersions({ can_undo: canUndo, can_redo: canRedo, abandoned }, send) {
  // They are only dimmed, since there may be typing to undo that Python has not received yet.
  element("undo").classList.toggle("idle", !canUndo);
  element("redo").classList.toggle("idle", !canRedo);
  const shown = abandoned.map(({ position, title }) =>
    make("li", make("span", title), button("Bring back", () => send({ kind: "Revisit", position }))),
  );
  element("abandoned").replaceChildren(...shown);
  element("undone").hidden = !shown.length;
}

/**
 * Returns the request for Ctrl-Z, Ctrl-Shift-Z or Ctrl-Y, or for the same with the Command key.
 * @param {KeyboardEvent} event
 */
function historyKey({ key, code, ctrlKey, metaKey, altKey, shiftKey }) {
  if (!(ctrlKey || metaKey) || altKey) return undefined;
  // On a layout without Latin letters, the shortcuts go by the place of the key.
  const letter = /^[ -~]$/.test(key) ? key.toUpperCase() : code.replace("Key", "");
  if (letter === "Z") return shiftKey ? "Redo" : "Undo";
  return letter === "Y" && ctrlKey ? "Redo" : undefined;
}

/** @param {Send} send */
export function connectEditor(send) {
  let hasStarted = false; // whether Python has been given the texts
  let isUnsent = false; // whether the fields hold typing that it has not been sent
  let lastEdit = 0; // the number of the latest request that carried the texts
  let lastInputType = "";
  let timer = 0;

  function sendTyping() {
    clearTimeout(timer);
    if (!isUnsent || !hasStarted) return;
    isUnsent = false;
    lastEdit = send({ kind: "Edit", ...texts() });
  }

  /** Returns the texts for the first request. */
  function start() {
    hasStarted = true;
    isUnsent = false;
    lastEdit = 1;
    return texts();
  }

  /**
   * @param {Reply} reply
   * @param {boolean} isStored - whether the browser has stored all that Python asked it to
   */
  function show(reply, isStored) {
    if (reply.findings) showFindings(reply.findings);
    if (reply.versions) showVersions(reply.versions, send);
    if (reply.handled === undefined) return;
    if (isUnsent || reply.handled < lastEdit) {
      keepDraft(texts()); // What was typed meanwhile is on its way, and must not be overwritten.
      return;
    }
    if (reply.texts) {
      setText(listing, reply.texts.listing);
      setText(printout, reply.texts.printout);
    }
    if (isStored) keepDraft(null);
  }

  for (const field of fields) {
    field.value = recall(field.id);
    field.addEventListener("beforeinput", (event) => {
      const { inputType } = event;
      if (inputType === "historyUndo" || inputType === "historyRedo") {
        event.preventDefault(); // It comes from the browser's Edit menu, or from shaking a phone.
        send({ kind: inputType === "historyUndo" ? "Undo" : "Redo" });
      } else if (inputType !== lastInputType || field.selectionStart !== field.selectionEnd) {
        sendTyping();
      }
      lastInputType = inputType;
    });
    field.addEventListener("input", (event) => {
      isUnsent = true;
      remember(field.id, field.value);
      keepDraft(texts());
      clearTimeout(timer);
      if (event instanceof InputEvent && PLAIN_TYPING.test(event.inputType)) timer = setTimeout(sendTyping, PAUSE_MS);
      else sendTyping();
    });
  }
  addEventListener("keydown", (event) => {
    const kind = historyKey(event);
    if (!kind || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    send({ kind });
  });
  onClick("undo", () => send({ kind: "Undo" }));
  onClick("redo", () => send({ kind: "Redo" }));

  return { start, sendTyping, show };
}
