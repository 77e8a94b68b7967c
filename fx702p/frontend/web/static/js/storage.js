// The browser's storage. Local storage is shared by all tabs, and Python decides what goes into it.
// Session storage belongs to this tab, and outlasts a reload.

import { warn } from "./dom.js";

/** @import { Reply, Send, Texts } from "./protocol.d.ts" */

const PREFIX = "fx702p/";
const DRAFT = `drafts/${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
const NOT_SAVED =
  "This browser's storage is full or blocked, so your work is not being saved. " +
  "Download the listing as .bas, or make room under Stored files.";

/** Each shared item as Python knows it. @type {Map<string, string | null>} */
const known = new Map();
/** Changes that the browser has refused so far. @type {Map<string, string | null>} */
const pending = new Map();
let hasStarted = false;
let hasDraft = false;

/**
 * Runs an action on the storage, and returns whether the browser allowed it.
 * @param {() => void} action
 */
function attempt(action) {
  try {
    action();
    return true;
  } catch {
    warn(NOT_SAVED);
    return false;
  }
}

/** Returns the names of the shared items. */
function storedNames() {
  const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
  return keys.map((key) => key.slice(PREFIX.length));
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
  attempt(() => sessionStorage.setItem(PREFIX + name, text));
}

/**
 * Stores typing that Python has not stored yet, in case the tab is closed first.
 * @param {Texts | null} texts - null when there is no such typing
 */
export function keepDraft(texts) {
  if (texts) {
    const draft = { ...texts, base: recall("record-name"), saved: Date.now() / 1000 };
    attempt(() => localStorage.setItem(PREFIX + DRAFT, JSON.stringify(draft)));
  } else if (hasDraft) {
    attempt(() => localStorage.removeItem(PREFIX + DRAFT));
  }
  hasDraft = texts !== null;
}

/** @param {string} name - of an item that the browser may have refused to store */
export const isUnsaved = (name) => typeof pending.get(name) === "string";

/** Returns what Python needs of the storage in order to start. */
export function whatIsStored() {
  /** @type {Record<string, string>} */
  const items = {};
  let wasRelease11 = false;
  attempt(() => {
    for (const name of storedNames()) {
      items[name] = localStorage.getItem(PREFIX + name) ?? "";
      known.set(name, items[name]);
    }
    wasRelease11 = sessionStorage.getItem(`${PREFIX}unsaved`) !== null; // Only that release wrote it.
  });
  hasStarted = true;
  return { items, record: recall("record"), was_release_1_1: wasRelease11 };
}

/**
 * @param {Send} send
 * @returns {(reply: Reply) => boolean} what stores the changes in a reply, and says whether all are safe
 */
export function connectStorage(send) {
  /** The number of the request that last told Python of an item. @type {Map<string, number>} */
  const told = new Map();

  /** @param {string} name - of an item that another tab may have changed */
  function refresh(name) {
    const value = localStorage.getItem(PREFIX + name);
    if (!hasStarted || name.startsWith("drafts/") || value === (known.get(name) ?? null)) return;
    known.set(name, value);
    told.set(name, send({ kind: "ItemChanged", name, value }));
  }

  function refreshAll() {
    attempt(() => new Set([...known.keys(), ...storedNames()]).forEach(refresh));
  }

  /**
   * @param {string} name
   * @param {string} value
   * @param {number} handled - how many requests Python had handled when it wrote the item
   */
  function write(name, value, handled) {
    const isTape = name.startsWith("tape/");
    if (isTape) refresh(name);
    if (isTape && (told.get(name) ?? 0) > handled) {
      const copy = `${name}.~${Date.now()}~`;
      localStorage.setItem(PREFIX + copy, value);
      refresh(copy);
      warn(`Another tab saved ${name} at the same moment. This tab's is kept as ${copy}, under Stored files.`);
    } else {
      localStorage.setItem(PREFIX + name, value);
      known.set(name, value);
    }
  }

  /** @param {string} name */
  function remove(name) {
    localStorage.removeItem(PREFIX + name);
    known.delete(name);
  }

  /**
   * An item is removed only after its successor is written, so a full storage keeps the older one.
   * @param {Record<string, string | null>} changes
   * @param {number} handled
   */
  function apply(changes, handled) {
    for (const [name, value] of Object.entries(changes)) pending.set(name, value);
    // A reply that only removes is the visitor making room.
    if (Object.values(changes).every((value) => value === null)) Object.keys(changes).forEach(remove);
    for (const [name, value] of pending) {
      if (value === null) continue;
      write(name, value, handled);
      pending.delete(name);
    }
    [...pending.keys()].forEach(remove);
    pending.clear();
  }

  addEventListener("storage", ({ key }) => {
    if (key === null) refreshAll(); // The whole storage was cleared.
    else if (key.startsWith(PREFIX)) refresh(key.slice(PREFIX.length));
  });
  // A tab that was put to sleep has missed those events.
  for (const waking of ["pageshow", "focus"]) addEventListener(waking, refreshAll);
  // The browser then asks before it closes the tab.
  addEventListener("beforeunload", (event) => {
    if (pending.size) event.preventDefault();
  });

  return ({ record, store, handled = 0 }) => {
    if (record) {
      remember("record", record.value);
      remember("record-name", record.name);
    }
    if (store) attempt(() => apply(store, handled));
    return pending.size === 0;
  };
}
