// The drawn keys and the power switch: how a mouse or a finger presses them, and how the focus
// moves among them.

import { byId, element } from "../dom.js";

/**
 * @typedef {object} Hand - presses keys. A holder is the physical key or the pointer that does it.
 * @property {(holder: string | number, face: string) => void} press
 * @property {(holder: string | number) => void} release
 * @property {(face: string) => void} tap - presses and releases at once
 */

const SWIPE_PIXELS = 12;
const HOLD_MS = 120;
/** The rows and columns that each arrow moves by. @type {Record<string, number[]>} */
const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export const keys = [...element("keys").querySelectorAll("button")];
// This unseen field is the faceplate's one tab stop. Dead keys and input methods deliver their
// characters only to a field.
export const typing = byId("typing", HTMLInputElement);

/**
 * A finger may be starting a swipe, so its key counts only when it is lifted. While a program runs,
 * a finger that rests on a key holds it down, as a game needs.
 * @param {Hand} hand
 */
export function connectPointers(hand) {
  /** @type {Map<number, { face: string, x: number, y: number, timer: number }>} */
  const undecided = new Map();

  /** @param {number} finger */
  function decide(finger) {
    const touch = undecided.get(finger);
    clearTimeout(touch?.timer);
    undecided.delete(finger);
    return touch;
  }

  /** @param {number} finger */
  function holdIfRunning(finger) {
    const touch = element("calculator").classList.contains("busy") && decide(finger);
    if (touch) hand.press(finger, touch.face);
  }

  for (const key of keys) {
    const face = key.dataset.face ?? "";
    key.addEventListener("pointerdown", ({ button, pointerId, pointerType, screenX: x, screenY: y }) => {
      if (button !== 0) return;
      if (pointerType === "mouse") hand.press(pointerId, face);
      else undecided.set(pointerId, { face, x, y, timer: setTimeout(holdIfRunning, HOLD_MS, pointerId) });
    });
    // A click with no pointer comes from the keyboard or a screen reader.
    key.addEventListener("click", ({ detail }) => {
      if (detail === 0) hand.tap(face);
    });
    key.addEventListener("contextmenu", (event) => event.preventDefault());
  }
  addEventListener("pointermove", ({ pointerId, screenX, screenY }) => {
    const touch = undecided.get(pointerId);
    if (touch && Math.hypot(screenX - touch.x, screenY - touch.y) > SWIPE_PIXELS) decide(pointerId);
  });
  addEventListener("pointerup", ({ pointerId }) => {
    const touch = decide(pointerId);
    if (touch) hand.tap(touch.face);
    hand.release(pointerId);
  });
  addEventListener("pointercancel", ({ pointerId }) => {
    decide(pointerId);
    hand.release(pointerId);
  });
}

/**
 * Returns where an arrow leads from an element of the faceplate, or null if it leads nowhere.
 * Down and Up lead from the field onto the keys, and Up from their top row to the power switch.
 * @param {Element} from
 * @param {string} arrow
 */
function neighbour(from, arrow) {
  const [down, right] = MOVES[arrow];
  if (from === typing) return down > 0 ? keys[0] : element("power");
  if (from.id === "power") return down > 0 ? keys[0] : typing;
  const [row, column] = from.id.split("-").slice(1).map(Number);
  return row + down < 0 ? element("power") : document.getElementById(`key-${row + down}-${column + right}`);
}

export function connectFocus() {
  const calculator = element("calculator");
  calculator.addEventListener("keydown", (event) => {
    const { key, target } = event;
    // In the field, Left and Right are the calculator's own cursor keys.
    const isCursorKey = target === typing && (key === "ArrowLeft" || key === "ArrowRight");
    if (!(key in MOVES) || isCursorKey || !(target instanceof Element)) return;
    event.preventDefault();
    event.stopPropagation();
    neighbour(target, key)?.focus();
  });
  // Tab leaves the faceplate from any key, and does not stop at the field on its way.
  calculator.addEventListener("focusin", ({ target }) => (typing.tabIndex = target === typing ? 0 : -1));
  calculator.addEventListener("focusout", () => (typing.tabIndex = 0));
}
