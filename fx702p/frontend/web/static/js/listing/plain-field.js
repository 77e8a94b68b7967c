// A text area as a field: the printout, and the listing until CodeMirror has loaded, or without it.

import { watchFocus } from "../focus.js";
import { changeBetween } from "./changes.js";

/** @import { Field, FieldListener } from "./field.d.ts" */

/**
 * @param {HTMLTextAreaElement} area
 * @param {FieldListener} listener
 * @returns {Field}
 */
export function plainField(area, listener) {
  /** @param {number} offset */
  const rowAt = (offset) => area.value.slice(0, offset).split("\n").length;

  /** @param {number} row */
  function scrollToRow(row) {
    const height = parseFloat(getComputedStyle(area).lineHeight);
    const top = (row - 1) * height;
    const isInView = top >= area.scrollTop && top + 2 * height <= area.scrollTop + area.clientHeight;
    if (!isInView) area.scrollTop = top - area.clientHeight / 2;
  }

  let start = 0; // of the selection, before the latest input
  area.addEventListener("beforeinput", ({ inputType }) => {
    start = area.selectionStart;
    listener.beforeInput(inputType, start !== area.selectionEnd);
  });
  area.addEventListener("input", (event) => {
    const type = event instanceof InputEvent ? event.inputType : "";
    listener.input(/^(insert(Composition)?Text|deleteContent(Back|For)ward)$/.test(type));
    if (type === "insertFromPaste") listener.pasted(area.value.slice(start, area.selectionEnd));
  });
  for (const kind of ["keyup", "click", "blur"]) area.addEventListener(kind, listener.caretMoved);
  watchFocus(area, () => area.focus());

  return {
    text: () => area.value,
    setText(text, keepsCaret) {
      const { from, to, insert } = changeBetween(area.value, text);
      // In Safari, moving the caret would also take the focus from the calculator.
      area.setRangeText(insert, from, to, document.activeElement === area && !keepsCaret ? "end" : "preserve");
      scrollToRow(rowAt(from));
    },
    hasFocus: () => document.activeElement === area,
    caretRow: () => rowAt(area.selectionEnd),
    select({ row, start, end }) {
      const offset = area.value.split("\n", row - 1).reduce((sum, text) => sum + text.length + 1, 0);
      area.focus();
      area.setSelectionRange(offset + start, offset + end);
      scrollToRow(row);
    },
  };
}
