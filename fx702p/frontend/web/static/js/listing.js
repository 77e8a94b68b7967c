// The listing and its findings.

import { button, byId, element, make } from "./dom.js";
import { recall, remember } from "./storage.js";

/** @import { Findings, Reply, Send } from "./protocol.d.ts" */

const PAUSE = 200; // ms of no typing, after which the listing is sent
const listing = byId("listing", HTMLTextAreaElement);
let timer = 0;

listing.value = recall("listing");

/** This tab's listing from before a reload, and whether memory has yet to get it. */
export const draft = () => [listing.value, recall("unsaved") !== ""];

/** @param {Send} send - what was typed goes first, so that any other request finds it there */
export function flushListing(send) {
  if (!timer) return;
  clearTimeout(timer);
  timer = 0;
  send("edit", listing.value);
}

/** @param {number} row */
function select(row) {
  const rows = listing.value.split("\n");
  const start = rows.slice(0, Math.max(0, row - 1)).reduce((sum, text) => sum + text.length + 1, 0);
  listing.focus();
  listing.setSelectionRange(start, start + (rows[row - 1]?.length ?? 0));
  listing.scrollTop = (listing.scrollHeight * row) / rows.length - listing.clientHeight / 2;
}

/** @param {Findings} findings */
function showFindings({ items, steps, inMemory }) {
  element("steps").textContent = inMemory ? steps : `Not in memory. ${steps}`;
  element("steps").classList.toggle("refused", !inMemory);
  const shown = items.map(({ row, isError, text }) => {
    const finding = button(`${isError ? "error" : "warning"}: ${text}`, () => select(row));
    finding.classList.toggle("error", isError);
    return make("li", finding);
  });
  element("findings").replaceChildren(...shown);
}

/**
 * @param {Send} send
 * @returns {(reply: Reply, isAfterLastEdit: boolean) => void}
 */
export function connectListing(send) {
  listing.addEventListener("input", () => {
    remember("listing", listing.value);
    remember("unsaved", "yes");
    clearTimeout(timer);
    timer = setTimeout(flushListing, PAUSE, send);
  });
  return (reply, isAfterLastEdit) => {
    if (reply.findings) showFindings(reply.findings);
    // What the user has typed meanwhile is on its way, and must not be overwritten.
    if (reply.listing !== undefined && isAfterLastEdit && !timer) {
      listing.value = reply.listing;
      remember("listing", reply.listing);
      remember("unsaved", reply.findings?.inMemory ? "" : "yes");
    }
    if (reply.saved === listing.value) remember("unsaved", "");
  };
}
