// The page's two dialogs: a question with two answers, and the menu of programs.

import { byId, element, onClick } from "./dom.js";
import { focusCalculator } from "./focus.js";

/** @import { Send } from "./protocol.d.ts" */

const question = byId("dialog", HTMLDialogElement);
/** Takes the answer to the question that is open. @type {(isYes: boolean) => void} */
let answer = () => {};

onClick("no", () => question.close());
onClick("yes", () => question.close("yes"));
question.addEventListener("close", () => answer(question.returnValue === "yes"));

/**
 * Resolves to whether the visitor agrees. A question that another has displaced is never answered.
 * @param {string} text
 * @param {string} no - the label of the button that changes nothing
 * @param {string} yes - the label of the other
 * @returns {Promise<boolean>}
 */
export function ask(text, no, yes) {
  element("question").textContent = text;
  element("no").textContent = no;
  element("yes").textContent = yes;
  question.returnValue = "";
  if (!question.open) question.showModal();
  return new Promise((resolve) => (answer = resolve));
}

/** @param {Send} send */
export function connectMenu(send) {
  const menu = byId("menu", HTMLDialogElement);
  const entries = [...element("programs").querySelectorAll("button")];

  onClick("show-menu", () => menu.showModal());
  onClick("close-menu", () => menu.close());
  menu.addEventListener("click", ({ target }) => {
    if (target === menu) menu.close(); // The click was on the backdrop.
  });
  entries.forEach((entry, index) => {
    entry.addEventListener("click", () => {
      menu.close();
      send(entry.value ? { kind: "OpenBundled", name: entry.value } : { kind: "OpenSiteListing" });
      focusCalculator();
      element("calculator").scrollIntoView({ block: "nearest" });
    });
    entry.addEventListener("keydown", (event) => {
      const wanted = { ArrowUp: index - 1, ArrowDown: index + 1, Home: 0, End: entries.length - 1 }[event.key];
      if (wanted === undefined) return;
      event.preventDefault();
      entries[wanted]?.focus();
    });
  });
}
