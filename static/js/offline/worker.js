// Keeps the offline page on the phone. The server puts SITE before this text.
const PREFIX = "offline-page-";
const STORE = PREFIX + SITE.version;
const PATIENCE_MS = 4000;
const CHECKING_ADDRESS = /^([0-9a-f]{32}\/?)?$/;

async function keepFiles() {
  const store = await caches.open(STORE);
  await store.addAll([SITE.page, ...SITE.files].map((url) => new Request(url, { cache: "reload", redirect: "error" })));
  await self.skipWaiting();
}

async function dropEarlierFiles() {
  const earlier = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== STORE);
  await Promise.all(earlier.map((name) => caches.delete(name)));
  await self.clients.claim();
}

function kept(url) {
  return caches.match(url, { cacheName: STORE, ignoreVary: true });
}

// The register's own answer is better. The kept page stands in when the site is out of reach, slow or failing.
async function siteOrKeptPage(request) {
  const asked = fetch(request);
  const tooLate = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
  const answer = await Promise.race([asked.catch(() => null), tooLate]);
  if (!answer || answer.status >= 500) return (await kept(SITE.page)) ?? asked;
  if (answer.ok && new URL(request.url).pathname === SITE.page) {
    const copy = answer.clone();
    // A phone that is full keeps the page that it has.
    await caches.open(STORE).then((store) => store.put(SITE.page, copy)).catch(() => null);
  }
  return answer;
}

function opensACheck(request) {
  const url = new URL(request.url);
  const rest = (url.origin + url.pathname).slice(self.registration.scope.length);
  const isTypedNumber = url.searchParams.has("number");
  return request.mode === "navigate" && !isTypedNumber && (url.pathname === SITE.page || CHECKING_ADDRESS.test(rest));
}

self.addEventListener("install", (event) => event.waitUntil(keepFiles()));
self.addEventListener("activate", (event) => event.waitUntil(dropEarlierFiles()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET") return;
  if (opensACheck(request)) {
    event.respondWith(siteOrKeptPage(request));
  } else if (SITE.files.includes(new URL(request.url).pathname)) {
    event.respondWith(kept(request.url).then((file) => file ?? fetch(request)));
  }
});
