// Forwards presses and releases: of the drawn keys, and of a real keyboard by its characters.

import { byId, element } from "./dom.js";

/** @import { Send } from "./protocol.d.ts" */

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

// Dead keys and input methods deliver their characters only to a field.
const typing = byId("typing", HTMLInputElement);
const keys = [...element("calculator").querySelectorAll("button")];

export function focusCalculator() {
  if (!matchMedia("(pointer: coarse)").matches) typing.focus({ preventScroll: true });
}

/** @param {Event} event - whether it is meant for something else on the page */
function isElsewhere({ target }) {
  return target instanceof Element && target.closest("textarea, select, dialog, audio") !== null;
}

/** @param {KeyboardEvent} event */
function faceOf(event) {
  const { key, ctrlKey, altKey, metaKey, target } = event;
  // AltGr arrives as Ctrl and Alt together, and types a character.
  if (metaKey || (ctrlKey && !altKey)) {
    return ctrlKey && key === "c" && !getSelection()?.toString() ? "STOP" : undefined;
  }
  const isOnControl = target !== typing && target !== document.body;
  if (isOnControl && (key === "Enter" || key === " ")) return undefined;
  return [...key].length === 1 ? (NAMED[key] ?? key) : altKey ? undefined : NAMED[key];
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
    send("press", face, true);
    showHeld();
  }

  /** @param {string | number} holder */
  function release(holder) {
    const face = held.get(holder);
    if (face === undefined) return;
    held.delete(holder);
    send("release", face);
    showHeld();
  }

  for (const key of keys) {
    const face = key.dataset.face ?? "";
    key.addEventListener("pointerdown", (event) => {
      if (event.button === 0) press(event.pointerId, face);
    });
    // A click with no pointer comes from the keyboard or a screen reader.
    key.addEventListener("click", (event) => {
      if (event.detail === 0) send("press", face, false);
    });
    key.addEventListener("contextmenu", (event) => event.preventDefault());
  }
  element("calculator").addEventListener("mousedown", (event) => {
    event.preventDefault();
    focusCalculator();
  });
  addEventListener("pointerup", (event) => release(event.pointerId));
  addEventListener("pointercancel", (event) => release(event.pointerId));
  addEventListener("blur", () => [...held.keys()].forEach(release));

  addEventListener("keydown", (event) => {
    if (isElsewhere(event) || event.isComposing) return;
    if (event.key === "Dead") typing.focus({ preventScroll: true });
    const face = faceOf(event);
    if (face === undefined) return;
    event.preventDefault();
    if (!event.repeat || REPEATING.includes(face)) press(event.code, face);
  });
  addEventListener("keyup", (event) => release(event.code));

  function takeTyped() {
    if (typing.value) send("paste", typing.value);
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
    send("paste", text);
  });
}
