// Keeps the page's files, so that it opens with no network. The data is the stage's job, so
// requests to /api pass by untouched.

/** The server fills these in: the page and all its assets, and a hash of them. */
declare const FILES: string[];
declare const VERSION: string;

// TypeScript cannot have its types for workers in one project with those for pages.
interface WorkerEvent {
  readonly request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
declare const self: {
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
  skipWaiting(): Promise<void>;
  readonly clients: { claim(): Promise<void> };
};

const PATIENCE_MS = 3000;

self.addEventListener('install', (event) => event.waitUntil(install()));
self.addEventListener('activate', (event) => event.waitUntil(activate()));
self.addEventListener('fetch', (event) => {
  const { pathname } = new URL(event.request.url);
  if (pathname.startsWith('/assets/')) event.respondWith(asset(event.request));
  else if (event.request.mode === 'navigate' && !pathname.startsWith('/api'))
    event.respondWith(page());
});

async function install(): Promise<void> {
  await (await caches.open(VERSION)).addAll(FILES);
  await self.skipWaiting();
}

/** The version before this one stays, since a tab that is still on it may yet load a chunk. */
async function activate(): Promise<void> {
  const earlier = (await caches.keys()).filter((name) => name !== VERSION);
  await Promise.all(earlier.slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** An asset's name has a hash of its content, so a kept one is never stale. */
async function asset(request: Request): Promise<Response> {
  return (await caches.match(request)) ?? fetch(request);
}

/** The network comes first, so that one reload brings a new version. */
async function page(): Promise<Response> {
  const fresh = await fetch('/', { signal: AbortSignal.timeout(PATIENCE_MS) }).catch(() => null);
  if (fresh?.ok) return fresh;
  return (await caches.match('/', { cacheName: VERSION })) ?? fresh ?? Response.error();
}
