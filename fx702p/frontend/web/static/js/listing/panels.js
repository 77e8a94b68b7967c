// What stands around the listing: its buttons, its findings, the variables, and the versions of its history.

import { button, element, make } from "../dom.js";

/** @import { Finding, Findings, Marks, Send, Span, Versions } from "../protocol.d.ts" */

/**
 * @param {Findings} findings
 * @param {Finding[]} shown - those of its items that are not held back
 * @param {Marks} marks
 * @param {(span: Span) => void} select
 */
export function showFindings({ items, steps, in_memory: inMemory }, shown, { failed, error }, select) {
  const hasOnlyHeldBackErrors = items.some((each) => each.is_error) && !shown.some((each) => each.is_error);
  const isRefused = !inMemory && !hasOnlyHeldBackErrors;
  element("steps").textContent = isRefused ? `Not in memory. ${steps}` : steps;
  element("steps").classList.toggle("refused", isRefused);

  const entries = shown.map(({ span, is_error: isError, text }) => ({ span, isError, text: `${isError ? "error" : "warning"}: ${text}` }));
  if (failed) entries.unshift({ span: failed, isError: true, text: `The run ended: ${error}` });
  const list = element("findings");
  // A click on an entry takes the caret from its row, so the list must not be made again for nothing.
  const description = JSON.stringify(entries);
  if (list.dataset.shown === description) return;
  list.dataset.shown = description;
  const buttons = entries.map(({ span, isError, text }) =>
    Object.assign(button(text, () => span && select(span)), { className: isError ? "error" : "" }),
  );
  list.replaceChildren(...buttons.map((each) => make("li", each)));
}

/** @param {Marks} marks */
export function showControls({ can_continue: canContinue, area, areas }) {
  element("continue").classList.toggle("idle", !canContinue);
  element("area").replaceChildren(...areas.map((each) => new Option(`P${each}`, String(each), false, each === area)));
  element("area").hidden = areas.length < 2;
}

/** @param {[string, string][]} variables - the name and the value of each */
export function showVariables(variables) {
  const list = element("values");
  const earlier = new Set([...list.children].map((item) => item.textContent));
  const items = variables.map(([name, value]) => make("li", make("b", name), ` = ${value}`));
  for (const item of items) item.classList.toggle("changed", !earlier.has(item.textContent));
  list.replaceChildren(...items);
}

/**
 * @param {Versions} versions
 * @param {Send} send
 */
export function showVersions({ can_undo: canUndo, can_redo: canRedo, abandoned }, send) {
  // They are only dimmed, since there may be typing to undo that Python has not received yet.
  element("undo").classList.toggle("idle", !canUndo);
  element("redo").classList.toggle("idle", !canRedo);
  const shown = abandoned.map(({ position, title }) =>
    make("li", make("span", title), button("Bring back", () => send({ kind: "Revisit", position }))),
  );
  element("abandoned").replaceChildren(...shown);
  element("undone").hidden = !shown.length;
}
