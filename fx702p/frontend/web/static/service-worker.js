// Keeps a copy of the site, so that it opens without a network.
//
// The network is asked first, so a visitor who is online always gets the present export. The copy
// is made whole when this script is installed, and is never patched, so it is of one version.

// site.py writes these two when it builds the site.
const VERSION = "$version";
const FILES = ["$files"];

const PAGE_TIMEOUT_MS = 4000;

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
// Sites on one host share their caches, so the name says which site this is.
const CACHE_PREFIX = `fx702p ${scope} `;
const CACHE = CACHE_PREFIX + VERSION;

/** Whether the page came from the copy. Its other files then do too, without a wait for each. */
let isOffline = false;

async function makeCopy() {
  const cache = await caches.open(CACHE);
  await cache.addAll(FILES.map((file) => new Request(file, { cache: "no-cache" })));
  await worker.skipWaiting();
}

async function dropOlderCopies() {
  const older = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/**
 * Resolves to nothing if the host is out of reach or out of order, or is too slow with the page.
 * @param {Request} request
 * @returns {Promise<Response | undefined>}
 */
function fromNetwork(request) {
  return new Promise((resolve) => {
    if (request.mode === "navigate") setTimeout(resolve, PAGE_TIMEOUT_MS);
    fetch(request, { cache: "no-cache" }).then(
      (response) => resolve(response.status < 500 ? response : undefined),
      () => resolve(undefined),
    );
  });
}

/**
 * @param {Request} request
 * @param {string} file
 */
async function respond(request, file) {
  const isPage = request.mode === "navigate";
  const fresh = isPage || !isOffline ? await fromNetwork(request) : undefined;
  if (isPage) isOffline = !fresh;
  if (fresh) return fresh;
  const copy = await caches.match(file, { cacheName: CACHE });
  if (!copy) return fetch(request);
  // A browser refuses a page that was redirected, as some hosts do with index.html.
  return copy.redirected ? new Response(copy.body, copy) : copy;
}

worker.addEventListener("install", (event) => event.waitUntil(makeCopy()));
worker.addEventListener("activate", (event) => event.waitUntil(dropOlderCopies()));
worker.addEventListener("fetch", (event) => {
  const [address] = event.request.url.split(/[?#]/);
  const file = address.slice(scope.length) || "index.html";
  if (address.startsWith(scope) && FILES.includes(file)) event.respondWith(respond(event.request, file));
});
