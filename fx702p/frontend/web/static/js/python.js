// The line to the worker, where Python decides all that the page does.

/** @import { Help, Reply, Request } from "./protocol.d.ts" */

const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
/** The requests that wait for Python to load, or null once it has. @type {Request[] | null} */
let waiting = [];
let sent = 1; // The number 1 is kept for Start, which goes ahead of those that wait.
/** Those who wait for a reply, by the number of their request. @type {Map<number, (reply: Reply) => void>} */
const askers = new Map();
/** @type {Record<string, Help>} */
let help = {};

/** Returns the help on each keyword, by its name. */
export const keywords = () => help;

/**
 * Sends a request, and returns its number.
 * @param {Request} request
 */
export function post(request) {
  if (waiting) waiting.push(request);
  else worker.postMessage(request);
  sent += 1;
  return sent;
}

/**
 * Sends a request, and resolves to its reply.
 * @param {Request} request
 * @returns {Promise<Reply>}
 */
export const query = (request) => new Promise((resolve) => askers.set(post(request), resolve));

/**
 * @param {() => Request} firstRequest - is called when Python has loaded
 * @param {(reply: Reply) => void} show
 */
export function connectPython(firstRequest, show) {
  worker.onerror = () => show({ failure: "The calculator could not start. Reload the page. It needs a browser with WebAssembly and module workers." });
  worker.onmessage = (/** @type {MessageEvent<Reply>} */ { data: reply }) => {
    if (reply.loading === 1) {
      for (const request of [firstRequest(), ...(waiting ?? [])]) worker.postMessage(request);
      waiting = null;
    }
    help = reply.keywords ?? help;
    show(reply);
    askers.get(reply.handled ?? 0)?.(reply);
    askers.delete(reply.handled ?? 0);
  };
}
