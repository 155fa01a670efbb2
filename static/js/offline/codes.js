// Reads a certificate's QR code, and says whether it holds. policies/documents/offline/codes.py writes it.
const ADDRESS = /\/verify\/([0-9a-f]{32})\/?(?:\?[^#]*)?(?:#(.*))?$/;
const DIGITS = /^[0-9]{190,1500}$/;
const FORMAT = 1;
const HEADER_BYTES = 16;
const SIGNATURE_BYTES = 64;
const NO_HOUR = 0xffff;
export const DAY_MS = 86_400_000;

function fromHex(hex) {
  return Uint8Array.from(hex.match(/../g), (pair) => parseInt(pair, 16));
}

function bytesOf(digits) {
  const hex = BigInt(digits).toString(16);
  return fromHex(hex.length % 2 ? `0${hex}` : hex);
}

function keyName(bytes) {
  return new DataView(bytes.buffer).getUint32(1).toString(16).padStart(8, "0");
}

async function isSigned(code, bytes, publicKey) {
  const algorithm = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };
  const key = await crypto.subtle.importKey("raw", fromHex(publicKey), algorithm, false, ["verify"]);
  const message = Uint8Array.from([...new TextEncoder().encode(code), ...bytes.subarray(0, -SIGNATURE_BYTES)]);
  return crypto.subtle.verify(algorithm, key, bytes.slice(-SIGNATURE_BYTES), message);
}

function factsIn(bytes) {
  const header = new DataView(bytes.buffer);
  const texts = new TextDecoder().decode(bytes.subarray(HEADER_BYTES, -SIGNATURE_BYTES));
  const [jurisdiction, number, insurer, object] = texts.split("\x1f");
  const minute = header.getUint16(14);
  return {
    isDemo: header.getUint8(5) === 1,
    firstDay: header.getInt32(6),
    lastDay: header.getInt32(10),
    minute: minute === NO_HOUR ? null : minute,
    jurisdiction,
    number,
    insurer,
    object,
  };
}

// Days are counted from 1970, by the jurisdiction's calendar.
function todayIn(timeZone) {
  const calendar = new Intl.DateTimeFormat("en-US", { timeZone, year: "numeric", month: "numeric", day: "numeric" });
  const parts = Object.fromEntries(calendar.formatToParts(new Date()).map((part) => [part.type, Number(part.value)]));
  return Date.UTC(parts.year, parts.month - 1, parts.day) / DAY_MS;
}

function standingOf(facts, ending, today) {
  if (ending && (ending.lastDay === null || today > ending.lastDay)) return ending.standing;
  if (today < facts.firstDay) return "not_yet_valid";
  return today > facts.lastDay ? "expired" : "valid";
}

export function codeIn(text) {
  return ADDRESS.exec(text.trim())?.[1];
}

// Gives a verdict, and facts only where their signature holds.
export async function check(text, list) {
  const [, code, digits] = ADDRESS.exec(text.trim()) ?? [];
  if (!code) return { verdict: "foreign" };
  if (!list) return { verdict: "no_list" };
  const ending = await list.endingOf(code);
  const unconfirmed = (verdict) => ({ verdict: ending?.lastDay === null ? ending.standing : verdict });
  if (!digits) return unconfirmed("unsigned");
  if (!DIGITS.test(digits)) return { verdict: "altered" };
  const bytes = bytesOf(digits);
  const publicKey = bytes[0] === FORMAT && list.header.keys[keyName(bytes)];
  if (!publicKey) return unconfirmed("unknown_key");
  if (!(await isSigned(code, bytes, publicKey))) return { verdict: "altered" };
  const facts = factsIn(bytes);
  if (ending) facts.lastDay = ending.lastDay === null ? null : Math.min(facts.lastDay, ending.lastDay);
  // A phone whose clock is behind its list must not bring an expired certificate back.
  const today = Math.max(todayIn(list.header.time_zones[facts.jurisdiction]), list.header.day);
  return { verdict: standingOf(facts, ending, today), facts };
}
