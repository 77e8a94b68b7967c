// The browser's storage: the calculator's files for all tabs, and the drafts of this one.

import { warn } from "./dom.js";

const PREFIX = "fx702p/";
const NOT_SAVED = "This browser's storage is full or blocked, so memory and tape are not being saved. Export memory, under Stored files, keeps your work.";

/** Each item as this tab last saw it. @type {Map<string, string | null>} */
const known = new Map();
/** The number of the request that told the worker of an item. @type {Map<string, number>} */
const told = new Map();

export function storedItems() {
  try {
    for (const key of Object.keys(localStorage)) {
      if (key.startsWith(PREFIX)) known.set(key.slice(PREFIX.length), localStorage.getItem(key));
    }
  } catch {
    warn(NOT_SAVED);
  }
  return Object.fromEntries(known);
}

/**
 * @param {(name: string, value: string | null) => number} tell - the worker; returns the request's number
 * @returns {(items: Record<string, string>, taken: number) => void} what stores the worker's files
 */
export function connectStorage(tell) {
  /** @param {string} name - pass on what another tab has written, which the worker merges with */
  function refresh(name) {
    const value = localStorage.getItem(PREFIX + name);
    if (value === (known.get(name) ?? null)) return;
    known.set(name, value);
    told.set(name, tell(name, value));
  }

  addEventListener("storage", ({ key }) => {
    if (key?.startsWith(PREFIX)) refresh(key.slice(PREFIX.length));
  });
  // A tab that was put to sleep has missed those events.
  for (const waking of ["pageshow", "focus"]) addEventListener(waking, () => [...known.keys()].forEach(refresh));

  return (items, taken) => {
    try {
      for (const [name, value] of Object.entries(items)) {
        refresh(name);
        if ((told.get(name) ?? 0) <= taken || name.endsWith(".undo")) {
          localStorage.setItem(PREFIX + name, value);
          known.set(name, value);
        } else {
          // The worker wrote this before it had heard of the other tab's.
          const copy = `${name}.~${Date.now()}~`;
          localStorage.setItem(PREFIX + copy, value);
          refresh(copy);
          warn(`Another tab saved ${name} at the same moment. This tab's is kept as ${copy}, under Stored files.`);
        }
      }
    } catch {
      warn(NOT_SAVED);
    }
  };
}

/** @param {string} name - of something that this tab keeps over a reload */
export function recall(name) {
  try {
    return sessionStorage.getItem(PREFIX + name) ?? "";
  } catch {
    return "";
  }
}

/**
 * @param {string} name
 * @param {string} text
 */
export function remember(name, text) {
  try {
    sessionStorage.setItem(PREFIX + name, text);
  } catch {
    warn(NOT_SAVED);
  }
}
