// Keeps a copy of the site, and serves each visit from one whole copy.
//
// At each visit it asks the host for version.json, which lists the files of the latest export with
// their checksums. If that export is new, its files are fetched and tested, and only then stored as
// a copy. If a file is missing, damaged or slow to come, the visit gets the copy from before. So a
// page never has files of two exports, and it opens without a network.

/** @typedef {{ version: string, files: Record<string, string> }} Contents */

const PAGE = "index.html";
const CONTENTS = "version.json"; // It is stored last, and so marks a copy as whole.
const WAIT_FOR_UPDATE_MS = 4000;

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
// Sites on one host share their caches, so a copy's name says which site it is of.
const PREFIX = `fx702p ${scope} `;

/**
 * The copy that each page and each of its workers began with, or null if there was none. A copy
 * stays readable through this even after a visit in another tab has deleted it.
 * @type {Map<string, Cache | null>}
 */
const copyOfClient = new Map();
let updating = new AbortController();

/** Returns the names of this site's caches, the oldest first. */
const cacheNames = async () => (await caches.keys()).filter((name) => name.startsWith(PREFIX));

/** Returns the names of the copies that are whole, the oldest first. */
async function wholeCopies() {
  const names = await cacheNames();
  const marks = await Promise.all(names.map((cacheName) => caches.match(CONTENTS, { cacheName })));
  return names.filter((_, index) => marks[index]);
}

/**
 * Fetches all of a file, or rejects.
 * @param {string} file
 * @param {RequestInit} options
 */
async function download(file, options) {
  const response = await fetch(file, { cache: "reload", ...options });
  if (!response.ok) throw new Error(`${file}: ${response.status}`);
  // The new response hides any redirection, with which a browser would refuse a page.
  return new Response(await response.blob(), response);
}

/**
 * Returns a file from an earlier copy if it is the same there, and otherwise from the host.
 * @param {string} file
 * @param {string} integrity - its checksum
 * @param {AbortSignal} signal
 */
async function obtain(file, integrity, signal) {
  for (const cacheName of await wholeCopies()) {
    /** @type {Contents | undefined} */
    const contents = await (await caches.match(CONTENTS, { cacheName }))?.json();
    const kept = contents?.files[file] === integrity && (await caches.match(file, { cacheName }));
    if (kept) return kept;
  }
  // After a first visit the browser's own cache has most files, but it may have a damaged one.
  return download(file, { integrity, signal, cache: "no-cache" }).catch(() => download(file, { integrity, signal }));
}

/**
 * Makes a copy of the host's export unless there is one, and returns its name.
 * @param {AbortSignal} [signal]
 */
async function update(signal = new AbortController().signal) {
  const listed = await download(CONTENTS, { signal });
  /** @type {Contents} */
  const { version, files } = await listed.clone().json();
  const name = PREFIX + version;
  if ((await wholeCopies()).includes(name)) return name;

  const names = Object.keys(files);
  const [page, ...others] = await Promise.all([
    download(PAGE, { signal }),
    ...names.map((file) => obtain(file, files[file], signal)),
  ]);
  const html = await page.clone().text();
  if (!html.includes(version) || !html.includes("</html>")) throw new Error(`${PAGE} is not of this export`);
  await caches.delete(name); // A part of it may be left from an attempt that was cut off.
  const copy = await caches.open(name);
  await Promise.all([copy.put(PAGE, page), ...names.map((file, index) => copy.put(file, others[index]))]);
  await copy.put(CONTENTS, listed);
  return name;
}

/**
 * Chooses the copy for a visit, and deletes the others. An update that takes too long goes on,
 * for the next visit.
 * @param {FetchEvent} event
 */
async function copyForVisit(event) {
  updating.abort();
  updating = new AbortController();
  const updated = update(updating.signal).catch(() => undefined);
  event.waitUntil(updated);
  /** @type {Promise<undefined>} */
  const tooLate = new Promise((resolve) => setTimeout(resolve, WAIT_FOR_UPDATE_MS));
  const name = (await Promise.race([updated, tooLate])) ?? (await wholeCopies()).at(-1);
  if (!name) return null;
  const copy = await caches.open(name);
  await Promise.all((await cacheNames()).filter((other) => other !== name).map((other) => caches.delete(other)));
  return copy;
}

/**
 * Returns the copy that a page began with. If the browser has restarted this script since, that is
 * the oldest one, because the page's visit deleted all before it.
 * @param {FetchEvent} event
 */
async function copyInUse({ clientId }) {
  if (copyOfClient.has(clientId)) return copyOfClient.get(clientId) ?? null;
  const [name] = await wholeCopies();
  return name ? caches.open(name) : null;
}

/**
 * @param {FetchEvent} event
 * @param {string} file
 */
async function respond(event, file) {
  const isVisit = event.request.mode === "navigate" && file === PAGE;
  const copy = await (isVisit ? copyForVisit(event) : copyInUse(event));
  if (event.resultingClientId) copyOfClient.set(event.resultingClientId, copy);
  return (await copy?.match(file)) ?? fetch(event.request);
}

worker.addEventListener("install", (event) => event.waitUntil(update().then(() => worker.skipWaiting())));
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("fetch", (event) => {
  const [address] = event.request.url.split(/[?#]/);
  const file = address.slice(scope.length) || PAGE;
  // The page asks the host itself for the list, to learn whether its copy is the latest.
  if (address.startsWith(scope) && file !== CONTENTS && event.request.method === "GET") {
    event.respondWith(respond(event, file));
  }
});
