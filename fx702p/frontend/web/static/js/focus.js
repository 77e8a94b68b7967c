// Where typing goes: to the calculator, the listing or the printout, whichever was last chosen.
//
// No button changes that unless it starts a program. Otherwise the next line that was meant for
// the listing would be keyed into the calculator, over a line of whatever area it has selected.

import { element } from "./dom.js";

const isTouchScreen = () => matchMedia("(pointer: coarse)").matches;
/** Focuses the field that was last typed in. It is null if that was the calculator. @type {(() => void) | null} */
let focusField = null;

export function focusCalculator() {
  focusField = null;
  if (!isTouchScreen()) element("typing").focus({ preventScroll: true });
  else if (isInField(document.activeElement)) document.activeElement.blur(); // It puts the phone's keyboard away.
}

/** Gives the focus back to the field that was last typed in, and returns whether there is one. */
export function returnToField() {
  focusField?.();
  return focusField !== null;
}

export function returnFocus() {
  if (!isTouchScreen() && !returnToField()) focusCalculator();
}

/**
 * @param {EventTarget | null} target
 * @returns {target is HTMLElement}
 */
export const isInField = (target) => target instanceof HTMLElement && target.closest(".field") !== null;

/**
 * Makes a field one of the places where typing goes.
 * @param {HTMLElement} field
 * @param {() => void} focus
 */
export function watchFocus(field, focus) {
  field.addEventListener("focusin", () => (focusField = focus));
}

element("calculator").addEventListener("focusin", () => (focusField = null));
addEventListener("mousedown", (event) => {
  const { target } = event;
  const isControl = target instanceof Element && target.closest("button, summary, label") && !target.closest("dialog");
  if (isControl) event.preventDefault();
});
// A box that is ticked takes the focus even so.
element("pace").parentElement?.addEventListener("pointerup", () => setTimeout(returnFocus));
