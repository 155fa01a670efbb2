// The keys and cancellations that the phone keeps. policies/documents/offline/cancellations.py writes them.
const STORE = "offline-list";
const FORMAT = 1;
const ENTRY_BYTES = 8;
const TAG_BYTES = 6;
const NEW_LINE = 10;
const PATIENCE_MS = 180_000;

class List {
  constructor(buffer) {
    const bytes = new Uint8Array(buffer);
    const end = bytes.indexOf(NEW_LINE);
    this.header = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
    this.entries = bytes.subarray(end + 1);
    this.madeAt = new Date(this.header.made_at);
    if (this.header.format !== FORMAT || this.entries.length !== this.header.entries * ENTRY_BYTES) {
      throw new Error("The list is not whole.");
    }
  }

  entryFor(digest) {
    let low = 0;
    let high = this.header.entries;
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      const entry = this.entries.subarray(middle * ENTRY_BYTES, (middle + 1) * ENTRY_BYTES);
      const differing = entry.subarray(0, TAG_BYTES).findIndex((byte, place) => byte !== digest[place]);
      if (differing < 0) return entry;
      if (entry[differing] < digest[differing]) low = middle + 1;
      else high = middle;
    }
    return null;
  }

  // How that certificate's cover ends early, if it does. With no last day, it has ended already.
  async endingOf(code) {
    const salted = new TextEncoder().encode(this.header.salt + code);
    const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", salted));
    const entry = this.entryFor(digest);
    if (!entry) return null;
    const news = (entry[TAG_BYTES] ^ digest[TAG_BYTES]) * 256 + (entry[TAG_BYTES + 1] ^ digest[TAG_BYTES + 1]);
    const daysLeft = Math.floor(news / 2);
    return { standing: news % 2 ? "replaced" : "cancelled", lastDay: daysLeft ? this.header.day + daysLeft - 1 : null };
  }
}

export async function keptList(url) {
  const kept = await caches.match(url, { cacheName: STORE });
  return kept ? new List(await kept.arrayBuffer()) : null;
}

// The kept list gives way only to one that came whole.
export async function downloadList(url) {
  const giveUp = new AbortController();
  setTimeout(() => giveUp.abort(), PATIENCE_MS);
  const answer = await fetch(url, { cache: "no-store", signal: giveUp.signal });
  if (!answer.ok) throw new Error(`The site answered ${answer.status}.`);
  const buffer = await answer.arrayBuffer();
  const list = new List(buffer);
  await (await caches.open(STORE)).put(url, new Response(buffer));
  return list;
}
