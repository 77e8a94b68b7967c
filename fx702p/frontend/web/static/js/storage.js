// The browser's storage. Local storage is shared by all tabs, and Python decides what goes into it.
// Session storage belongs to this tab, and outlasts a reload.

import { element, warn, withdraw } from "./dom.js";

/** @import { Reply, Send, Texts } from "./protocol.d.ts" */

/** The site's path. All sites on one host share the storage, and this tells them apart. */
export const SITE = new URL("..", import.meta.url).pathname;

const PREFIX = "fx702p/";
const TAB_PREFIX = `fx702p ${SITE} `;
const FULL_SPEED = "fx702p full speed";
const RETRY_MS = 1000;
const DRAFT = `drafts/${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
const NOT_SAVED =
  "This browser's storage is full or blocked, so your work is not being saved. " +
  "Download the listing as .bas, or make room under Stored files.";

/** Each shared item as Python knows it. @type {Map<string, string | null>} */
const known = new Map();
/** Changes that the browser has refused so far. @type {Map<string, string | null>} */
const pending = new Map();
/** What it has refused to do, by purpose. @type {Map<string, () => void>} */
const refused = new Map();
let hasStarted = false;
let hasDraft = false;

/**
 * Runs an action on the storage. One that the browser refuses is tried again until it is allowed.
 * @param {string} purpose - a later action with the same purpose takes its place
 * @param {() => void} action
 */
function attempt(purpose, action) {
  try {
    action();
    if (refused.delete(purpose) && !refused.size) withdraw(NOT_SAVED);
  } catch {
    if (refused.get(purpose) !== action) warn(NOT_SAVED);
    refused.set(purpose, action);
  }
}

setInterval(() => refused.forEach((action, purpose) => attempt(purpose, action)), RETRY_MS);

// Releases up to 1.2 did not say which site a tab's items belong to.
attempt("carrying over", () => {
  for (const key of Object.keys(sessionStorage).filter((each) => each.startsWith(PREFIX))) {
    const value = sessionStorage.getItem(key) ?? "";
    sessionStorage.removeItem(key);
    sessionStorage.setItem(TAB_PREFIX + key.slice(PREFIX.length), value);
  }
});

/** Returns the names of the shared items. */
function storedNames() {
  const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
  return keys.map((key) => key.slice(PREFIX.length));
}

/** @param {string} name - of something that this tab keeps over a reload */
export function recall(name) {
  try {
    return sessionStorage.getItem(TAB_PREFIX + name) ?? "";
  } catch {
    return "";
  }
}

/**
 * @param {string} name
 * @param {string} text
 */
export function remember(name, text) {
  attempt(name, () => sessionStorage.setItem(TAB_PREFIX + name, text));
}

export function isFullSpeedKept() {
  try {
    return localStorage.getItem(FULL_SPEED) !== null;
  } catch {
    return false;
  }
}

/** @param {boolean} isTicked */
export function keepFullSpeed(isTicked) {
  attempt(FULL_SPEED, () => (isTicked ? localStorage.setItem(FULL_SPEED, "true") : localStorage.removeItem(FULL_SPEED)));
}

/**
 * Stores typing that Python has not stored yet, in case the tab is closed first.
 * @param {Texts | null} texts - null when there is no such typing
 */
export function keepDraft(texts) {
  if (texts) {
    const draft = { ...texts, base: recall("record-name"), saved: Date.now() / 1000, site: SITE };
    attempt(DRAFT, () => localStorage.setItem(PREFIX + DRAFT, JSON.stringify(draft)));
  } else if (hasDraft) {
    attempt(DRAFT, () => localStorage.removeItem(PREFIX + DRAFT));
  }
  hasDraft = texts !== null;
}

/** Marks the entries under Stored files that the browser has refused to store. */
export function showUnsaved() {
  for (const item of element("stored").querySelectorAll("li")) {
    item.classList.toggle("unsaved", typeof pending.get(item.dataset.name ?? "") === "string");
  }
}

/** Returns what Python needs of the storage in order to start. */
export function whatIsStored() {
  /** @type {Record<string, string>} */
  const items = {};
  let wasRelease11 = false;
  attempt("reading", () => {
    for (const name of storedNames()) {
      items[name] = localStorage.getItem(PREFIX + name) ?? "";
      known.set(name, items[name]);
    }
    wasRelease11 = sessionStorage.getItem(`${TAB_PREFIX}unsaved`) !== null; // Only that release wrote it.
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
    attempt("reading", () => new Set([...known.keys(), ...storedNames()]).forEach(refresh));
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
   * @param {number} handled
   */
  function writePending(handled) {
    for (const [name, value] of pending) {
      if (value === null) continue;
      write(name, value, handled);
      pending.delete(name);
    }
    [...pending.keys()].forEach(remove);
    pending.clear();
    showUnsaved();
  }

  /**
   * @param {Record<string, string | null>} changes
   * @param {number} handled
   */
  function apply(changes, handled) {
    for (const [name, value] of Object.entries(changes)) pending.set(name, value);
    // A reply that only removes is the visitor making room.
    const makesRoom = Object.values(changes).every((value) => value === null);
    attempt("writing", () => {
      if (makesRoom) Object.keys(changes).forEach(remove);
      writePending(handled);
    });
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
    if (store) apply(store, handled);
    return pending.size === 0;
  };
}
