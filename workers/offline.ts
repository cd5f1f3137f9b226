/** The service worker. A new version takes over only when no tab uses the old one, whose files an open page may still need. */
declare const SITE: { files: string[]; version: string };

interface WorkerEvent {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const scope = globalThis as unknown as {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};
const PREFIX = `burstlab ${scope.registration.scope} `;
const CACHE = PREFIX + SITE.version;

async function takeOver(): Promise<void> {
  for (const name of await caches.keys())
    if (name.startsWith(PREFIX) && name !== CACHE) await caches.delete(name);
  await scope.clients.claim();
}

/** A file with a hash in its name never changes. Anything else is asked of the network first, so that updates show at once. */
async function respond(request: Request): Promise<Response> {
  const address = request.url.replace(/index\.html(?=$|[?#])/, '');
  const kept = await caches.match(address, { cacheName: CACHE, ignoreSearch: true, ignoreVary: true });
  if (!kept) return fetch(request);
  return address.startsWith(`${scope.registration.scope}assets/`) ? kept : fetch(request).catch(() => kept);
}

scope.addEventListener('install', (event) =>
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(SITE.files))),
);
scope.addEventListener('activate', (event) => event.waitUntil(takeOver()));
scope.addEventListener(
  'fetch',
  (event) => event.request.method === 'GET' && event.respondWith(respond(event.request)),
);
