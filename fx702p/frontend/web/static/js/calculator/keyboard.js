// Forwards presses, releases and pastes. A real keyboard counts by its characters, on any layout.

import { element, onClick } from "../dom.js";
import { focusCalculator, isInField, returnToField } from "../focus.js";
import { connectFocus, connectPointers, keys, typing } from "./keys.js";

/** @import { Send } from "../protocol.d.ts" */

/** @type {Record<string, string>} */
const NAMED = {
  Enter: "EXE",
  Escape: "AC",
  Pause: "STOP",
  Backspace: "⌫",
  Insert: "INS",
  Home: "HOME",
  ArrowLeft: "←",
  ArrowRight: "→",
  F1: "F1",
  F2: "F2",
  F3: "MODE",
  F4: "ANS",
  " ": "SPC",
};
const REPEATING = ["←", "→", "⌫"];

/**
 * Tells whether an event is meant for something else on the page.
 * @param {Event} event
 */
function isElsewhere({ target }) {
  return isInField(target) || (target instanceof Element && target.closest("dialog, audio") !== null);
}

/**
 * Returns the calculator's key for a key of a real keyboard, if it has one.
 * @param {KeyboardEvent} event
 */
function faceOf(event) {
  const { key, ctrlKey, altKey, metaKey, target } = event;
  // AltGr arrives as Ctrl and Alt together, and types a character.
  if (metaKey || (ctrlKey && !altKey)) {
    return ctrlKey && key === "c" && !getSelection()?.toString() ? "STOP" : undefined;
  }
  const isOnControl = target !== typing && target !== document.body;
  if (isOnControl && (key === "Enter" || key === " ")) return undefined;
  const isCharacter = [...key].length === 1;
  if (isCharacter) return NAMED[key] ?? key;
  return altKey ? undefined : NAMED[key];
}

/** @param {Send} send */
export function connectKeyboard(send) {
  /** What is down, by the physical key or the finger that holds it. @type {Map<string | number, string>} */
  const held = new Map();

  function showHeld() {
    const faces = [...held.values()].map((face) => face.toUpperCase());
    for (const key of keys) key.classList.toggle("down", faces.includes(key.dataset.face ?? ""));
  }

  /**
   * @param {string | number} holder
   * @param {string} face
   */
  function press(holder, face) {
    release(holder);
    held.set(holder, face);
    send({ kind: "Press", face, is_held: true });
    showHeld();
  }

  /** @param {string | number} holder */
  function release(holder) {
    const face = held.get(holder);
    if (face === undefined) return;
    held.delete(holder);
    send({ kind: "Release", face });
    showHeld();
  }

  connectPointers({ press, release, tap: (face) => send({ kind: "Press", face, is_held: false }) });
  connectFocus();
  onClick("power", () => send({ kind: "SetPower", is_on: element("power").getAttribute("aria-checked") !== "true" }));
  element("calculator").addEventListener("mousedown", (event) => {
    event.preventDefault();
    focusCalculator();
  });
  addEventListener("blur", () => [...held.keys()].forEach(release));

  addEventListener("keydown", (event) => {
    if (isElsewhere(event) || event.isComposing) return;
    const face = faceOf(event);
    const isTyping = face !== undefined || event.key === "Dead" || event.code === "KeyV"; // With Ctrl, V pastes.
    if (isTyping && returnToField()) return;
    if (event.key === "Dead") typing.focus({ preventScroll: true });
    if (face === undefined) return;
    event.preventDefault();
    if (!event.repeat || REPEATING.includes(face)) press(event.code, face);
  });
  addEventListener("keyup", (event) => release(event.code));

  function takeTyped() {
    if (typing.value) send({ kind: "Paste", text: typing.value });
    typing.value = "";
  }
  typing.addEventListener("compositionend", takeTyped);
  typing.addEventListener("input", (event) => {
    if (!(event instanceof InputEvent && event.isComposing)) takeTyped();
  });
  addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text");
    if (isElsewhere(event) || !text) return;
    event.preventDefault();
    send({ kind: "Paste", text });
  });
}
