// Small helpers for the DOM. Text reaches the page only through textContent and value, so it is never markup.

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} kind
 */
export function byId(id, kind) {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new TypeError(`the page has no ${kind.name} #${id}`);
}

/** @param {string} id */
export const element = (id) => byId(id, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {(string | Node)[]} children
 */
export function make(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/**
 * @param {string} text
 * @param {() => void} action
 */
export function button(text, action) {
  return Object.assign(make("button", text), { type: "button", onclick: action });
}

/**
 * @param {string} id
 * @param {() => void} action
 */
export function onClick(id, action) {
  element(id).addEventListener("click", action);
}

const TOAST_MS = 2000;
const TOAST_MS_PER_CHARACTER = 50;
let toastTimer = 0;

/** @param {string} text - a remark, which stands under the calculator */
export function say(text) {
  element("message").textContent = text;
  // On a phone that place is often out of view, so the text is shown over the page for a while.
  const { top, bottom } = element("under").getBoundingClientRect();
  const isInView = top >= 0 && bottom <= innerHeight;
  Object.assign(element("toast"), { textContent: text, hidden: isInView || !text });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (element("toast").hidden = true), TOAST_MS + TOAST_MS_PER_CHARACTER * text.length);
}

/** @param {string} text - it stays until it is dismissed, or another takes its place */
export function warn(text) {
  element("warning-text").textContent = text;
  element("warning").hidden = false;
}

/** @param {string} text - a warning that no longer holds */
export function withdraw(text) {
  if (element("warning-text").textContent === text) element("warning").hidden = true;
}

onClick("dismiss", () => (element("warning").hidden = true));
