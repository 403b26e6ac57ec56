// On a static host, this adds the two headers that threads need, and keeps a copy of the site for use offline.

const CACHE = `butterfly-playground ${self.registration.scope}`;

function isolated(response) {
  if (response.status === 0) return response;
  const headers = new Headers(response.headers);
  headers.set('Cross-Origin-Opener-Policy', 'same-origin');
  headers.set('Cross-Origin-Embedder-Policy', 'require-corp');
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

/** The name of an asset holds a hash of its contents, so a copy is always right. Anything else is asked for first. */
async function answer(request) {
  const cache = await caches.open(CACHE);
  const url = request.url.replace(/[?#].*/, '').replace(/index\.html$/, '');
  const copy = await cache.match(url, { ignoreVary: true });
  const isAsset = url.startsWith(`${self.registration.scope}assets/`);
  if (copy && isAsset) return copy;
  try {
    const response = await fetch(request);
    if (response.ok && isAsset) cache.put(url, response.clone()).catch(() => undefined);
    return response.ok || !copy ? response : copy;
  } catch {
    return copy ?? Response.error();
  }
}

/** The page itself is replaced last, so that the copy is always that of one whole release. */
async function keepCopy() {
  const cache = await caches.open(CACHE);
  const listing = await fetch('files.json', { cache: 'no-cache' });
  const { kept, onDemand } = await listing.json();
  const whole = (file) => new URL(file, self.registration.scope).href;
  const held = (await cache.keys()).map(({ url }) => url);
  await cache.addAll(kept.filter((file) => !held.includes(whole(file))));
  await cache.addAll(['favicon.svg', './'].map((file) => new Request(file, { cache: 'no-cache' })));
  const wanted = [...kept, ...onDemand, 'favicon.svg', './'].map(whole);
  await Promise.all(held.filter((url) => !wanted.includes(url)).map((url) => cache.delete(url)));
}

self.addEventListener('install', () => self.skipWaiting());
self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));
self.addEventListener('message', (event) => event.waitUntil(keepCopy().catch(() => undefined)));
self.addEventListener('fetch', (event) => {
  if (event.request.method === 'GET' && event.request.url.startsWith(self.registration.scope))
    event.respondWith(answer(event.request).then(isolated));
});
